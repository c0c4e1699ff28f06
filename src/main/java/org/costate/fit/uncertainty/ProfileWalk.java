package org.costate.fit.uncertainty;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.Scale;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.Unknown;
import org.costate.fit.search.Start;
import org.jspecify.annotations.Nullable;

/**
 * Steps one unknown away from its estimate, refitting the others, until the fit is significantly
 * worse (Bates and Watts, 1988, chapter 6). It steers by the root of the deviance, which is nearly
 * linear in the unknown.
 */
final class ProfileWalk {
  /** The walk aims to reach each end of the interval in this many steps. */
  private static final int STEPS_TO_END = 4;

  /** The refits that one side may take to pass its end, and then to locate it. */
  private static final int MOST_STEPS = 40;

  private static final int MOST_REFINEMENTS = 18;

  /** No limit within this many times the unknown's size counts as no limit. */
  private static final double FURTHEST = 1e4;

  /** The relative miss of the threshold that is aimed for, and the most that is accepted. */
  private static final double CLOSE = 1e-3;

  private static final double NEAR = 0.02;

  /** A refit, at a position on the unknown's own scale. */
  private record Stop(double at, double[] point, double deviance, boolean settled) {
    double height() {
      return Math.sqrt(Math.max(0, deviance));
    }
  }

  private final Problem problem;
  private final int index;
  private final Unknown unknown;
  private final Scale scale;
  private final double lowest;
  private final double toDeviance;
  private final double goal;
  private final double reach;
  private final double firstStep;
  private final BooleanSupplier stop;
  private final Stop estimate;
  private final List<Stop> stops = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** The unknown's standard error is NaN if it has none. */
  ProfileWalk(
      Problem problem,
      StartOutcome best,
      int index,
      Covariance covariance,
      double error,
      BooleanSupplier stop) {
    this.problem = problem;
    this.index = index;
    this.stop = stop;
    unknown = problem.unknowns().get(index);
    scale = unknown.scale();
    lowest = Objects.requireNonNull(best.loss());
    toDeviance = 2 * problem.divisor() / covariance.dispersion();
    goal = Math.sqrt(covariance.threshold());
    double value = best.point()[index];
    double size = scale == Scale.LINEAR ? Math.max(Math.abs(value), unknown.typicalSize()) : value;
    double step = error > 0 ? Math.min(goal * error / STEPS_TO_END, size / 2) : size / 10;
    firstStep = step / scale.slopeAt(value);
    reach = scale == Scale.LINEAR ? FURTHEST * size : 2 * scale.fromLinear(FURTHEST);
    estimate = new Stop(scale.fromLinear(value), best.point(), 0, true);
  }

  Profile run(DoubleConsumer done) {
    if (!Double.isFinite(toDeviance)) {
      return Profile.none(
          unknown.dottedName(), "The fit is exact, so there is no noise to judge by.");
    }
    stops.add(estimate);
    Double lower = end(-1, share -> done.accept(share / 2));
    Double upper = end(1, share -> done.accept(0.5 + share / 2));
    stops.sort(Comparator.comparingDouble(Stop::at));
    return new Profile(
        unknown.dottedName(),
        lower,
        upper,
        goal * goal,
        stops.stream().mapToDouble(each -> each.point[index]).toArray(),
        stops.stream().mapToDouble(Stop::deviance).toArray(),
        notes.isEmpty() ? null : String.join(" ", notes));
  }

