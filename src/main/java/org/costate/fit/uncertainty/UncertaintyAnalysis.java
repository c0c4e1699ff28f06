package org.costate.fit.uncertainty;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.Uncertainty;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.cost.Watchdog;
import org.costate.fit.residuals.Dependence;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Readings;
import org.costate.gradient.Objective;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** Works out the uncertainty of an estimate, as far as it has a meaning and the time allows. */
public final class UncertaintyAnalysis {
  private static final String STOPPED = "The job was stopped before its errors were worked out.";
  private static final String NOT_CONVERGED =
      "The fit did not converge, and errors have a meaning only at a minimum.";

  private final Problem problem;
  private final StartOutcome best;
  private final Runnable watchdog;
  private List<ReadingSeries> readings = List.of();
  private List<ReadingSeries> testable = List.of();
  private @Nullable Objective objective;
  private @Nullable Leverage leverage;
  private @Nullable ResidualStatistics residuals;
  private @Nullable FisherInformation fisher;
  private @Nullable Covariance covariance;
  private @Nullable Identifiability identifiability;
  private @Nullable SandwichErrors sandwich;
  private @Nullable String reason;
  private boolean cutShort;

  private UncertaintyAnalysis(Problem problem, StartOutcome best, BooleanSupplier stop) {
    this.problem = problem;
    this.best = best;
    this.watchdog = new Watchdog(stop);
  }

  /** Never throws: what cannot be had is left out, with the reason. */
  public static UncertaintyAnalysis of(Problem problem, StartOutcome best, BooleanSupplier stop) {
    UncertaintyAnalysis analysis = new UncertaintyAnalysis(problem, best, stop);
    if (best.loss() != null) {
      analysis.run(true);
    }
    return analysis;
  }

  public static Profile profile(
      Problem problem, StartOutcome best, int unknown, DoubleConsumer done, BooleanSupplier stop) {
    String name = problem.unknowns().get(unknown).dottedName();
    UncertaintyAnalysis analysis = new UncertaintyAnalysis(problem, best, stop);
    analysis.run(false);
    Covariance covariance = analysis.covariance;
    Identifiability identifiability = analysis.identifiability;
    Profile profile;
    if (covariance == null || identifiability == null) {
      profile = Profile.none(name, String.valueOf(analysis.reason));
    } else if (analysis.hasPriorsWithoutLikelihood()) {
      profile = Profile.none(name, "With priors, a profile needs a likelihood such as gaussian.");
    } else {
      double error = identifiability.error(unknown);
      profile = new ProfileWalk(problem, best, unknown, covariance, error, stop).run(done);
    }
    done.accept(1);
    return profile;
  }

  private void run(boolean withResiduals) {
    try {
      watchdog.run();
      Objective engine = objective();
      if (withResiduals) {
        engine.setTolerance(best.rtol() > 0 ? best.rtol() : problem.solver().rtol());
        // Only the loss shows the solver how small a state it must resolve.
        engine.value(best.point());
        readings = Readings.of(problem, best.point(), engine);
        testable =
            readings.stream()
                .map(ReadingSeries::testable)
                .filter(series -> !series.readings().isEmpty())
                .toList();
        residuals = new ResidualStatistics(problem, readings);
      }
      // A stall is often the sign of a trade-off, so that is still looked for.
      if (best.ending() != Ending.CONVERGED && best.ending() != Ending.STALLED) {
        Covariance.requireMeaning(problem);
        throw new NoUncertainty(NOT_CONVERGED);
      }
      FisherInformation local = FisherInformation.at(problem, best.point(), engine, watchdog);
      fisher = local;
      try {
        if (best.ending() == Ending.STALLED) {
          throw new NoUncertainty(NOT_CONVERGED);
        }
        covariance = Covariance.of(problem, best.point(), local, engine, watchdog);
      } catch (NoUncertainty none) {
        reason = none.reason();
      }
      identifiability = new Identifiability(problem, best.point(), local, covariance, watchdog);
    } catch (NoUncertainty none) {
      reason = none.reason();
    } catch (Interruption stopped) {
      reason = STOPPED;
      cutShort = true;
    } catch (SolveFailure failure) {
      reason = "The model could not be solved again at the estimate. " + failure.getMessage();
      cutShort = true;
    }
  }

