package org.costate.loss;

import java.util.Locale;

/**
 * The kinds of pointwise error. The switches in this package have no default, so that the compiler
 * asks about a new kind. "Where to add" in docs/architecture.md lists the places that it misses.
 */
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
    return switch (this) {
      case GAUSSIAN, LOGNORMAL, LAPLACE, LOG_LAPLACE, POISSON, NEGATIVE_BINOMIAL -> true;
      case SQUARED, HUBER, EXPRESSION -> false;
    };
  }

  /** Whether the error has a noise level {@code sd}. */
  public boolean usesSd() {
    return switch (this) {
      case SQUARED, GAUSSIAN, LOGNORMAL, LAPLACE, LOG_LAPLACE, HUBER -> true;
      case POISSON, NEGATIVE_BINOMIAL, EXPRESSION -> false;
    };
  }

  /** Whether the data must be whole numbers from 0 up. */
  boolean isForCounts() {
    return switch (this) {
      case POISSON, NEGATIVE_BINOMIAL -> true;
      case SQUARED, GAUSSIAN, LOGNORMAL, LAPLACE, LOG_LAPLACE, HUBER, EXPRESSION -> false;
    };
  }

  /** Whether the error compares logarithms, so that the data must be positive. */
  boolean isLogarithmic() {
    return switch (this) {
      case LOGNORMAL, LOG_LAPLACE -> true;
      case SQUARED, GAUSSIAN, LAPLACE, POISSON, NEGATIVE_BINOMIAL, HUBER, EXPRESSION -> false;
    };
  }
}
