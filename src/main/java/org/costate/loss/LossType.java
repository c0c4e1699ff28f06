package org.costate.loss;

import java.util.Locale;

/** The kinds of pointwise error. */
public enum LossType {
  SQUARED,
  GAUSSIAN,
  LOGNORMAL,
  LAPLACE,
  LOG_LAPLACE,
  POISSON,
  NEGATIVE_BINOMIAL,
  HUBER,
  EXPRESSION;

  /** The name in a request. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether the error is a full negative log density. */
  public boolean isLikelihood() {
    return this != SQUARED && this != HUBER && this != EXPRESSION;
  }

  /** Whether the error has a noise level {@code sd}. */
  public boolean usesSd() {
    return !isForCounts() && this != EXPRESSION;
  }

  boolean isForCounts() {
    return this == POISSON || this == NEGATIVE_BINOMIAL;
  }

  boolean isLogarithmic() {
    return this == LOGNORMAL || this == LOG_LAPLACE;
  }
}
