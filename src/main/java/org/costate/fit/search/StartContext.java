package org.costate.fit.search;

import java.util.random.RandomGenerator;
import org.costate.fit.Problem;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;

/** What the parts of one start share. */
record StartContext(
    Problem problem,
    ProblemCost cost,
    Coordinates coordinates,
    StartProgress progress,
    RandomGenerator random) {
  Iterate iterateAt(double[] linear) {
    return new Iterate(coordinates.fromLinear(linear));
  }
}
