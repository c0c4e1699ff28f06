package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.FitResult;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Minimum;
import org.costate.fit.cost.Distances;
import org.costate.fit.curves.Misfit;
import org.costate.fit.curves.Swing;
import org.costate.fit.search.BestScout;
import org.costate.fit.uncertainty.Identifiability;
import org.costate.gradient.Objective;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;

/** The minima that any start has met, which fit as well as the estimate and lie apart from it. */
final class OtherOptima {
  private static final int MOST_LISTED = 5;

  /** Each may cost a few solves. */
  private static final int MOST_EXAMINED = 20;

  private static final int MOST_DIFFERENCES = 4;

  /** The 95 % point of χ² with one degree of freedom, as for a profile. */
  private static final double THRESHOLD = 3.841458820694124;

  /** A measure that is not one of points counts as at least so many readings. */
  private static final int READINGS_OF_A_CURVE = 1000;

  private static final double SAME_LOSS = 1e-4;

  private final Evidence fit;
  private final Problem problem;
  private final double loss;
  private final Set<Integer> undetermined;
  private final List<Minimum> found = new ArrayList<>();

  OtherOptima(Evidence fit, double loss) {
    this.fit = fit;
    this.loss = loss;
    problem = fit.problem();
    undetermined =
        Stream.concat(
                fit.undeterminedSets().stream(),
                fit.uncertainty().identifiability().map(Identifiability::withLargeErrors).stream())
            .flatMap(List::stream)
            .collect(Collectors.toSet());
    List<Minimum> candidates =
        candidates()
            .filter(other -> !differences(other.point(), fit.best().point()).isEmpty())
            .sorted(Comparator.comparingDouble(Minimum::loss))
            .toList();
    int examined = 0;
    for (Minimum other : candidates) {
      boolean isNew = found.stream().noneMatch(known -> isSame(known.point(), other.point()));
      if (isNew
          && found.size() < MOST_LISTED
          && examined++ < MOST_EXAMINED
          && fitsAsWell(other)
          && !isFasterAlias(other)
          && !isPeriodicCopy(other)) {
        found.add(other);
      }
    }
  }

  List<FitResult.Alternative> alternatives() {
    return found.stream()
        .map(other -> new FitResult.Alternative(other.loss(), problem.shape(other.point())))
        .toList();
  }

  List<Finding> findings() {
    if (found.isEmpty()) {
      return List.of();
    }
    double[] other = found.get(0).point();
    double[] best = fit.best().point();
    List<Integer> differing = differences(other, best);
    List<String> changes =
        differing.stream()
            .limit(MOST_DIFFERENCES)
            .map(
                i ->
                    "%s is %s instead of %s"
                        .formatted(
                            problem.unknowns().get(i).dottedName(),
                            Phrases.apart(other[i], best[i]),
                            Phrases.apart(best[i], other[i])))
            .toList();
    return List.of(
        Doubt.ANOTHER_OPTIMUM.about(
            fit.names(differing),
            ("%s %s. There %s. The data cannot choose, and the intervals cover only the estimates shown; see \"alternatives\"."
                    + " Rule out the wrong one with a \"min\" or \"max\", or measure something in which they differ.")
                .formatted(
                    found.size() == 1
                        ? "A separate point fits as well, with"
                        : found.size() + " separate points fit as well, the best with",
                    Phrases.number(found.get(0).loss()).equals(Phrases.number(loss))
                        ? "the same loss"
                        : "a loss of %s against %s"
                            .formatted(Phrases.number(found.get(0).loss()), Phrases.number(loss)),
                    Phrases.list(changes))));
  }

  /** Beside an exact fit, a start that was only scouted is too rough to compare. */
  private Stream<Minimum> candidates() {
    boolean exact =
        fit.outcomes().stream().anyMatch(BestScout::isScouted) && isExact(fit.best().point());
    return fit.outcomes().stream()
        .flatMap(
            outcome -> {
              Double ended = outcome.loss();
              return Stream.concat(
                  outcome.others().stream(),
                  ended != null
                          && outcome.ending() == StartOutcome.Ending.CONVERGED
                          && !(exact && BestScout.isScouted(outcome))
                      ? Stream.of(new Minimum(outcome.point(), ended))
                      : Stream.empty());
            });
  }

  private boolean isSame(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .allMatch(i -> undetermined.contains(i) || Distances.isSame(problem, i, a[i], b[i]));
  }

  /** The determined unknowns in which another point lies outside the estimate's interval. */
  private List<Integer> differences(double[] other, double[] best) {
    return IntStream.range(0, best.length)
        .filter(i -> !undetermined.contains(i) && !Distances.isSame(problem, i, other[i], best[i]))
        .filter(
            i ->
                fit.uncertainty()
                    .interval(i)
                    .map(range -> other[i] < range.lower() || other[i] > range.upper())
                    .orElse(true))
        .boxed()
        .toList();
  }

  private boolean fitsAsWell(Minimum other) {
    return other.loss() - loss <= fit.uncertainty().allowedRise().orElseGet(this::riseWithoutErrors)
        || (isExact(fit.best().point()) && isExact(other.point()));
  }

  private double riseWithoutErrors() {
    Target target = problem.experiments().get(0).target();
    if (target.loss().isLikelihood()) {
      return THRESHOLD / 2 / problem.divisor();
    }
    int readings =
        fit.uncertainty().readings().stream().mapToInt(series -> series.readings().size()).sum();
    int counted =
        target.kind() == Target.Kind.POINTS ? readings : Math.max(readings, READINGS_OF_A_CURVE);
    return THRESHOLD * Math.abs(loss) / Math.max(1, counted - problem.unknowns().size());
  }

  private boolean isExact(double[] point) {
    return Misfit.at(problem, fit.uncertainty().objective(), point).isExact();
  }

  /** Every evenly sampled wave has faster ones through its samples, which are no news. */
  private boolean isFasterAlias(Minimum other) {
    Objective objective = fit.uncertainty().objective();
    return Swing.find(problem, objective, other.point())
        .filter(
            swing ->
                Swing.find(problem, objective, fit.best().point())
                    .map(own -> swing.period() < own.period())
                    .orElse(true))
        .isPresent();
  }

  /** A phase a whole turn on gives the same curve, as does the next turn. */
  private boolean isPeriodicCopy(Minimum other) {
    double[] best = fit.best().point();
    double[] next =
        IntStream.range(0, best.length).mapToDouble(i -> 2 * other.point()[i] - best[i]).toArray();
    Objective objective = fit.uncertainty().objective();
    try {
      double there = objective.value(other.point());
      return Math.abs(objective.value(next) - there) <= SAME_LOSS * Math.abs(there)
          && Swing.find(problem, objective, best).isEmpty();
    } catch (SolveFailure unsolved) {
      return false;
    }
  }
}
