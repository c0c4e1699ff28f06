package org.costate.formula.bounds;

/** The values of one quantity at evenly spaced times of a stretch, from its start to its end. */
final class NodeSamples {
  /** Three would not tell a cubic from a straight line. */
  static final int COUNT = 5;

  /** Between these samples a parabola strays by a sixteenth of its bend; this leaves a margin. */
  private static final double OVERSHOOT = 0.25;

  final double[] values = new double[COUNT];

  static double time(int sample, double from, double to) {
    return sample == COUNT - 1 ? to : from + (to - from) * sample / (COUNT - 1);
  }

  double least() {
    double least = values[0];
    for (double value : values) {
      least = Math.min(least, value);
    }
    return least;
  }

  double most() {
    double most = values[0];
    for (double value : values) {
      most = Math.max(most, value);
    }
    return most;
  }

  /** How far the samples lie from the straight line through the first and the last. */
  double bend() {
    double bend = 0;
    for (int k = 1; k < COUNT - 1; k++) {
      bend = Math.max(bend, Math.abs(values[k] - time(k, values[0], values[COUNT - 1])));
    }
    return bend;
  }

  /** An estimate from below of a quantity that is smooth over the stretch. */
  double low() {
    return least() - OVERSHOOT * bend();
  }

  double high() {
    return most() + OVERSHOOT * bend();
  }

  /** How far the magnitude arches between neighbouring samples, as a share of its largest value. */
  double relativeArch() {
    double arch = 0;
    for (int k = 1; k < COUNT - 1; k++) {
      arch =
          Math.max(
              arch, 2 * Math.abs(values[k]) - Math.abs(values[k - 1]) - Math.abs(values[k + 1]));
    }
    return arch == 0 ? 0 : arch / Math.max(most(), -least());
  }

  double sizeAtEnds() {
    return Math.max(Math.abs(values[0]), Math.abs(values[COUNT - 1]));
  }

  double leastSizeAtEnds() {
    return Math.min(Math.abs(values[0]), Math.abs(values[COUNT - 1]));
  }

  /** Whether the quantity has no value where the stretch begins, which the solver will report. */
  boolean startsUndefined() {
    return Double.isNaN(values[0]) && Double.isNaN(values[1]);
  }
}
