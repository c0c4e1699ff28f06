package org.costate.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Radau IIA with six stages: L-stable, of order 11, with its collocation polynomial as dense
 * output.
 *
 * <p>The error estimate is the polynomial's defect between two nodes. The usual embedded estimate
 * sees only the nodes, and lets the output between them go wrong for stiff components.
 */
final class Radau implements Stepper {
  static final int STAGES = 6;
  static final RadauTableau TABLEAU = new RadauTableau(STAGES);

  /** The row of a step that holds the state at which the Jacobian was taken. */
  private static final int LINEARISED = STAGES + 1;

  static final StepperType TYPE =
      new StepperType(
          true,
          STAGES,
          LINEARISED + 1,
          settings -> true,
          (system, floors) -> system.sparsity().map(pattern -> new Radau(system, pattern, floors)));

  /** The share of a step at which the defect is taken: between the two middle nodes. */
  private static final double CHECKED = (TABLEAU.nodes[2] + TABLEAU.nodes[3]) / 2;

  private static final int MAX_ITERATIONS = 14;
  private static final int MAX_ADJOINT_ITERATIONS = 200;

  /** An error estimate that makes the next try about 0.4 times as long. */
  private static final double NO_CONVERGENCE = 1e5;

  /** An iteration whose corrections shrink by less than this has stopped contracting. */
  private static final double STALLED_RATE = 0.8;

  /** The share of the allowed error that rounding may take up. */
  private static final double MOST_NOISE = 0.5;

  /** The relative rounding error of a rate's terms: a few units in the last place. */
  private static final double ROUNDING = 8 * Math.ulp(1.0);

  /** The change to the eigenbasis of A⁻¹ and back costs the increments about three digits. */
  private static final double BASIS_ROUNDING = 1e3 * Math.ulp(1.0);

  private final OdeSystem system;
  private final Sparsity sparsity;
  private final int size;
  private final StageSolver solver;
  private final double[] jacobian;
  private final double[][] stageStates;
  private final double[][] forcing;
  private final double[][] shifted = new double[STAGES][];
  private final double[][] extrapolation = new double[STAGES][STAGES];
  private final double[] floors;
  private final double[] weights;
  private final double[] checkedState;
  private final double[] work;
  private final double[] defect;
  private double lastLength;
  private int iterations;
  private double rtol;

  /**
   * The share of the allowed error that an iteration may leave: less where more steps add it up.
   */
  private double iterationError;

  Radau(OdeSystem system, Sparsity sparsity, double[] floors) {
    this.floors = floors;
    this.system = system;
    this.sparsity = sparsity;
    size = system.size();
    solver = new StageSolver(TABLEAU, sparsity);
    jacobian = new double[sparsity.entries()];
    stageStates = new double[STAGES][size];
    forcing = new double[STAGES][size];
    weights = new double[size];
    checkedState = new double[size];
    work = new double[size];
    defect = new double[size];
  }

  @Override
  public StepperType type() {
    return TYPE;
  }

  @Override
  public void restart() {
    lastLength = 0;
  }

  @Override
  public void accepted(Step step) {
    lastLength = step.length;
  }

  @Override
  public int errorOrder() {
    return STAGES + 1;
  }

  /** A slow iteration is a sign that a longer step would not converge. */
  @Override
  public double stiffness(Step step) {
    return 0;
  }

  @Override
  public double maxGrowth() {
    return iterations > 9 ? 1 : iterations > 6 ? 1.5 : 4;
  }

  @Override
  public double attempt(Step step, Track[] tracks, int count, boolean denseTangents, double limit) {
    if (rtol != tracks[0].relative) {
      rtol = tracks[0].relative;
      iterationError = Math.min(0.05, 0.5 * Math.pow(rtol, 0.2));
    }
    iterations = 0;
    prepareExtrapolation(step.length);
    double worst = 0;
    for (int k = 0; k < count && worst <= limit; k++) {
      worst = Math.max(worst, advance(step, tracks[k]));
    }
    if (!(worst < NO_CONVERGENCE)) {
      restart();
    }
    return worst;
  }

