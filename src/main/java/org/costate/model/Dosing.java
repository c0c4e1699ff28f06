package org.costate.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The doses of one experiment, already checked. Their numbers are data and not code, so experiments
 * with different doses share one compiled model.
 *
 * @param infused the states that take an infusion in any experiment
 * @param entries in the order of their times, which is also the order in which those of one moment
 *     act
 */
public record Dosing(Set<String> infused, List<Entry> entries) {
  /** No doses. */
  public static final Dosing NONE = new Dosing(Set.of(), List.of());

  /** When an entry acts, against the samples at its own time. */
  public enum Side {
    BEFORE_SAMPLES,
    /** As {@link Setup#beforeEvents} says. */
    UNSTATED,
    AFTER_SAMPLES
  }

  /** How a dose enters its state, and so what its pace means. */
  public enum Delivery {
    BOLUS,
    /** The pace is the duration, and the fraction scales the rate. */
    OVER_DURATION,
    /** The pace is the rate, and the fraction scales the duration. */
    AT_RATE,
    /** The pace is a rate that has held for ever, and ends at the dose's time. */
    CONSTANT_UNTIL
  }

  /** A dose or a restart, at a model time. */
  public sealed interface Entry {
    Quantity at();

    Side side();

    /** The doses that it gives. */
    List<Dose> doses();
  }

  /**
   * A dose and its repeats. Its formulas may read the inputs that {@code covariates} gives.
   *
   * @param every ignored for a single dose that is not part of a restart
   * @param count {@link Integer#MAX_VALUE} repeats to the end of the solve
   * @param side holds for the first dose, and only if it has no lag
   */
  public record Dose(
      String into,
      Quantity amount,
      Quantity at,
      Quantity every,
      int count,
      Delivery delivery,
      Quantity pace,
      Quantity lag,
      Quantity fraction,
      Map<String, Double> covariates,
      Side side)
      implements Entry {
    @Override
    public List<Dose> doses() {
      return List.of(this);
    }

    /** The quantities that say when it starts and ends. */
    public Stream<Quantity> times() {
      return delivery == Delivery.OVER_DURATION
          ? Stream.of(at, every, lag, pace)
          : Stream.of(at, every, lag);
    }
  }

  /**
   * Sets the state to what the regimens lead to from the initial values, if all have run for ever.
   * Without a regimen, that is the initial values. Earlier entries give no more doses.
   *
   * @param period a whole multiple of each regimen's interval
   * @param superposes whether earlier entries go on instead, and what the regimens add to the
   *     initial values is added to the state
   */
  public record Restart(
      Quantity at, Side side, List<Dose> doses, Quantity period, boolean superposes)
      implements Entry {}

  /** Every dose, those of restarts included. */
  public Stream<Dose> doses() {
    return entries.stream().flatMap(entry -> entry.doses().stream());
  }

  /** Every quantity that the entries read. */
  public Stream<Quantity> quantities() {
    return Stream.concat(
        entries.stream().map(Entry::at),
        doses()
            .flatMap(
                dose ->
                    Stream.of(
                        dose.amount, dose.at, dose.every, dose.pace, dose.lag, dose.fraction)));
  }
}
