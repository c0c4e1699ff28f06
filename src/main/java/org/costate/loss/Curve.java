package org.costate.loss;

/** Data as a function of the measurement time. Safe to share between threads. */
public interface Curve {
  /** The value, or NaN where there is none. Never asked at a break itself. */
  double at(double time);

  /** The first time after this one at which the curve is not smooth, or +∞. */
  double nextBreak(double time);
}
