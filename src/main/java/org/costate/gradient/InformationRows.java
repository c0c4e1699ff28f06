package org.costate.gradient;

import java.util.Arrays;
import org.costate.gradient.memory.TangentDirections;
import org.costate.linalg.Triangles;
import org.costate.model.Solution;
import org.costate.ode.Step;

/**
 * Folds the rows of a weighted Jacobian into a triangular factor by Givens rotations. Unlike JᵀJ,
 * that does not square the condition number.
 */
final class InformationRows {
  final double[][] root;
  private final TangentDirections directions;
  private final double[] row;
  private final double[] byPower = new double[Step.MAX_DEGREE + 1];
  private final double[] slopes;

  InformationRows(TangentDirections directions) {
    this.directions = directions;
    root = new double[directions.count()][directions.count()];
    row = new double[directions.count()];
    slopes = new double[directions.count()];
  }

  /** Adds the gradient of what the kernel has just evaluated, times a factor. */
  void add(Solution solution, Step step, double fraction, TermKernel kernel, double factor) {
    Arrays.fill(slopes, 0);
    for (int k = 0; k < kernel.states.length; k++) {
      byPower[0] = kernel.byState(k);
      for (int power = 1; power <= step.degree(); power++) {
        byPower[power] = byPower[power - 1] * fraction;
      }
      solution.addTangents(step, kernel.states[k], byPower, slopes);
    }
    for (int d = 0; d < row.length; d++) {
      double slope = slopes[d];
      for (int k = 0; k < kernel.activeSlots.length; k++) {
        double change = solution.slotTangent(d)[kernel.activeSlots[k]];
        slope += change == 0 ? 0 : kernel.bySlot(k) * change;
      }
      // An infinite weight, as of a count whose mean is 0, tells nothing where nothing varies.
      row[directions.positions[d]] = slope == 0 ? 0 : factor * slope / directions.lengths[d];
    }
    Triangles.fold(root, row, 0);
    solution.poll();
  }
}
