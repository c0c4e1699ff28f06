package org.costate.loss.noise;

import org.costate.loss.Measurements;

/** The {@code sd} of each row of one measured name, as the loss reads it. */
public sealed interface NoiseLevels {
  /** The key of the column of stated levels. The space keeps it apart from every user's name. */
  static String statedKey(String name) {
    return name + " SD";
  }

  /** The key of the column that is 1 where the loss's formula holds, and otherwise 0. */
  static String fromLossKey(String name) {
    return name + " SD_FROM_LOSS";
  }

  static NoiseLevels of(Measurements measurements, String name) {
    double[] stated = measurements.columns().get(statedKey(name));
    double[] fromLoss = measurements.columns().get(fromLossKey(name));
    if (stated == null) {
      return new OfLoss();
    }
    return fromLoss == null ? new Stated(stated) : new Mixed(stated, fromLoss);
  }

  /** The level in a row, given the value of the loss's own {@code sd} there. */
  double at(int row, double ofLoss);

  /** The loss's {@code sd} holds in every row. */
  record OfLoss() implements NoiseLevels {
    @Override
    public double at(int row, double ofLoss) {
      return ofLoss;
    }
  }

  /** A column states it in every row. */
  record Stated(double[] levels) implements NoiseLevels {
    @Override
    public double at(int row, double ofLoss) {
      return levels[row];
    }
  }

  /** A column states it, and the loss's {@code sd} holds in the column's gaps. */
  record Mixed(double[] levels, double[] fromLoss) implements NoiseLevels {
    @Override
    public double at(int row, double ofLoss) {
      return fromLoss[row] == 0 ? levels[row] : ofLoss;
    }
  }
}
