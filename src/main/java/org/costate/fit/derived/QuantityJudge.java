package org.costate.fit.derived;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.fit.CurveFeature;
import org.costate.fit.DerivedQuantity;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.uncertainty.DeltaMethod;
import org.costate.fit.uncertainty.DeltaMethod.Spread;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** Gives one experiment's quantities their values, and errors where those can be trusted. */
final class QuantityJudge {
  static final String STOPPED = "The job ended before it was worked out.";
  private static final String NO_ERRORS = "It has no error, because the estimates have none.";
  private static final String NO_SLOPE =
      "It has no error, because it has no finite derivative by the unknowns at the estimates.";
  private static final String UNDETERMINED =
      "The data do not determine it: other values of the unknowns fit equally well and give another"
          + " value. Fix an unidentifiable unknown, give it a prior, or measure something more.";

  /** Each unknown that is probed costs two more evaluations. */
  private static final int MOST_PROBED = 16;

  /** A probe may lie this many half-widths of the interval away before that is given up. */
  private static final double MOST_STRAY = 3;

  /** Values that differ by a smaller share are equal, as far as a peak's time can be found. */
  private static final double SAME = 1e-6;

  /** The share of a value by which two solves may differ before that is pointed out. */
  private static final double UNRESOLVED = 1e-3;

  /** With these, a derivative at the estimates says nothing of values nearby. */
  private static final Set<Operator> ROUGH =
      EnumSet.of(
          Operator.IF,
          Operator.LESS,
          Operator.LESS_OR_EQUAL,
          Operator.GREATER,
          Operator.GREATER_OR_EQUAL,
          Operator.SIGN,
          Operator.FLOOR,
          Operator.CEIL,
          Operator.MOD,
          Operator.MIN,
          Operator.MAX);

  /**
   * Where quantities are evaluated.
   *
   * @param delta null if the estimates have no errors
   * @param aside see {@link DeltaMethod#aside}
   * @param rivals the separate points that fit as well
   */
  record Points(
      double[] estimate,
      @Nullable DeltaMethod delta,
      @Nullable DeltaMethod aside,
      List<double[]> rivals) {}

  private record Key(double[] point, double rtol, boolean withSlopes) {}

  private final SolvedCurves.Solver solver;
  private final int experiment;
  private final int[] unknowns;
  private final Map<String, DerivedQuantity> quantities;
  private final Points points;
  private final Map<Key, QuantityValues> evaluated = new HashMap<>();
  private final Set<String> rough = new HashSet<>();
  private @Nullable List<double[]> probes;

  QuantityJudge(
      SolvedCurves.Solver solver,
      int experiment,
      Map<String, DerivedQuantity> quantities,
      Points points) {
    this.solver = solver;
    this.experiment = experiment;
    this.quantities = quantities;
    this.points = points;
    unknowns = solver.objective().unknownsOf(experiment);
    for (DerivedQuantity quantity : quantities.values()) {
      if (isRough(quantity.formula())
          || quantity.features().values().stream()
              .anyMatch(feature -> feature.kind() == CurveFeature.Kind.PEAK_TIME)) {
        rough.add(quantity.name());
      }
    }
  }

  private boolean isRough(Formula formula) {
    return formula instanceof Formula.Call call
        ? ROUGH.contains(call.operator()) || call.arguments().stream().anyMatch(this::isRough)
        : formula instanceof Formula.Name name && rough.contains(name.name());
  }

  DerivedEstimate estimate(DerivedQuantity quantity) {
    Double value = null;
    try {
      solver.watchdog().run();
      Linearised plain = at(points.estimate, quantity, false);
      value = plain.value();
      DeltaMethod delta = points.delta;
      if (delta == null) {
        String caveat = plain.caveat();
        return new DerivedEstimate(
            quantity,
            value,
            null,
            null,
            caveat == null ? NO_ERRORS : caveat + " " + NO_ERRORS,
            caveat != null);
      }
      return withError(quantity, plain, delta);
    } catch (NoValue none) {
      return new DerivedEstimate(quantity, value, null, null, none.reason(), true);
    } catch (Interruption stopped) {
      return new DerivedEstimate(quantity, value, null, null, STOPPED, false);
    }
  }

