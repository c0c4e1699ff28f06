package org.costate.gradient;

import java.util.Arrays;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** Where the loss over a step is summed, with whichever derivatives are wanted. */
final class LossSums {
  double loss;
  boolean differentiates;

  /** The loss's derivative by the coefficients of the step's dense output. */
  final double[][] cotangents;

  /** Whether any cotangent has been written since they were cleared. */
  boolean seeded;

  @Nullable InformationRows information;

  LossSums(int size) {
    cotangents = new double[Step.MAX_DEGREE + 1][size];
  }

  void begin(boolean withDerivatives, @Nullable InformationRows rows) {
    loss = 0;
    differentiates = withDerivatives;
    information = rows;
    clearCotangents();
  }

  void clearCotangents() {
    for (double[] row : cotangents) {
      Arrays.fill(row, 0);
    }
    seeded = false;
  }
}
