package org.costate.fit.uncertainty;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.ConfidenceBand;
import org.costate.fit.Problem;
import org.costate.fit.Trajectory;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.gradient.Prediction;
import org.costate.linalg.ArrowQr.Image;
import org.costate.ode.SolveFailure;

/** The pointwise 95 % confidence band of fitted curves, by the delta method. */
public final class DeltaMethodBand {
  /** The multiplications that a band may take: a few seconds. */
  private static final double MOST_WORK = 4e9;

  /** The sensitivities that are held at once: about 32 MB. */
  private static final long MOST_SENSITIVITIES = 4_000_000;

  /** A curve that moves this share of its height along a flat direction is not determined. */
  private static final double DRIFT = 1e-4;

  private final double[] estimate;
  private final Objective objective;
  private final double[] sizes;
  private final Covariance covariance;
  private final Runnable watchdog;

  private DeltaMethodBand(Problem problem, double[] estimate, Runnable watchdog)
      throws NoUncertainty {
    Covariance.requireMeaning(problem);
    this.estimate = estimate;
    this.watchdog = watchdog;
    objective = problem.objective(watchdog);
    FisherInformation fisher = FisherInformation.at(problem, estimate, objective, watchdog);
    sizes = fisher.sizes();
    covariance = Covariance.of(problem, estimate, fisher, objective, watchdog);
    objective.setTolerance(problem.solver().rtol());
  }

  /** See {@link ConfidenceBand#around}. */
  public static Trajectory around(
      Trajectory curves, Problem problem, double[] estimate, Runnable watchdog) {
    try {
      DeltaMethodBand band = new DeltaMethodBand(problem, estimate, watchdog);
      Map<String, Trajectory> panels = new LinkedHashMap<>(curves.panels());
      double budget = MOST_WORK / panels.size();
      for (int i = 0; i < problem.experiments().size(); i++) {
        int experiment = i;
        panels.computeIfPresent(
            problem.experiments().get(i).name(),
            (name, panel) -> band.around(panel, experiment, budget));
      }
      return Trajectory.ofPanels(panels);
    } catch (NoUncertainty | SolveFailure none) {
      return curves;
    }
  }

  private Trajectory around(Trajectory panel, int experiment, double budget) {
    double[] times = panel.times();
    if (times == null || times.length == 0 || panel.values() == null || panel.measured() == null) {
      return panel;
    }
    // Each sensitivity array carries the overhead of a few numbers.
    long perCurve = times.length * (objective.unknownsOf(experiment).length + 3L);
    double affordable =
        Math.min(
            (double) MOST_SENSITIVITIES / (double) perCurve,
            budget / times.length / (1 + covariance.root().imageWork(experiment)));
    List<String> names =
        List.copyOf(
            (panel.values().size() <= affordable ? panel.values() : panel.measured()).keySet());
    if (names.size() > affordable) {
      return panel;
    }
    Prediction prediction =
        objective.predict(
            experiment, estimate, times, names.stream().map(Formula::variable).toList(), true);
    Map<String, Trajectory.Band> bands = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      bands.put(names.get(k), band(experiment, prediction, k));
    }
    Map<String, Trajectory.IntervalCurve> plain = panel.intervals();
    if (plain == null) {
      return panel.withBand(bands);
    }
    Map<String, Trajectory.IntervalCurve> banded = new LinkedHashMap<>();
    plain.forEach(
        (name, curve) -> {
          Prediction over =
              objective.predictOver(experiment, estimate, name, curve.asIntervals(), true);
          banded.put(name, curve.withBand(band(experiment, over, 0)));
        });
    return panel.withBand(bands).withIntervals(banded);
  }

  private Trajectory.Band band(int experiment, Prediction prediction, int curve) {
    double[] values = prediction.values()[curve];
    double height = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    double[] lower = new double[values.length];
    double[] upper = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      watchdog.run();
      Image image =
          covariance
              .root()
              .image(experiment, prediction.unknowns(), prediction.sensitivities()[curve][i]);
      boolean determined =
          image.drifts().stream()
              .allMatch(
                  drift -> Math.abs(drift.change()) * sizes[drift.variable()] <= DRIFT * height);
      double half =
          determined ? covariance.quantile() * covariance.standardError(image) : Double.NaN;
      lower[i] = values[i] - half;
      upper[i] = values[i] + half;
    }
    return Trajectory.Band.of(lower, upper);
  }
}