  /** The first guess continues the last step's polynomial. */
  private void prepareExtrapolation(double length) {
    for (int j = 0; j < STAGES; j++) {
      double fraction = lastLength == 0 ? 1 : 1 + TABLEAU.nodes[j] * length / lastLength;
      double power = 1;
      for (int k = 0; k < STAGES; k++) {
        power *= fraction;
        extrapolation[j][k] = power - 1;
      }
    }
  }

  private double advance(Step step, Track track) {
    double[][] z = solver.increments;
    if (lastLength == 0) {
      for (double[] row : z) {
        Arrays.fill(row, 0);
      }
    } else {
      StageSolver.mix(extrapolation, withoutConstant(track.accepted), z, 0);
    }
    if (track.direction == Track.STATE) {
      for (int i = 0; i < size; i++) {
        step.rows[LINEARISED][i] = track.now[i] + z[2][i];
      }
      linearise(step);
    }
    double failure = solveStages(step, track);
    if (failure != 0) {
      return failure;
    }
    for (int i = 0; i < size; i++) {
      track.next[i] = track.now[i] + z[STAGES - 1][i];
      track.trial[0][i] = track.now[i];
    }
    StageSolver.mix(TABLEAU.toPolynomial, z, track.trial, 1);
    if (track.direction == Track.STATE) {
      for (int k = 0; k <= STAGES; k++) {
        System.arraycopy(track.trial[k], 0, step.rows[k], 0, size);
      }
      for (int j = 0; j < STAGES; j++) {
        sum(track.now, z[j], stageStates[j]);
      }
    }
    return error(step, track);
  }

  private double[][] withoutConstant(double[][] coefficients) {
    System.arraycopy(coefficients, 1, shifted, 0, STAGES);
    return shifted;
  }

  private void linearise(Step step) {
    system.jacobian(step.start + TABLEAU.nodes[2] * step.length, step.rows[LINEARISED], jacobian);
    solver.factor(jacobian, step.length);
  }

