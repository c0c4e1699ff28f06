package org.costate.fit.outputs;

import java.util.Arrays;
import java.util.List;
import org.costate.fit.Problem;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.ProblemCost;
import org.costate.ode.SolveFailure;
import org.costate.optimize.Cost;
import org.costate.optimize.Curvature;
import org.costate.optimize.Space;
import org.jspecify.annotations.Nullable;

/**
 * A cost for Gauss–Newton that first sets the scale factors, offsets and noise levels of each point
 * it is given, in place. That solve also shows when a point is not worth its sensitivities.
 */
public final class ProjectedCost implements Cost {
  /** So many times the usual size leaves an unknown all but free of the trust region. */
  private static final double UNRESTRAINED = 30;

  private final Problem problem;
  private final ProblemCost cost;
  private final Coordinates coordinates;
  private final @Nullable OutputFit outputs;

  /** What the loss has beyond that of the {@link OutputFit}. */
  private double constant;

  private double ceiling = Double.POSITIVE_INFINITY;

  public ProjectedCost(Problem problem, ProblemCost cost, Coordinates coordinates) {
    this.problem = problem;
    this.cost = cost;
    this.coordinates = coordinates;
    outputs = OutputFit.of(problem).orElse(null);
  }

  private boolean sets(int unknown) {
    return outputs != null && outputs.sets(unknown);
  }

  /** Widens the sizes of the unknowns that it sets, and returns the same space. */
  public Space free(Space space) {
    for (int i = 0; i < space.dimension(); i++) {
      if (sets(i)) {
        space.smallest()[i] *= UNRESTRAINED;
        space.largest()[i] *= UNRESTRAINED;
      }
    }
    return space;
  }

  /** A point whose loss is no lower than this gets no gradient and no curvature. */
  public void setCeiling(double value) {
    ceiling = value;
  }

  @Override
  public double linearize(double[] x, double[] gradient, List<Curvature> curvature) {
    if (outputs == null) {
      return cost.linearize(x, gradient, curvature);
    }
    double projected = project(outputs, x);
    if (!(projected + constant < ceiling)) {
      Arrays.fill(gradient, 0);
      return projected + constant;
    }
    double value = cost.linearize(x, gradient, curvature);
    constant = Double.isFinite(value) ? value - projected : constant;
    return value;
  }

  private double project(OutputFit fit, double[] x) {
    double[] linear = coordinates.toLinear(x);
    try {
      cost.allowStop();
      double value =
          (fit.improve(cost.objective(), linear) + problem.priors(linear)) / problem.divisor();
      double[] moved = coordinates.fromLinear(linear);
      Arrays.setAll(x, i -> fit.sets(i) ? moved[i] : x[i]);
      return Double.isFinite(value) ? value : Double.POSITIVE_INFINITY;
    } catch (SolveFailure unsolved) {
      return Double.POSITIVE_INFINITY;
    }
  }

  @Override
  public double gradient(double[] x, double[] gradient) {
    return cost.gradient(x, gradient);
  }

  @Override
  public void allowStop() {
    cost.allowStop();
  }

  @Override
  public double accuracy() {
    return cost.accuracy();
  }

  @Override
  public double magnitude(double value) {
    return cost.magnitude(value);
  }
}
