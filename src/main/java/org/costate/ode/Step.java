package org.costate.ode;

import org.jspecify.annotations.Nullable;

/**
 * One step, with its dense output: x(start + θ·length) = Σₖ coefficient(k)·θᵏ. A stepper writes
 * straight into it and a later solve reuses it, so that stepping allocates nothing.
 */
public final class Step {
  /** The highest degree of any stepper's dense output. */
  public static final int MAX_DEGREE = Steppers.highestDegree(Steppers.STANDARD);

  private static final int ROWS = Steppers.mostRows(Steppers.STANDARD);

  /** The coefficients, followed by what the stepper needs to take the step in reverse. */
  double[][] rows;

  double start;
  double length;
  double end;
  int degree;

  /** The stepper that took it, and so can take it in reverse; null for a rest. */
  @Nullable Stepper stepper;

  /** What has yet to write the coefficients. It can until the next attempt. */
  @Nullable BdfHistory unwritten;

  /** A step for a system of that size. */
  public Step(int size) {
    rows = new double[ROWS][size];
  }

  /** About how much memory one takes. */
  public static long bytes(int size) {
    return 200 + ROWS * (16 + 8L * size);
  }

  /** Makes this a step in which the state stands still. */
  public void rest(double time, double[] state) {
    start = time;
    end = time;
    length = 0;
    degree = 0;
    stepper = null;
    unwritten = null;
    System.arraycopy(state, 0, rows[0], 0, state.length);
  }

  /** Readies this for an attempt by a stepper. */
  void assignTo(Stepper taker) {
    StepperType type = taker.type();
    if (rows.length < type.rows()) {
      rows = new double[type.rows()][rows[0].length];
    }
    stepper = taker;
    unwritten = null;
    degree = type.degree();
  }

  boolean isStiff() {
    return stepper != null && stepper.type().stiff();
  }

  public double start() {
    return start;
  }

  public double length() {
    return length;
  }

  /** Where the step stops counting: before {@code start + length} if it was cut at a switch. */
  public double end() {
    return end;
  }

  /** 0 for a rest. */
  public int degree() {
    return degree;
  }

  /** The coefficients of the dense output, by power and then by state. */
  public double[][] coefficients() {
    if (unwritten != null) {
      unwritten.writePolynomial(rows);
      unwritten = null;
    }
    return rows;
  }

  /** The θ of a time. One that is a rounding before the start counts as the start. */
  public double fraction(double time) {
    return degree == 0 || time <= start ? 0 : (time - start) / length;
  }

  public void stateAt(double time, double[] out) {
    evaluate(coefficients(), degree, fraction(time), out);
  }

  static void evaluate(double[][] coefficients, int degree, double fraction, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = component(coefficients, degree, i, fraction);
    }
  }

  /** One component of a polynomial that is laid out as {@link #coefficients()} is. */
  public static double component(double[][] coefficients, int degree, int index, double fraction) {
    double value = coefficients[degree][index];
    for (int k = degree - 1; k >= 0; k--) {
      value = value * fraction + coefficients[k][index];
    }
    return value;
  }
}
