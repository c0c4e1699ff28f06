package org.costate.request;

import java.util.List;
import org.costate.fit.Problem;

/**
 * A checked request.
 *
 * @param times the times of a simulation; empty where its measurements are to give them
 */
public record Translation(Problem problem, double[] times) {
  /** What is allowed but may not be meant. */
  public List<String> warnings() {
    return problem.warnings();
  }
}