  private DerivedEstimate withError(DerivedQuantity quantity, Linearised plain, DeltaMethod delta) {
    double value = plain.value();
    double[] slopes = at(points.estimate, quantity, true).slopes();
    if (!Arrays.stream(slopes).allMatch(Double::isFinite)) {
      throw new NoValue(NO_SLOPE);
    }
    Spread spread =
        delta
            .spread(experiment, unknowns, value, slopes)
            .orElseThrow(() -> new NoValue(UNDETERMINED));
    double half = spread.quantile() * spread.error();
    if (!Double.isFinite(Math.abs(value) + half)) {
      throw new NoValue(NO_SLOPE);
    }
    boolean mayHide = rough.contains(quantity.name()) || half <= SAME * SAME * Math.abs(value);
    requireDeterminedAside(quantity, value, half == 0);
    if (mayHide) {
      requireSteadyNearby(quantity, value, MOST_STRAY * half, delta);
    }
    String note =
        Stream.of(
                Optional.ofNullable(plain.caveat()),
                roundingNote(quantity, value, half),
                rivalNote(quantity, value, half))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" "));
    return new DerivedEstimate(
        quantity,
        value,
        spread,
        delta.robustSpread(experiment, unknowns, slopes).orElse(null),
        note.isEmpty() ? null : note,
        !note.isEmpty());
  }

  private void requireDeterminedAside(
      DerivedQuantity quantity, double value, boolean seemsConstant) {
    DeltaMethod aside = points.aside;
    if (aside == null || Arrays.stream(unknowns).noneMatch(aside::isFlat)) {
      return;
    }
    Linearised there = ifAny(aside.point(), quantity, true).orElse(null);
    if (there != null
        && ((seemsConstant && !isWithin(there.value(), value, 0))
            || aside.spread(experiment, unknowns, there.value(), there.slopes()).isEmpty())) {
      throw new NoValue(UNDETERMINED);
    }
  }

  /** Catches a quantity that leaps within the 95 % region, as from one peak to another. */
  private void requireSteadyNearby(
      DerivedQuantity quantity, double value, double reach, DeltaMethod delta) {
    if (probes == null) {
      probes =
          Arrays.stream(unknowns)
              .mapToObj(unknown -> delta.extremes(unknown, unknowns))
              .filter(pair -> !pair.isEmpty())
              .limit(MOST_PROBED)
              .flatMap(List::stream)
              .toList();
    }
    DoubleSummaryStatistics seen =
        DoubleStream.concat(DoubleStream.of(value), valuesAt(probes, quantity)).summaryStatistics();
    if (!isWithin(seen.getMin(), value, reach) || !isWithin(seen.getMax(), value, reach)) {
      throw new NoValue(
          ("It has no standard error, because it leaps as the unknowns change: values that fit the data"
                  + " give anything from %s to %s.")
              .formatted(Failures.show(seen.getMin()), Failures.show(seen.getMax())));
    }
  }

  /** A second solve at another tolerance shows what lies below the solver's own error. */
  private Optional<String> roundingNote(DerivedQuantity quantity, double value, double half) {
    try {
      double other =
          values(points.estimate, Tolerances.of(solver.problem()).steady(), false)
              .of(quantity.name())
              .value();
      return Math.abs(other - value) <= UNRESOLVED * Math.max(half, Math.abs(value))
          ? Optional.empty()
          : Optional.of(
              "The solver cannot resolve it: at a looser tolerance it comes out as "
                  + Failures.show(other)
                  + ", so trust neither its digits nor its error.");
    } catch (NoValue | SolveFailure looser) {
      return Optional.empty();
    }
  }

  private QuantityValues values(double[] point, double rtol, boolean withSlopes) {
    return evaluated.computeIfAbsent(
        new Key(point, rtol, withSlopes),
        key ->
            new QuantityValues(
                new SolvedCurves(solver, experiment, point, rtol, withSlopes), quantities));
  }

  private Optional<String> rivalNote(DerivedQuantity quantity, double value, double half) {
    String others =
        valuesAt(points.rivals, quantity)
            .filter(other -> !isWithin(other, value, half))
            .mapToObj(Failures::show)
            .distinct()
            .collect(Collectors.joining(" or "));
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Another optimum fits as well and gives "
                + others
                + ", which the interval leaves out.");
  }

  private DoubleStream valuesAt(List<double[]> some, DerivedQuantity quantity) {
    return some.stream()
        .flatMap(point -> ifAny(point, quantity, false).stream())
        .mapToDouble(Linearised::value);
  }

  private static boolean isWithin(double other, double value, double reach) {
    return Math.abs(other - value) <= reach + SAME * Math.abs(value);
  }

  private Optional<Linearised> ifAny(double[] point, DerivedQuantity quantity, boolean withSlopes) {
    try {
      return Optional.of(at(point, quantity, withSlopes));
    } catch (NoValue none) {
      return Optional.empty();
    }
  }

  /** At the tight tolerance, or at the usual one if the solver cannot hold that. */
  private Linearised at(double[] point, DerivedQuantity quantity, boolean withSlopes) {
    Tolerances tolerances = Tolerances.of(solver.problem());
    String reason = "";
    for (double rtol :
        DoubleStream.of(tolerances.tight(), tolerances.steady()).distinct().toArray()) {
      try {
        return values(point, rtol, withSlopes).of(quantity.name());
      } catch (SolveFailure failure) {
        reason = reason(failure);
      }
    }
    throw new NoValue(
        withSlopes ? "It has no error, because its derivatives failed. " + reason : reason);
  }

  private static String reason(SolveFailure failure) {
    String time = Failures.show(failure.time());
    return switch (failure.reason()) {
      case NOT_A_NUMBER -> "Its curve, or the model, has no finite value at the time " + time + ".";
      case TOO_MANY_STEPS ->
          "The model could not be solved as far as it needs: the solver's steps ran out near the time "
              + time
              + ". Ask for an earlier time.";
      default -> "The model could not be solved as far as it needs. " + failure.getMessage();
    };
  }
}