  /** The end of the interval in one direction, or null if there is none. */
  private @Nullable Double end(int direction, DoubleConsumer done) {
    String side = direction < 0 ? "lower" : "upper";
    double bound = direction < 0 ? unknown.min() : unknown.max();
    double toBound = Math.abs(scale.fromLinear(bound) - estimate.at);
    double limit = Math.min(toBound, reach);
    Stop previous = estimate;
    Stop inside = estimate;
    double step = firstStep;
    double covered = 0;
    double share = 0;
    for (int i = 0; i < MOST_STEPS && covered < limit && !stop.getAsBoolean(); i++) {
      double distance = Math.min(limit, covered + step);
      Stop next = refit(estimate.at + direction * distance, inside, previous);
      step = distance - covered;
      // A leap may have landed in another valley, so the walk backs off and comes again.
      if (next == null || (next.height() > 3 * goal && i < MOST_STEPS / 2)) {
        step /= 3;
        continue;
      }
      stops.add(next);
      if (next.height() >= goal) {
        return crossing(inside, next, side);
      }
      double rise = next.height() - inside.height();
      step *= Math.max(0.5, Math.min(3, rise > 0 ? 1.05 * goal / STEPS_TO_END / rise : 3));
      previous = inside;
      inside = next;
      covered = distance;
      share = Math.max(share, Math.max(next.height() / goal, (double) i / MOST_STEPS));
      done.accept(0.9 * share);
    }
    if (covered >= toBound) {
      notes.add(
          "The interval reaches the " + side + " bound: the data alone set no limit before it.");
      return bound;
    }
    if (covered < limit) {
      return givenUp(side, inside);
    }
    notes.add("The data set no " + side + " limit as far as " + rounded(inside) + ".");
    return null;
  }

  private @Nullable Double givenUp(String side, Stop last) {
    String why = stop.getAsBoolean() ? "was stopped" : "could not go on";
    notes.add("The search for the %s limit %s at %s.".formatted(side, why, rounded(last)));
    return null;
  }

  private String rounded(Stop at) {
    return String.format(Locale.ROOT, "%.3g", at.point[index]);
  }

  /** Regula falsi between a stop inside the interval and one outside it. */
  private @Nullable Double crossing(Stop firstInside, Stop firstOutside, String side) {
    Stop inside = firstInside;
    Stop outside = firstOutside;
    for (int i = 0; i < MOST_REFINEMENTS && miss(inside, outside) > CLOSE * goal; i++) {
      // Every third step halves the bracket, in case the profile is far from straight.
      double at = i % 3 == 2 ? (inside.at + outside.at) / 2 : between(inside, outside);
      Stop next = refit(at, inside, inside);
      if (next == null) {
        break;
      }
      stops.add(next);
      inside = next.height() < goal ? next : inside;
      outside = next.height() < goal ? outside : next;
    }
    // A jump, or a refit that did not end, shows the limit of the descent and not of the data.
    if (!outside.settled || miss(inside, outside) > NEAR * goal) {
      double last = inside.at;
      double outward = outside.at - last;
      stops.removeIf(each -> (each.at - last) * outward > 0);
      return givenUp(side, inside);
    }
    return scale.toLinear(between(inside, outside));
  }

  private double miss(Stop inside, Stop outside) {
    return Math.min(goal - inside.height(), outside.height() - goal);
  }

  private double between(Stop inside, Stop outside) {
    double share = (goal - inside.height()) / (outside.height() - inside.height());
    return inside.at + share * (outside.at - inside.at);
  }

  /** Refits from the line through two earlier stops, or failing that from the nearer one. */
  private @Nullable Stop refit(double at, Stop near, Stop far) {
    double ahead = near.at == far.at ? 0 : (at - near.at) / (near.at - far.at);
    double[] from = new double[near.point.length];
    for (int i = 0; i < from.length; i++) {
      Unknown other = problem.unknowns().get(i);
      double last = other.scale().fromLinear(near.point[i]);
      double onLine = last + ahead * (last - other.scale().fromLinear(far.point[i]));
      double value = i == index ? scale.toLinear(at) : other.scale().toLinear(onLine);
      from[i] = Math.max(other.min(), Math.min(other.max(), value));
      // Rather than cross 0, where many models break down, an unknown stays where it was.
      boolean sound = Double.isFinite(from[i]) && from[i] * near.point[i] > 0;
      from[i] = sound || i == index ? from[i] : near.point[i];
    }
    StartOutcome outcome = Start.refit(problem, from, index, stop);
    Double loss = outcome.loss();
    double deviance = loss == null ? Double.NaN : (loss - lowest) * toDeviance;
    if (outcome.ending() == Ending.STOPPED || !Double.isFinite(deviance)) {
      return ahead == 0 || stop.getAsBoolean() ? null : refit(at, near, near);
    }
    boolean settled = outcome.ending() == Ending.CONVERGED || outcome.ending() == Ending.STALLED;
    return new Stop(at, outcome.point(), deviance, settled);
  }
}
