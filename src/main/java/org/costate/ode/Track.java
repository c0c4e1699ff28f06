package org.costate.ode;

/** A vector that is carried through the steps: the state, or one of its tangents. */
final class Track {
  static final int STATE = -1;

  /** The tangent's number, or {@link #STATE}. */
  final int direction;

  double[] now;
  double[] next;

  /** The derivatives at both ends of the step, for a stepper that reuses its last stage. */
  double[] rate;

  double[] nextRate;

  /** The dense output of the step being tried, and of the last one accepted. */
  double[][] trial;

  double[][] accepted;

  /** The largest magnitude so far. */
  final double[] peak;

  /** Error in a component is measured against relative·|value| + absolute. */
  double relative;

  final double[] absolute;

  Track(int direction, int size, int degree) {
    this.direction = direction;
    now = new double[size];
    next = new double[size];
    rate = new double[size];
    nextRate = new double[size];
    trial = new double[degree + 1][size];
    accepted = new double[degree + 1][size];
    peak = new double[size];
    absolute = new double[size];
  }

  void evaluate(OdeSystem system, double time, double[] state, double[] value, double[] out) {
    if (direction == STATE) {
      system.rates(time, value, out);
    } else {
      system.tangent(direction, time, state, value, out);
    }
  }

  /** The error allowed in a component that goes from one value to another. */
  double allowed(int index, double from, double to) {
    return relative * 0.5 * (Math.abs(from) + Math.abs(to)) + absolute[index];
  }

  void accept() {
    double[] old = now;
    now = next;
    next = old;
    old = rate;
    rate = nextRate;
    nextRate = old;
    double[][] oldOutput = accepted;
    accepted = trial;
    trial = oldOutput;
  }
}