  /** Returns 0, or the error estimate with which to reject the step. */
  private double solveStages(Step step, Track track) {
    solver.begin(false);
    double last = Double.POSITIVE_INFINITY;
    for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
      for (int j = 0; j < STAGES; j++) {
        sum(track.now, solver.increments[j], work);
        track.evaluate(
            system,
            step.start + TABLEAU.nodes[j] * step.length,
            stageStates[j],
            work,
            solver.rates[j]);
      }
      if (iteration <= 2) {
        weigh(track, work);
      }
      double change = solver.improve(false, weights);
      iterations = Math.max(iterations, iteration);
      if (!Double.isFinite(change)) {
        return Double.NaN;
      }
      // The weights change after the first iteration, and a rate needs two with the same weights.
      double rate = iteration <= 2 ? Math.max(0.5, change / last) : change / last;
      if (change < 0.2 * iterationError
          || (iteration > 1 && rate < 1 && change * rate < iterationError * (1 - rate))) {
        return 0;
      }
      if (iteration > 2 && rate > STALLED_RATE) {
        return change < MOST_NOISE && change < roundingNoise(track) ? 0 : NO_CONVERGENCE;
      }
      last = change;
    }
    return NO_CONVERGENCE;
  }

  /**
   * The weighted size of the corrections that rounding causes by itself. An iteration that stalls
   * there has converged; one that stalls above it may be far from the solution.
   */
  private double roundingNoise(Track track) {
    double ofBasis = 0;
    for (int i = 0; i < size; i++) {
      double terms = 0;
      for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
        terms += Math.abs(jacobian[e] * track.now[sparsity.columns[e]]);
      }
      defect[i] = ROUNDING * terms;
      ofBasis = Math.hypot(ofBasis, BASIS_ROUNDING * solver.increments[STAGES - 1][i] * weights[i]);
    }
    return ofBasis + Math.sqrt(solver.filteredSquares(defect, weights));
  }

  private void weigh(Track track, double[] end) {
    for (int i = 0; i < size; i++) {
      weights[i] = 1 / track.allowed(i, track.now[i], end[i]);
    }
  }

  private double error(Step step, Track track) {
    double[][] c = track.trial;
    double[] value = track.direction == Track.STATE ? checkedState : work;
    Step.evaluate(c, STAGES, CHECKED, value);
    track.evaluate(system, step.start + CHECKED * step.length, checkedState, value, defect);
    double perTime = 1 / step.length;
    for (int i = 0; i < size; i++) {
      double slope = 0;
      for (int k = STAGES; k > 0; k--) {
        slope = slope * CHECKED + k * c[k][i];
      }
      defect[i] -= slope * perTime;
    }
    weigh(track, track.next);
    return solver.filteredSquares(defect, weights);
  }

  private void sum(double[] a, double[] b, double[] out) {
    for (int i = 0; i < size; i++) {
      out[i] = a[i] + b[i];
    }
  }

  /** Solves (A⁻ᵀ/h)·μ − Jᵀμ = ∂L/∂Z for the multipliers μ of the stage equations. */
  @Override
  public void reverse(Step step, double[] adjoint, double @Nullable [][] cotangents) {
    for (int j = 0; j < STAGES; j++) {
      Step.evaluate(step.rows, STAGES, TABLEAU.nodes[j], stageStates[j]);
      Arrays.fill(forcing[j], 0);
      Arrays.fill(solver.increments[j], 0);
    }
    if (cotangents != null) {
      StageSolver.mix(TABLEAU.fromPolynomial, withoutConstant(cotangents), forcing, 0);
    }
    sum(forcing[STAGES - 1], adjoint, forcing[STAGES - 1]);
    linearise(step);
    solveMultipliers(step);
    // Σ Jᵀμ is taken from the equations, as a stiff J would magnify what the iteration left.
    for (int j = 0; j < STAGES; j++) {
      double[] multiplier = solver.increments[j];
      system.reverse(
          step.start + TABLEAU.nodes[j] * step.length, stageStates[j], multiplier, work, true);
      double share = TABLEAU.inverseRowSums[j] / step.length;
      for (int i = 0; i < size; i++) {
        adjoint[i] += share * multiplier[i] - forcing[j][i];
      }
    }
    if (cotangents != null) {
      sum(adjoint, cotangents[0], adjoint);
    }
  }

  private void solveMultipliers(Step step) {
    // A multiplier matters in proportion to the size of its state.
    for (int i = 0; i < size; i++) {
      weights[i] = Math.abs(stageStates[0][i]) + Math.abs(stageStates[STAGES - 1][i]) + floors[i];
    }
    solver.begin(true);
    for (int j = 0; j < STAGES; j++) {
      System.arraycopy(forcing[j], 0, solver.rates[j], 0, size);
    }
    double last = solver.improve(true, weights);
    double wanted = Math.max(0.3 * rtol, 1e-13) * last;
    for (int iteration = 1; last > 0; iteration++) {
      for (int j = 0; j < STAGES; j++) {
        system.reverse(
            step.start + TABLEAU.nodes[j] * step.length,
            stageStates[j],
            solver.increments[j],
            work,
            false);
        sum(work, forcing[j], solver.rates[j]);
      }
      double change = solver.improve(true, weights);
      double rate = change / last;
      boolean stalls = iteration > 3 && rate > 0.9;
      if (change < wanted
          || (iteration > 1 && change * rate < wanted * (1 - rate))
          || (stalls && change < 100 * wanted)) {
        return;
      }
      if (iteration == MAX_ADJOINT_ITERATIONS || !Double.isFinite(change)) {
        throw new Failures(system).adjointDiverged(step.start);
      }
      last = change;
    }
  }
}
