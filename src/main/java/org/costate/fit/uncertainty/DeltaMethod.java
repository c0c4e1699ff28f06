package org.costate.fit.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.gradient.Objective;
import org.costate.linalg.ArrowQr.Image;
import org.jspecify.annotations.Nullable;

/** The errors of functions of the unknowns, from their gradients and the estimate's covariance. */
public final class DeltaMethod {
  /** Along a flat direction, a gradient's terms cancel to this share through rounding alone. */
  private static final double CANCELLED = 1e-5;

  /** A remainder up to this share is harmless too, if it is this small beside the error. */
  private static final double NEARLY_CANCELLED = 1e-3;

  private static final double SHARE_OF_ERROR = 0.01;

  /** A change by this share of a value is the solver's own error. */
  private static final double NOISE = 1e-11;

  /** How far an undetermined unknown is moved, as a share of its size, to leave a special point. */
  private static final double STEP_ASIDE = 0.2;

  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  /** A standard error, and how many of it to either side make a 95 % interval. */
  public record Spread(double error, double quantile) {}

  private final Problem problem;
  private final double[] point;
  private final FisherInformation fisher;
  private final Covariance covariance;
  private final Identifiability identifiability;
  private final @Nullable SandwichErrors sandwich;

  DeltaMethod(
      Problem problem,
      double[] point,
      FisherInformation fisher,
      Covariance covariance,
      Identifiability identifiability,
      @Nullable SandwichErrors sandwich) {
    this.problem = problem;
    this.point = point;
    this.fisher = fisher;
    this.covariance = covariance;
    this.identifiability = identifiability;
    this.sandwich = sandwich;
  }

  public double[] point() {
    return point;
  }

  /**
   * The spread of a function of one experiment's unknowns; empty if it changes along a direction in
   * which the loss is flat.
   */
  public Optional<Spread> spread(int experiment, int[] unknowns, double value, double[] slopes) {
    Image image = covariance.root().image(experiment, unknowns, slopes);
    double error = covariance.standardError(image);
    double terms = 0;
    for (int k = 0; k < slopes.length; k++) {
      terms += Math.abs(slopes[k]) * fisher.sizes()[unknowns[k]];
    }
    double allowed =
        NOISE * Math.abs(value)
            + Math.max(
                Math.max(CANCELLED, fisher.tolerance()) * terms,
                Math.min(NEARLY_CANCELLED * terms, SHARE_OF_ERROR * error));
    boolean determined =
        Double.isFinite(error + terms)
            && image.drifts().stream()
                .allMatch(
                    drift ->
                        Math.abs(drift.change()) * fisher.sizes()[drift.variable()] <= allowed);
    return determined ? Optional.of(new Spread(error, covariance.quantile())) : Optional.empty();
  }

  /** The same by the {@link SandwichErrors}, where the fit has them. */
  public Optional<Spread> robustSpread(int experiment, int[] unknowns, double[] slopes) {
    return Optional.ofNullable(sandwich)
        .flatMap(errors -> errors.spread(covariance.root().image(experiment, unknowns, slopes)));
  }

  /**
   * The method at a point where the undetermined unknowns are a little different; empty if there
   * are none, or it cannot be had there. At a = b, a·b is stationary along the flat direction of a
   * + b, and only another point shows that the data do not determine it.
   */
  public Optional<DeltaMethod> aside(Objective objective, Runnable watchdog) {
    double[] moved = point.clone();
    for (int i = 0; i < moved.length; i++) {
      if (identifiability.isFlat(i)) {
        Unknown unknown = problem.unknowns().get(i);
        double size = point[i] == 0 ? fisher.sizes()[i] : Math.abs(point[i]);
        double step = STEP_ASIDE * size * (0.25 + (i + 1) * GOLDEN_RATIO % 1);
        moved[i] =
            point[i] + step <= unknown.max()
                ? point[i] + step
                : Math.max(unknown.min(), point[i] - step);
      }
    }
    if (Arrays.equals(moved, point)) {
      return Optional.empty();
    }
    try {
      FisherInformation there = FisherInformation.at(problem, moved, objective, watchdog);
      Covariance other = Covariance.of(problem, moved, there, objective, watchdog);
      return Optional.of(new DeltaMethod(problem, moved, there, other, identifiability, null));
    } catch (NoUncertainty none) {
      return Optional.empty();
    }
  }

  /**
   * The two points of the 95 % region at which an unknown is least and greatest, cut at the bounds.
   * One without an error is instead moved alone, and only if the data do not feel it.
   *
   * @param unknowns those that move with it
   */
  public List<double[]> extremes(int unknown, int[] unknowns) {
    double[] shift = new double[point.length];
    if (identifiability.error(unknown) > 0) {
      Image own = covariance.root().image(unknown);
      double factor = covariance.quantile() * Math.sqrt(covariance.dispersion()) / own.length();
      for (int i : unknowns) {
        shift[i] = fisher.sizes()[i] == 0 ? 0 : factor * own.dot(covariance.root().image(i));
      }
    } else if (fisher.sizes()[unknown] > 0 && identifiability.hasNoEffect(unknown)) {
      shift[unknown] = fisher.sizes()[unknown] / 2;
    } else {
      return List.of();
    }
    return List.of(shifted(shift, -1), shifted(shift, 1));
  }

  private double[] shifted(double[] shift, int sign) {
    double[] moved = point.clone();
    for (int i = 0; i < moved.length; i++) {
      if (shift[i] != 0) {
        Unknown unknown = problem.unknowns().get(i);
        Scale scale = unknown.scale();
        double value =
            scale.toLinear(scale.fromLinear(point[i]) + sign * shift[i] / scale.slopeAt(point[i]));
        moved[i] = Math.max(unknown.min(), Math.min(unknown.max(), value));
      }
    }
    return moved;
  }

  /** Whether an unknown moves along a direction in which the loss is flat. */
  public boolean isFlat(int unknown) {
    return identifiability.isFlat(unknown);
  }
}
