package org.costate.optimize;

/**
 * A projected quasi-Newton descent with a line search. Short steps may mean a minimum or only a
 * poor {@link InverseHessian}. So when a run of steps peters out, a new run from a reset matrix has
 * to confirm that the point is a minimum.
 */
final class LineDescent extends Descent {
  /** The relative length of the first step of a run. */
  private static final double FIRST_STEP = 0.1;

  /** A variable this near a bound that it is pushed against goes straight to it. */
  private static final double TOUCHING = 1e-7;

  private static final double ROUNDING = 1e-15;

  private final InverseHessian memory;
  private final boolean followsKinks;
  private final LineSearch search = new LineSearch(this);
  private final Stagnation stagnation;
  private final double[] sizes;
  private final boolean[] held;
  private final double[] direction;
  private final double[] moved;
  private final double[] turn;
  private final double[] runStart;
  private double runStartValue;
  private boolean runIsNew;
  private boolean runIsCheck;

  /**
   * {@link LineSearch#distance} for the first step of this run. Once no step gains, it is tiny at a
   * smooth minimum but not at a kink, which tells the two apart.
   */
  private double runStartDistance;

  private LineSearch.Result lastSearch = LineSearch.Result.LOWER;

  LineDescent(Cost cost, Space space, InverseHessian memory) {
    super(cost, space);
    this.memory = memory;
    followsKinks = memory instanceof DenseBfgs;
    stagnation = new Stagnation(20 + (followsKinks ? 2 * n : 30));
    sizes = new double[n];
    held = new boolean[n];
    direction = new double[n];
    moved = new double[n];
    turn = new double[n];
    runStart = new double[n];
  }

  @Override
  void forget() {
    runIsNew = true;
  }

  @Override
  void resume() {
    stagnation.reset(value);
    runIsCheck = false;
  }

  @Override
  public Verdict step(double tolerance) {
    double magnitude = cost.magnitude(value);
    double steepest = survey();
    if (steepest <= Stagnation.negligible(tolerance, magnitude)) {
      return confirm(Verdict.SMALL_GRADIENT);
    }
    if (!stagnation.isReached(value, tolerance, magnitude) && advance(tolerance, steepest)) {
      return Verdict.MOVED;
    }
    while (!runIsCheck || hasRunGained(tolerance, magnitude)) {
      System.arraycopy(x, 0, runStart, 0, n);
      runStartValue = value;
      runIsNew = true;
      runIsCheck = true;
      stagnation.reset(value);
      if (advance(tolerance, steepest)) {
        return Verdict.MOVED;
      }
    }
    return judge(tolerance);
  }

  /** Finds the sizes and the held variables, and returns the scaled gradient of the others. */
  private double survey() {
    double steepest = 0;
    for (int i = 0; i < n; i++) {
      sizes[i] = size(i);
      held[i] = Math.abs(boundAhead(i) - x[i]) <= TOUCHING * sizes[i];
      double change = Math.abs(gradient[i]) * sizes[i];
      if (change > steepest && !isHeld(i)) {
        steepest = change;
      }
    }
    return steepest;
  }

  private double boundAhead(int i) {
    return gradient[i] > 0 ? space.lower()[i] : space.upper()[i];
  }

  /**
   * Moves to a lower point, or returns false. A search that crosses a kink without finding one
   * still updates the matrix, and with a full memory the new direction is tried.
   */
  private boolean advance(double tolerance, double steepest) {
    double shortest = Math.max(1e-2 * tolerance, ROUNDING);
    for (int attempt = 0; attempt <= (followsKinks ? 2 * n : 0); attempt++) {
      boolean first = runIsNew;
      if (first) {
        memory.reset(sizes, FIRST_STEP / steepest);
        runIsNew = false;
      }
      double length = aim();
      if (!(length > (followsKinks && !first ? shortest : 0)) || Double.isInfinite(length)) {
        return false;
      }
      lastSearch = search.along(direction, length, shortest);
      if (first) {
        runStartDistance = search.distance();
      }
      if (lastSearch != LineSearch.Result.LOWER && lastSearch != LineSearch.Result.TURNED) {
        return false;
      }
      learn();
      if (lastSearch == LineSearch.Result.LOWER) {
        acceptTrial();
        return true;
      }
    }
    return false;
  }

  /** Sets the direction and returns its relative length. */
  private double aim() {
    memory.direction(gradient, held, sizes, direction);
    for (int i = 0; i < n; i++) {
      if (held[i]) {
        direction[i] = boundAhead(i) - x[i];
      } else if (x[i] == (direction[i] < 0 ? space.lower()[i] : space.upper()[i])) {
        direction[i] = 0;
      }
    }
    return length(direction);
  }

  private void learn() {
    double product = 0;
    double slope = 0;
    for (int i = 0; i < n; i++) {
      moved[i] = trial[i] - x[i];
      turn[i] = trialGradient[i] - gradient[i];
      product += moved[i] * turn[i];
      slope += moved[i] * gradient[i];
    }
    if (product > -1e-8 * slope && Double.isFinite(product)) {
      memory.learn(moved, turn, sizes);
    }
  }

  private boolean hasRunGained(double tolerance, double magnitude) {
    for (int i = 0; i < n; i++) {
      moved[i] = x[i] - runStart[i];
    }
    return runStartValue - value > Stagnation.negligible(tolerance, magnitude)
        && length(moved) > Math.max(ROUNDING, (followsKinks ? 1 : 1e-2) * tolerance);
  }

  private Verdict judge(double tolerance) {
    if (lastSearch == LineSearch.Result.BLOCKED) {
      return Verdict.BLOCKED;
    }
    if (runStartDistance <= 100 * Math.max(tolerance, cost.accuracy())) {
      return confirm(Verdict.NOISE_FLOOR);
    }
    return followsKinks && lastSearch != LineSearch.Result.JUMPED
        ? confirm(Verdict.CORNER)
        : Verdict.STUCK;
  }

  private Verdict confirm(Verdict claim) {
    Verdict verdict = probe(claim, slopeless());
    if (verdict == Verdict.MOVED) {
      acceptTrial();
      forget();
      resume();
    }
    return verdict;
  }
}
