package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.curves.Misfit;
import org.costate.fit.residuals.LaggedPattern;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.Scatter;
import org.costate.fit.residuals.Tails;
import org.costate.loss.MeasurementKind;
import org.costate.loss.Series;
import org.costate.loss.Target;

/** The curve misses the data. Mere noise, however large, is no cause. */
final class PoorFit implements ResidualCheck {
  /** With a pattern, this share of the variation left unexplained is plain to the eye. */
  private static final double WITH_PATTERN = 0.1;

  /** So few sound fits leave this much that weaker evidence of a pattern will do. */
  private static final double MUCH = 0.3;

  /**
   * A sound curve through few or noisy rows may not beat their mean, but seldom leaves this much.
   */
  private static final double NEARLY_ALL = 0.8;

  private static final int FEWEST_TIMES = 6;

  private static final double WEAK_EVIDENCE = 0.02;

  /** A level curve within this share of level data's height is a fair account of them. */
  private static final double NEAR_LEVEL = 0.1;

  /** One experiment stands out when it scatters this many times as widely as the others. */
  private static final double STANDS_OUT = 3;

  /** A curve that has levelled off may dip by this share through the solver's error. */
  private static final double ROUNDING = 1e-6;

  private static final String REMEDY =
      " Estimates that rest on it may be far off. Plot the curve over the data, and check the equations, the units, the known values, and t0, at which the initial values hold."
          + " If those are right, a better minimum may lie elsewhere: try other guesses, or bounds and optimizer.starts.";

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    if (fit.problem().experiments().stream()
        .anyMatch(e -> e.target().kind() == Target.Kind.CONTINUOUS)) {
      return ofCurves(fit);
    }
    List<MeasuredColumn> inexact =
        residuals.columns().stream().filter(column -> !column.isRounded()).toList();
    boolean explainsNothing =
        residuals.columns().stream().allMatch(column -> isNoBetterThanLevel(column, residuals));
    List<Finding> findings = new ArrayList<>();
    for (MeasuredColumn column : inexact) {
      boolean patterned = column.unexplained() > WITH_PATTERN && isPatterned(column, residuals);
      if (patterned
          || (column.unexplained() > MUCH
              && !isStatedNoise(column, residuals)
              && (explainsNothing || isPlainlyOff(column, residuals)))) {
        findings.add(describe(column, "", patterned));
      } else {
        worstExperiment(column, residuals)
            .ifPresent(
                one ->
                    findings.add(
                        describe(one, fit.inExperiment(one.series().get(0).experiment()), false)));
      }
    }
    return findings;
  }

  /** A continuous measure has no count of readings to test, so the size of the miss decides. */
  private static List<Finding> ofCurves(Evidence fit) {
    Misfit misfit = Misfit.at(fit.problem(), fit.uncertainty().objective(), fit.best().point());
    List<String> names =
        fit.problem().experiments().stream()
            .flatMap(e -> e.target().series().stream())
            .map(Series::name)
            .distinct()
            .toList();
    return misfit.unexplained() > (misfit.patterned() ? WITH_PATTERN : 1 - WITH_PATTERN)
        ? List.of(
            Doubt.POOR_FIT.about(
                names,
                "The fit leaves %.0f %% of the data's variation unexplained."
                        .formatted(100 * misfit.unexplained())
                    + REMEDY))
        : List.of();
  }

  private static Finding describe(MeasuredColumn column, String where, boolean patterned) {
    double unexplained = column.unexplained();
    String extent =
        unexplained <= 1
            ? "leaves %.0f %% of the variation of %s%s unexplained"
                .formatted(100 * unexplained, column.name(), where)
            : "is farther from the values of %s%s than their mean is, and leaves their variation unexplained"
                .formatted(column.name(), where);
    return Doubt.POOR_FIT.about(
        List.of(column.name()),
        "The curve %s%s: it misses by %s%s on average."
                .formatted(
                    extent,
                    patterned ? ", in a pattern" : "",
                    Phrases.number(column.miss()),
                    column.family().logarithmic() ? " in the logarithm" : "")
            + (looksLikeIncrements(column)
                ? " The curve only rises, and the values do not. If they are counts per interval, set "
                    + column.asKind(MeasurementKind.INCREMENT)
                    + "."
                : "")
            + REMEDY);
  }

  private static boolean looksLikeIncrements(MeasuredColumn column) {
    List<Reading> rows = column.series().get(0).readings();
    Reading last = rows.get(rows.size() - 1);
    return column.kind() == MeasurementKind.VALUE
        && last.fitted() > rows.get(0).fitted()
        && IntStream.range(1, rows.size())
            .allMatch(
                k ->
                    rows.get(k).fitted()
                        >= rows.get(k - 1).fitted() - ROUNDING * Math.abs(last.fitted()))
        && rows.stream().allMatch(row -> row.value() >= 0)
        && rows.stream().anyMatch(row -> row.value() > 2 * last.value());
  }

  private static boolean isPatterned(MeasuredColumn column, ResidualEvidence residuals) {
    if (residuals.isCorrelated(column)) {
      return true;
    }
    return column.unexplained() > MUCH
        && !isStatedNoise(column, residuals)
        && (LaggedPattern.of(column.series()).chance() < residuals.level()
            || (column.relativeMiss() > NEAR_LEVEL
                && residuals.serial(column).chance() < WEAK_EVIDENCE / residuals.columns().size()));
  }

  private static boolean statesNoise(MeasuredColumn column, ResidualEvidence residuals) {
    return column.type().isLikelihood() && residuals.noiseUnknowns(column).isEmpty();
  }

  /** Whether a known noise level accounts for the residuals. */
  private static boolean isStatedNoise(MeasuredColumn column, ResidualEvidence residuals) {
    Scatter scatter = residuals.scatter(column);
    return statesNoise(column, residuals)
        && !(Tails.chiSquared(scatter.scores(), scatter.freedom()) < residuals.level());
  }

  /** Whether the curve explains no more than a line through the mean might by chance. */
  private static boolean isNoBetterThanLevel(MeasuredColumn column, ResidualEvidence residuals) {
    long times = column.readings().mapToDouble(Reading::time).distinct().count();
    if (!(column.unexplained() > NEARLY_ALL && column.relativeMiss() > NEAR_LEVEL)
        || (times < FEWEST_TIMES && column.unexplained() < 1)) {
      return false;
    }
    double freedom = residuals.scatter(column).freedom();
    double fitted = Math.max(1, column.count() - freedom);
    double gain = (1 / column.unexplained() - 1) * freedom / fitted;
    return !(Tails.ratio(gain, fitted, freedom) < ResidualEvidence.FALSE_ALARMS);
  }

  /** Whether a line through the mean fits significantly better than the curve. */
  private static boolean isPlainlyOff(MeasuredColumn column, ResidualEvidence residuals) {
    double freedom = column.count() - 1;
    return Tails.ratio((column.unexplained() - 1) * freedom, 1, freedom) < residuals.level();
  }

  /** An experiment whose miss the pooled residuals would hide. */
  private static Optional<MeasuredColumn> worstExperiment(
      MeasuredColumn column, ResidualEvidence residuals) {
    if (column.series().size() < 2) {
      return Optional.empty();
    }
    Scatter all = residuals.scatter(column);
    return column.series().stream()
        .map(series -> new MeasuredColumn(column.name(), List.of(series)))
        .filter(one -> one.unexplained() > MUCH && one.relativeMiss() > NEAR_LEVEL)
        .filter(
            one -> {
              Scatter own = residuals.scatter(one);
              Scatter rest = all.minus(own);
              return own.size() > STANDS_OUT * rest.size()
                  && own.chanceAbove(rest) < residuals.level() / column.series().size();
            })
        .max(Comparator.comparingDouble(MeasuredColumn::miss));
  }
}
