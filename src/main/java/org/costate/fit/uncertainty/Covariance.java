package org.costate.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.Prior;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.fit.residuals.NoiseUnknowns;
import org.costate.gradient.Objective;
import org.costate.linalg.ArrowQr;
import org.costate.linalg.RootTerm;
import org.costate.loss.Loss;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The covariance of an estimate, dispersion·H⁻¹.
 *
 * @param root of H, priors included
 * @param dispersion the loss divided by this is a negative log-likelihood: 1 under a likelihood,
 *     and twice the residual variance under the squared loss
 * @param quantile the standard errors to either side that make a 95 % interval
 * @param threshold the deviance at the ends of such an interval
 * @param observations single values, not rows
 */
record Covariance(
    ArrowQr root, double dispersion, double quantile, double threshold, int observations) {
  private static final double NORMAL_QUANTILE = 1.959963984540054;

  /** Differences cost two gradients for each unknown. */
  private static final int MOST_DIFFERENCED = 100;

  /** Refuses a problem whose loss does not stand for independent readings with known noise. */
  static void requireMeaning(Problem problem) throws NoUncertainty {
    for (Problem.Series experiment : problem.experiments()) {
      Loss loss = experiment.target().loss();
      String reason =
          switch (experiment.target().kind()) {
            case POINTS -> "";
            case CONTINUOUS ->
                "A continuous measure has no count of independent readings from which errors"
                    + " could follow. Fit the rows as points to get them.";
            case MIXTURE ->
                "A mixture of measures weighs the data by choice and not by their noise, so errors"
                    + " have no meaning. Fit the rows as points to get them.";
            case UNCERTAIN, MARGINAL ->
                experiment.target().kind() == Target.Kind.MARGINAL && loss.isLikelihood()
                    ? ""
                    : "With uncertain times the loss is a likelihood only with \"marginal\": true"
                        + " and a loss such as gaussian. Use both to get errors.";
          };
      if (!reason.isEmpty()) {
        throw new NoUncertainty(reason);
      }
      if (!loss.isSquared() && !loss.isLikelihood()) {
        throw new NoUncertainty(
            "The loss is neither squared throughout nor a likelihood throughout, so it gives no"
                + " noise level. For errors that resist outliers, use the laplace loss.");
      }
    }
  }

  static Covariance of(
      Problem problem,
      double[] point,
      FisherInformation fisher,
      Objective objective,
      Runnable watchdog)
      throws NoUncertainty {
    requireMeaning(problem);
    int observations =
        problem.experiments().stream()
            .flatMap(experiment -> experiment.target().series().stream())
            .mapToInt(series -> series.rows().length)
            .sum();
    int freedom = observations - fisher.root().rank();
    boolean squared = isSquared(problem);
    if (squared && freedom < 1) {
      throw new NoUncertainty(
          ("The %d observations are all used up by the unknowns, so the residuals cannot show the"
                  + " noise. Add data, or state the noise with a gaussian loss and its sd.")
              .formatted(observations));
    }
    double dispersion = squared ? 2 * fisher.loss() / freedom : 1;
    double[] priorRoots = new double[point.length];
    for (int i = 0; i < point.length; i++) {
      Prior prior = problem.unknowns().get(i).prior();
      double curvature = prior == null ? 0 : dispersion * prior.curvature(point[i]);
      priorRoots[i] = Double.isFinite(curvature) ? Math.sqrt(curvature) : 0;
    }
    boolean marginal =
        problem.experiments().stream().anyMatch(e -> e.target().kind() == Target.Kind.MARGINAL);
    List<RootTerm> parts =
        marginal ? differenced(problem, point, fisher, objective) : fisher.parts();
    ArrowQr root =
        marginal || Arrays.stream(priorRoots).anyMatch(value -> value > 0)
            ? new ArrowQr(parts, priorRoots, fisher.sizes(), fisher.tolerance(), watchdog)
            : fisher.root();
    if (squared) {
      double quantile = student(freedom);
      return new Covariance(root, dispersion, quantile, quantile * quantile, observations);
    }
    int levels =
        (int) NoiseUnknowns.of(problem).stream().filter(i -> !fisher.root().hasNoEffect(i)).count();
    // A reading beyond a limit says little of the noise.
    int telling = observations - beyondLimits(problem);
    telling = telling - fisher.root().rank() + levels < 1 ? observations : telling;
    int left = telling - fisher.root().rank() + levels;
    if (levels == 0 || left < 1) {
      return new Covariance(
          root, 1, NORMAL_QUANTILE, NORMAL_QUANTILE * NORMAL_QUANTILE, observations);
    }
    // A fitted noise level is uncertain, and low by the share that the curves have absorbed. These
    // are exact for a linear model with normal noise, where they equal the squared loss's.
    double ratio = student(left) * student(left) / left;
    return new Covariance(
        root, 1, Math.sqrt(telling * ratio), telling * Math.log1p(ratio), observations);
  }

  private static int beyondLimits(Problem problem) {
    return (int)
        problem.experiments().stream()
            .flatMap(experiment -> experiment.target().series().stream())
            .flatMap(series -> Arrays.stream(series.ranges()))
            .filter(range -> range != null && Double.isInfinite(range.upper() - range.lower()))
            .count();
  }

  private static double student(int freedom) {
    return new TDistribution(freedom, 1e-12).inverseCumulativeProbability(0.975);
  }

  static boolean isSquared(Problem problem) {
    return problem.experiments().get(0).target().loss().isSquared();
  }

  double standardError(ArrowQr.Image image) {
    return Math.sqrt(dispersion) * image.length();
  }

  /**
   * The observed information, from differences of exact gradients. The Fisher information of
   * readings at known times would overstate what readings at uncertain times tell.
   */
  private static List<RootTerm> differenced(
      Problem problem, double[] point, FisherInformation fisher, Objective objective)
      throws NoUncertainty {
    int n = point.length;
    NoUncertainty none =
        new NoUncertainty(
            "With uncertain times, errors need at most %d unknowns, each determined by the data."
                .formatted(MOST_DIFFERENCED));
    if (n > MOST_DIFFERENCED || fisher.root().rank() < n) {
      throw none;
    }
    RealMatrix hessian = MatrixUtils.createRealMatrix(n, n);
    try {
      for (int i = 0; i < n; i++) {
        Unknown unknown = problem.unknowns().get(i);
        double step = Math.min(1e-3 * fisher.sizes()[i], 0.02 / fisher.root().strength(i));
        double[] above = point.clone();
        double[] below = point.clone();
        above[i] = Math.min(unknown.max(), point[i] + step);
        below[i] = Math.max(unknown.min(), point[i] - step);
        double[] slopeAbove = new double[n];
        double[] slopeBelow = new double[n];
        objective.gradient(above, slopeAbove);
        objective.gradient(below, slopeBelow);
        for (int k = 0; k < n; k++) {
          double half = (slopeAbove[k] - slopeBelow[k]) / (above[i] - below[i]) / 2;
          hessian.addToEntry(i, k, half);
          hessian.addToEntry(k, i, half);
        }
      }
      double[][] root = new CholeskyDecomposition(hessian, 1e-12, 0).getLT().getData();
      RootTerm all = new RootTerm(IntStream.range(0, n).toArray(), root);
      // Every unknown then counts as shared, and each experiment keeps its place.
      List<RootTerm> parts = new ArrayList<>();
      fisher.parts().forEach(part -> parts.add(new RootTerm(part.variables(), new double[0][])));
      parts.addAll(List.of(all, new RootTerm(all.variables(), new double[0][])));
      return parts;
    } catch (SolveFailure | MathIllegalArgumentException e) {
      throw none;
    }
  }
}
