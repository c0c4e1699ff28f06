package org.costate.loss;

import org.costate.formula.Formula;
import org.costate.loss.noise.NoiseLevels;

/** Where a measured name's noise level comes from. */
enum NoiseSource {
  /** The loss's {@code sd}, in every row. */
  LOSS,
  /** The data's sd column. Any gaps in it are filled with the loss's {@code sd}, a constant. */
  COLUMN,
  /** The data's sd column, and in its gaps the loss's {@code sd}, which is not a constant. */
  BOTH;

  static NoiseSource of(Recording recording, String name, LossSpec spec) {
    double[] sds = recording.sds().get(name);
    if (sds == null || !recording.values().containsKey(name) || !spec.type().usesSd()) {
      return LOSS;
    }
    if (!(spec.sdOrOne() instanceof Formula.Literal)) {
      for (int row = 0; row < sds.length; row++) {
        if (Double.isNaN(sds[row]) && recording.isMeasured(name, row)) {
          return BOTH;
        }
      }
    }
    return COLUMN;
  }

  static String sdKey(String name) {
    return NoiseLevels.statedKey(name);
  }

  static String fallbackKey(String name) {
    return NoiseLevels.fromLossKey(name);
  }

  Formula sd(String name, LossSpec spec) {
    Formula stated = Formula.data(sdKey(name));
    Formula factor = spec.sdFactor();
    Formula column = factor == null ? stated : Algebra.product(factor, stated);
    return switch (this) {
      case LOSS -> spec.sdOrOne();
      case COLUMN -> column;
      case BOTH ->
          Algebra.sum(column, Algebra.product(Formula.data(fallbackKey(name)), spec.sdOrOne()));
    };
  }
}
