package org.costate.fit;

import org.jspecify.annotations.Nullable;

/**
 * How to descend. Null leaves a choice to the fit.
 *
 * @param steps the most steps of one start
 * @param tolerance the relative change in the unknowns at which a descent ends; 0 runs every step
 * @param starts the number of starts, of which the first is the guess; null is one start, within
 *     which {@link Method#AUTO} tries other points if the fit looks poor
 * @param maxSeconds the time for all starts together
 * @param learningRate the fixed rate of gradient descent, or the step size of Adam
 */
public record OptimizerOptions(
    Method method,
    @Nullable Integer steps,
    @Nullable Double tolerance,
    @Nullable Integer starts,
    @Nullable Double maxSeconds,
    @Nullable Double learningRate) {

  /** Leaves every choice to the fit. */
  public static final OptimizerOptions DEFAULT =
      new OptimizerOptions(Method.AUTO, null, null, null, null, null);

  /** The most steps of one start when none is given. */
  public static final int DEFAULT_STEPS = 10_000;

  /** The tolerance when none is given. */
  public static final double DEFAULT_TOLERANCE = 1e-8;

  /** The methods of descent. */
  public enum Method {
    AUTO("auto"),
    LBFGS("lbfgs"),
    GAUSS_NEWTON("gauss-newton"),
    ADAM("adam"),
    GRADIENT_DESCENT("gradient-descent");

    private final String label;

    Method(String label) {
      this.label = label;
    }

    /** The method's name in a request and a result. */
    public String label() {
      return label;
    }
  }

  public int stepLimit() {
    return steps == null ? DEFAULT_STEPS : steps;
  }

  public double toleranceOrDefault() {
    return tolerance == null ? DEFAULT_TOLERANCE : tolerance;
  }

  public int startCount() {
    return starts == null ? 1 : starts;
  }
}
