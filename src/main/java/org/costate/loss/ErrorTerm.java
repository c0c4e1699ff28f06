package org.costate.loss;

import java.util.List;
import java.util.function.BiConsumer;
import org.costate.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * One summand of the pointwise error h. It counts wherever all the data that it reads are present.
 *
 * @param name the measured name, for messages
 * @param error a formula of model time, states, parameters, definitions and {@code data(KEY)}
 * @param curvature the expected second derivative of the error, as Σ weight·∇quantity·∇quantityᵀ;
 *     empty when it is not known
 * @param computed what gives some of the data at each evaluation, if anything does
 * @param overIntervals set if the term compares the data with the curve over an interval
 */
public record ErrorTerm(
    String name,
    Formula error,
    List<Curvature> curvature,
    @Nullable Computed computed,
    @Nullable OverIntervals overIntervals) {

  /** A term that is all formula, and reads the solution at one moment. */
  public ErrorTerm(String name, Formula error, List<Curvature> curvature) {
    this(name, error, curvature, null, null);
  }

  /**
   * Data that depend on the solution. An error that no formula can give is written as its own
   * tangent plane, whose coefficients are computed anew for each evaluation.
   */
  public interface Computed {
    /** The formulas on whose values the data depend. */
    List<Formula> arguments();

    /** The keys of the data. */
    List<String> keys();

    /** For one thread: takes the values of the arguments, and writes the data. */
    BiConsumer<double[], double[]> newFunction();
  }

  /**
   * A measured name whose values cover intervals. The term reads the curve's change or mean as the
   * parameter {@link #parameter}, and the interval's start as the data {@link #startKey}.
   *
   * @param needsPositive whether the error takes the logarithm of that parameter
   */
  public record OverIntervals(String name, MeasurementKind kind, boolean needsPositive) {
    /** No name that a user can write has a space. */
    public String parameter() {
      return name + " OVER_INTERVAL";
    }

    public static String startKey(String name) {
      return name + " FROM";
    }
  }

  /** A quantity on which the error depends, and the error's curvature (never negative) in it. */
  public record Curvature(Formula quantity, Formula weight) {}
}
