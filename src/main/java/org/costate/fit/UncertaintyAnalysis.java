package org.costate.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.costate.fit.StartOutcome.Ending;
import org.costate.gradient.Objective;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** Works out the uncertainty of an estimate, as far as it has a meaning and the time allows. */
final class UncertaintyAnalysis {
  private static final String STOPPED = "The job was stopped before its errors were worked out.";
  private static final String NOT_CONVERGED =
      "The fit did not converge, and errors have a meaning only at a minimum.";

  private final Problem problem;
  private final StartOutcome best;
  private final Runnable watchdog;
  private @Nullable Agreement agreement;
  private @Nullable LocalShape shape;
  private @Nullable Covariance covariance;
  private @Nullable Determinacy determinacy;
  private @Nullable String reason;

  private UncertaintyAnalysis(Problem problem, StartOutcome best, BooleanSupplier stop) {
    this.problem = problem;
    this.best = best;
    this.watchdog = new Watchdog(stop);
  }

  /** Never throws: what cannot be had is left out, with the reason. */
  static Uncertainty of(
      Problem problem, StartOutcome best, List<Profile> profiles, BooleanSupplier stop) {
    Double loss = best.loss();
    if (loss == null) {
      return Uncertainty.none(STOPPED);
    }
    UncertaintyAnalysis analysis = new UncertaintyAnalysis(problem, best, stop);
    analysis.run(true);
    return analysis.report(loss, profiles);
  }

  static Profile profile(
      Problem problem, StartOutcome best, int unknown, DoubleConsumer done, BooleanSupplier stop) {
    String name = problem.unknowns().get(unknown).dottedName();
    UncertaintyAnalysis analysis = new UncertaintyAnalysis(problem, best, stop);
    analysis.run(false);
    Covariance covariance = analysis.covariance;
    Determinacy determinacy = analysis.determinacy;
    Profile profile;
    if (covariance == null || determinacy == null) {
      profile = Profile.none(name, String.valueOf(analysis.reason));
    } else if (analysis.hasPriorsWithoutLikelihood()) {
      profile = Profile.none(name, "With priors, a profile needs a likelihood such as gaussian.");
    } else {
      double error = determinacy.error(unknown);
      profile = new ProfileWalk(problem, best, unknown, covariance, error, stop).run(done);
    }
    done.accept(1);
    return profile;
  }

  private void run(boolean withResiduals) {
    try {
      watchdog.run();
      Objective objective = problem.objective(watchdog);
      if (withResiduals) {
        objective.setTolerance(best.rtol() > 0 ? best.rtol() : problem.solver().rtol());
        agreement = new Agreement(problem, best.point(), objective);
      }
      // A stall is often the sign of a trade-off, so that is still looked for.
      if (best.ending() != Ending.CONVERGED && best.ending() != Ending.STALLED) {
        Covariance.requireMeaning(problem);
        throw new NoUncertainty(NOT_CONVERGED);
      }
      LocalShape local = LocalShape.at(problem, best.point(), objective, watchdog);
      shape = local;
      try {
        if (best.ending() == Ending.STALLED) {
          throw new NoUncertainty(NOT_CONVERGED);
        }
        covariance = Covariance.of(problem, best.point(), local, objective, watchdog);
      } catch (NoUncertainty none) {
        reason = none.reason();
      }
      determinacy = new Determinacy(problem, best.point(), local, covariance, watchdog);
    } catch (NoUncertainty none) {
      reason = none.reason();
    } catch (Interruption stopped) {
      reason = STOPPED;
    } catch (SolveFailure failure) {
      reason = "The model could not be solved again at the estimate. " + failure.getMessage();
    }
  }

  private Uncertainty report(double loss, List<Profile> profiles) {
    Double sumOfSquares = agreement == null ? null : agreement.sumOfSquares();
    Agreement rows = sumOfSquares == null ? null : agreement;
    Map<String, Object> errors = determinacy == null ? null : determinacy.standardErrors();
    Determinacy known = errors == null ? null : determinacy;
    boolean likelihood = problem.experiments().get(0).target().loss().isLikelihood();
    double dataLoss = loss * problem.divisor() - problem.priors(best.point());
    int observations = covariance == null ? 0 : covariance.observations();
    int rank = shape == null ? 0 : shape.root().rank();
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
        determinacy == null ? List.of() : determinacy.unidentifiable(),
        known == null || covariance == null ? null : known.intervals(covariance.quantile()),
        known == null ? null : known.correlations(),
        covariance == null ? null : Math.max(0, observations - rank),
        covariance == null || likelihood ? null : finite(Math.sqrt(covariance.dispersion() / 2)),
        finite(deviance + 2 * fitted),
        finite(deviance + Math.log(observations) * fitted),
        rows == null ? null : rows.goodnessOfFit(),
        rows == null ? null : rows.residuals(),
        byName.isEmpty() ? null : byName,
        warnings(profiles));
  }

  /** −2·log-likelihood; under the squared loss, that of normal noise at its best level. */
  private double deviance(double dataLoss, int observations, boolean likelihood) {
    if (likelihood) {
      return 2 * dataLoss;
    }
    return agreement == null
        ? Double.NaN
        : observations * (Math.log(2 * Math.PI * dataLoss / observations) + 1)
            - agreement.logPrecision();
  }

  private List<String> warnings(List<Profile> profiles) {
    List<String> warnings = new ArrayList<>();
    if (determinacy != null) {
      warnings.addAll(determinacy.warnings());
    }
    for (boolean lower : new boolean[] {true, false}) {
      List<Integer> pressed =
          IntStream.range(0, best.point().length).filter(i -> isOnBound(i, lower)).boxed().toList();
      if (!pressed.isEmpty()) {
        warnings.add(
            ("The estimate of %s is on its %s bound. The best fit may lie beyond it, and errors"
                    + " there are only a rough guide. Widen the bound unless it is a physical one.")
                .formatted(Determinacy.list(problem, pressed), lower ? "lower" : "upper"));
      }
    }
    if (covariance != null && hasPriorsWithoutLikelihood()) {
      warnings.add(
          "The squared loss states no noise level, so the estimate weighs the priors against the"
              + " data arbitrarily. Use the gaussian loss with a known or fitted sd.");
    }
    profiles.stream()
        .filter(ProfileWalk::foundBetterFit)
        .findFirst()
        .ifPresent(
            profile ->
                warnings.add(
                    "The profile of %s found a better fit than the estimate. Start again from its lowest point."
                        .formatted(profile.unknown())));
    return warnings;
  }

  private boolean isOnBound(int index, boolean lower) {
    Unknown unknown = problem.unknowns().get(index);
    double bound = lower ? unknown.min() : unknown.max();
    if (unknown.min() == unknown.max() || Double.isInfinite(bound)) {
      return false;
    }
    double distance = Math.abs(best.point()[index] - bound);
    double error = determinacy == null ? Double.NaN : determinacy.error(index);
    // A descent may only creep up on a bound; a rate that is merely small has an error to match.
    return distance <= 1e-9 * Math.abs(bound)
        || (distance <= 1e-3 * error && distance <= 1e-6 * unknown.typicalSize());
  }

  private boolean hasPriorsWithoutLikelihood() {
    return Covariance.isSquared(problem)
        && problem.unknowns().stream().anyMatch(unknown -> unknown.prior() != null);
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