  public Uncertainty report(List<Profile> profiles, List<String> warnings) {
    Double loss = best.loss();
    if (loss == null) {
      return new Uncertainty(
          null, null, null, STOPPED, List.of(), null, null, null, null, null, null, null, null,
          null, List.of());
    }
    Double sumOfSquares = residuals == null ? null : residuals.sumOfSquares();
    ResidualStatistics rows = sumOfSquares == null ? null : residuals;
    Map<String, Object> errors = identifiability == null ? null : identifiability.standardErrors();
    Identifiability known = errors == null ? null : identifiability;
    boolean likelihood = problem.experiments().get(0).target().loss().isLikelihood();
    double dataLoss = loss * problem.divisor() - problem.priors(best.point());
    int observations = covariance == null ? 0 : covariance.observations();
    int rank = fisher == null ? 0 : fisher.root().rank();
    double deviance =
        covariance == null ? Double.NaN : deviance(dataLoss, observations, likelihood);
    // Under the squared loss the noise level is one more fitted number.
    int fitted = likelihood ? rank : rank + 1;
    Map<String, Profile> byName = new LinkedHashMap<>();
    profiles.forEach(profile -> byName.put(profile.unknown(), profile));
    return new Uncertainty(
        sumOfSquares,
        likelihood ? finite(dataLoss) : null,
        errors,
        errors == null && reason == null ? "The data determine none of the unknowns." : reason,
        identifiability == null ? List.of() : identifiability.unidentifiable(),
        known == null || covariance == null ? null : known.intervals(covariance.quantile()),
        known == null ? null : known.correlations(),
        covariance == null ? null : Math.max(0, observations - rank),
        covariance == null || likelihood ? null : finite(Math.sqrt(covariance.dispersion() / 2)),
        finite(deviance + 2 * fitted),
        finite(deviance + Math.log(observations) * fitted),
        rows == null ? null : rows.goodnessOfFit(),
        rows == null ? null : rows.residuals(),
        byName.isEmpty() ? null : byName,
        warnings);
  }

  /** −2·log-likelihood; under the squared loss, that of normal noise at its best level. */
  private double deviance(double dataLoss, int observations, boolean likelihood) {
    if (likelihood) {
      return 2 * dataLoss;
    }
    return residuals == null
        ? Double.NaN
        : observations * (Math.log(2 * Math.PI * dataLoss / observations) + 1)
            - residuals.logPrecision();
  }

  /** The engine of this analysis, which a stop interrupts. */
  public Objective objective() {
    if (objective == null) {
      objective = problem.objective(watchdog);
    }
    return objective;
  }

  /** Whether a stop or a failed solve ended it early. */
  public boolean isCutShort() {
    return cutShort;
  }

  public List<ReadingSeries> readings() {
    return readings;
  }

  /** The readings that can tell something of the noise. */
  public List<ReadingSeries> testable() {
    return testable;
  }

  /** Of the {@link #testable} readings. The first call costs a solve with sensitivities. */
  public Leverage leverage() {
    if (leverage == null) {
      int rank = fisher == null ? best.point().length : fisher.root().rank();
      int count = testable.stream().mapToInt(series -> series.readings().size()).sum();
      leverage = influence().map(Leverage.class::cast).orElseGet(() -> Leverage.even(rank, count));
    }
    return leverage;
  }

  private Optional<RowInfluence> influence() {
    if (fisher == null
        || !problem.experiments().stream().allMatch(e -> e.target().kind() == Target.Kind.POINTS)) {
      return Optional.empty();
    }
    try {
      objective().setTolerance(Tolerances.of(problem).loose());
      return RowInfluence.of(
          testable,
          best.point(),
          objective(),
          covariance == null ? fisher.root() : covariance.root());
    } catch (SolveFailure unsolved) {
      return Optional.empty();
    }
  }

  /** Errors that allow for the residuals' size and, by measured name, their correlation. */
  public Optional<SandwichErrors> sandwich(Function<String, Dependence> dependences) {
    Optional<SandwichErrors> errors =
        leverage() instanceof RowInfluence influence
                && covariance != null
                && identifiability != null
            ? SandwichErrors.of(
                problem, identifiability, covariance, testable, influence, dependences, watchdog)
            : Optional.empty();
    sandwich = errors.orElse(null);
    return errors;
  }

  /** For functions of the unknowns, with the last {@link #sandwich}; empty without a covariance. */
  public Optional<DeltaMethod> deltaMethod() {
    return fisher == null || covariance == null || identifiability == null
        ? Optional.empty()
        : Optional.of(
            new DeltaMethod(problem, best.point(), fisher, covariance, identifiability, sandwich));
  }

  /** How far the loss may rise within the 95 % threshold, if the fit has errors. */
  public OptionalDouble allowedRise() {
    return covariance == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            covariance.threshold() * covariance.dispersion() / 2 / problem.divisor());
  }

  /** An unknown's 95 % interval, if it has one. */
  public Optional<Uncertainty.Interval> interval(int unknown) {
    return covariance == null || identifiability == null
        ? Optional.empty()
        : Identifiability.interval(
            problem.unknowns().get(unknown),
            best.point()[unknown],
            covariance.quantile() * identifiability.error(unknown));
  }

  /** Empty where the curvature of the loss could not be had. */
  public Optional<Identifiability> identifiability() {
    return Optional.ofNullable(identifiability);
  }

  /** Whether there are errors, and they rest on priors that no noise level weighs against data. */
  public boolean hasPriorsWithoutLikelihood() {
    return covariance != null
        && Covariance.isSquared(problem)
        && problem.unknowns().stream().anyMatch(unknown -> unknown.prior() != null);
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
