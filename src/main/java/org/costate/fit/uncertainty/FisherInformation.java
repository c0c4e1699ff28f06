package org.costate.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Tolerances;
import org.costate.gradient.Information;
import org.costate.gradient.Objective;
import org.costate.linalg.ArrowQr;
import org.costate.linalg.RootTerm;
import org.costate.ode.SolveFailure;

/**
 * The loss's curvature at an estimate, without normalisation.
 *
 * @param loss the loss there, without priors
 * @param sizes the size of each unknown, or 0 for one whose bounds meet
 * @param tolerance how nearly parallel two effects can be before they count as one
 * @param root of the data's curvature alone
 */
record FisherInformation(
    double loss, List<RootTerm> parts, double[] sizes, double tolerance, ArrowQr root) {
  /** The multiplications that the factorisation may take: about ten seconds. */
  private static final double MOST_WORK = 1e10;

  /** States times unknowns, past which the sensitivities take too much memory. */
  private static final long MOST_SENSITIVITIES = 500_000;

  /** Up to this many, the tightest tolerance is cheap enough. */
  private static final long FEW_SENSITIVITIES = 2000;

  /** Costs one solve with forward sensitivities. */
  static FisherInformation at(
      Problem problem, double[] point, Objective objective, Runnable watchdog)
      throws NoUncertainty {
    if (!problem.experiments().stream().allMatch(e -> e.target().loss().hasCurvature())) {
      throw new NoUncertainty(
          "The loss is an expression, so nothing says what noise it stands for. Use a named loss,"
              + " such as squared or gaussian.");
    }
    List<int[]> used =
        IntStream.range(0, problem.experiments().size()).mapToObj(objective::unknownsOf).toList();
    long sensitivities =
        (long) problem.experiments().get(0).setup().equations().rates().size()
            * used.stream().mapToInt(unknowns -> unknowns.length).max().orElse(0);
    if (sensitivities > MOST_SENSITIVITIES || ArrowQr.work(used, point.length) > MOST_WORK) {
      throw new NoUncertainty(
          "Too many unknowns act together for their errors to be worked out. Fix some of them.");
    }
    Tolerances tolerances = Tolerances.of(problem);
    String failure = "";
    for (double rtol : tolerances.tightestFirst()) {
      if (sensitivities > FEW_SENSITIVITIES && rtol < tolerances.steady()) {
        continue;
      }
      try {
        objective.setTolerance(rtol);
        List<Information> shares = new ArrayList<>();
        double loss = objective.linearize(point, new double[point.length], shares);
        List<RootTerm> parts =
            shares.stream().map(share -> new RootTerm(share.unknowns(), share.root())).toList();
        if (!parts.stream().allMatch(FisherInformation::isFinite)) {
          throw new NoUncertainty("The curvature of the loss is not finite at the estimate.");
        }
        double[] sizes = sizes(problem, point);
        double tolerance = Math.min(1e-4, Math.max(1e-7, 100 * rtol));
        ArrowQr root = new ArrowQr(parts, new double[point.length], sizes, tolerance, watchdog);
        return new FisherInformation(loss, parts, sizes, tolerance, root);
      } catch (SolveFailure e) {
        failure = e.getMessage();
      }
    }
    throw new NoUncertainty("The sensitivities could not be solved at the estimate. " + failure);
  }

  private static boolean isFinite(RootTerm part) {
    return Arrays.stream(part.root()).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }

  private static double[] sizes(Problem problem, double[] point) {
    double[] sizes = new double[point.length];
    for (int i = 0; i < sizes.length; i++) {
      Unknown unknown = problem.unknowns().get(i);
      // A linear unknown may pass through 0, where its own size says nothing.
      double floor = unknown.scale() == Scale.LINEAR ? unknown.typicalSize() : Double.MIN_NORMAL;
      sizes[i] = unknown.min() == unknown.max() ? 0 : Math.max(Math.abs(point[i]), floor);
    }
    return sizes;
  }
}
