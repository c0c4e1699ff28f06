package org.costate.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Shapes;
import org.costate.fit.Uncertainty;
import org.costate.fit.Unknown;
import org.costate.linalg.ArrowQr;
import org.costate.linalg.ArrowQr.Drift;
import org.costate.linalg.ArrowQr.Image;
import org.jspecify.annotations.Nullable;

/** Which unknowns the data determine, and how closely. */
public final class Identifiability {
  /** The matrix grows with the square of this, and a larger one cannot be read. */
  private static final int MOST_CORRELATED = 100;

  // An error this many times the unknown's size is no longer worth the name.
  private static final double HOPELESS = 100;
  private static final double HOPELESS_ON_LOG_SCALE = 10;

  private final Problem problem;
  private final double[] point;
  private final double[] sizes;
  private final ArrowQr root;
  private final double[] errors;

  /** Whether each unknown moves along a direction in which the loss is flat. */
  private final boolean[] flat;

  /** Whether its error, though finite, is too large to mean anything. */
  private final boolean[] vague;

  /** A union–find forest of the unknowns that trade off. */
  private final int[] partners;

  /** Without a covariance there are no errors, but exact trade-offs are still found. */
  Identifiability(
      Problem problem,
      double[] point,
      FisherInformation fisher,
      @Nullable Covariance covariance,
      Runnable watchdog) {
    this.problem = problem;
    this.point = point;
    this.sizes = fisher.sizes();
    this.root = covariance == null ? fisher.root() : covariance.root();
    errors = new double[point.length];
    flat = new boolean[point.length];
    vague = new boolean[point.length];
    partners = IntStream.range(0, point.length).toArray();
    Arrays.fill(errors, Double.NaN);
    for (int i : where(unknown -> sizes[unknown] > 0)) {
      watchdog.run();
      Image image = root.image(i);
      for (Drift drift : image.drifts()) {
        if (takesPart(i, drift)) {
          flat[i] = true;
          partners[leader(i)] = leader(drift.variable());
        }
      }
      if (covariance != null && !flat[i]) {
        double error = covariance.standardError(image);
        Unknown unknown = problem.unknowns().get(i);
        double most = unknown.scale() == Scale.LINEAR ? HOPELESS : HOPELESS_ON_LOG_SCALE;
        vague[i] = !(error <= most * sizes[i]);
        errors[i] = vague[i] ? Double.NaN : error;
      }
    }
    linkVague();
  }

  /** NaN where there is no error. */
  public double error(int unknown) {
    return errors[unknown];
  }

  List<String> unidentifiable() {
    return Arrays.stream(where(i -> flat[i] || vague[i])).mapToObj(this::name).toList();
  }

  /** In the shape of the estimates; null if no unknown has one. */
  @Nullable Map<String, Object> standardErrors() {
    int[] known = determined();
    return known.length == 0
        ? null
        : Shapes.nest(
            Arrays.stream(known).mapToObj(i -> problem.unknowns().get(i).path()).toList(),
            Arrays.stream(known).mapToObj(i -> errors[i]).toList());
  }

  /** Symmetric on each unknown's own scale, and cut at its bounds. */
  Map<String, Uncertainty.Interval> intervals(double quantile) {
    Map<String, Uncertainty.Interval> intervals = new LinkedHashMap<>();
    for (int i : determined()) {
      Unknown unknown = problem.unknowns().get(i);
      interval(unknown, point[i], quantile * errors[i])
          .ifPresent(interval -> intervals.put(name(i), interval));
    }
    return intervals;
  }

  /** The interval whose half-width would be {@code reach} on the linear scale, if it is finite. */
  static Optional<Uncertainty.Interval> interval(Unknown unknown, double value, double reach) {
    Scale scale = unknown.scale();
    double centre = scale.fromLinear(value);
    double half = reach / scale.slopeAt(value);
    double lower = Math.max(unknown.min(), Math.min(value, scale.toLinear(centre - half)));
    double upper = Math.min(unknown.max(), Math.max(value, scale.toLinear(centre + half)));
    return Double.isFinite(upper - lower)
        ? Optional.of(new Uncertainty.Interval(lower, upper))
        : Optional.empty();
  }

  /** Of the first unknowns that have an error, shared ones first. */
  Uncertainty.Correlations correlations() {
    List<Integer> chosen =
        Arrays.stream(determined())
            .boxed()
            .sorted(Comparator.comparing(i -> problem.unknowns().get(i).experiment() != null))
            .limit(MOST_CORRELATED)
            .toList();
    List<Image> images = chosen.stream().map(root::image).toList();
    double[][] matrix = new double[chosen.size()][chosen.size()];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][i] = 1;
      for (int k = 0; k < i; k++) {
        matrix[i][k] = correlation(images.get(i), images.get(k));
        matrix[k][i] = matrix[i][k];
      }
    }
    return new Uncertainty.Correlations(chosen.stream().map(this::name).toList(), matrix);
  }

  /** The unknowns that the data do not determine, in sets whose members trade off. */
  public List<List<Integer>> undeterminedSets() {
    Map<Integer, List<Integer>> sets = new LinkedHashMap<>();
    for (int i : where(unknown -> flat[unknown] || vague[unknown])) {
      sets.computeIfAbsent(leader(i), key -> new ArrayList<>()).add(i);
    }
    return List.copyOf(sets.values());
  }

  /** Whether it moves along a direction in which the loss is flat. */
  boolean isFlat(int unknown) {
    return flat[unknown];
  }

  public boolean hasNoEffect(int unknown) {
    return root.hasNoEffect(unknown);
  }

  /** The unknowns whose standard error is larger than they are. */
  public List<Integer> withLargeErrors() {
    return Arrays.stream(where(i -> errors[i] > sizes[i])).boxed().toList();
  }

  /**
   * Whether an unknown moves along a flat direction by more than the solver's error: either in its
   * effect on the data, or, if that effect is slight, in proportion to its size.
   */
  private boolean takesPart(int unknown, Drift drift) {
    int other = drift.variable();
    double inEffect = Math.abs(drift.change()) * root.strength(unknown) / root.strength(other);
    double inSize = Math.abs(drift.change()) * sizes[other] / sizes[unknown];
    return inEffect > 1e-4 || (inEffect > 1e-8 && inSize > 1e-2);
  }

  /** Unknowns whose huge errors go hand in hand trade off too, if not exactly. */
  private void linkVague() {
    int[] some = Arrays.stream(where(i -> vague[i])).limit(MOST_CORRELATED).toArray();
    List<Image> images = Arrays.stream(some).mapToObj(root::image).toList();
    for (int i = 0; i < some.length; i++) {
      for (int k = 0; k < i; k++) {
        if (Math.abs(correlation(images.get(i), images.get(k))) > 0.99) {
          partners[leader(some[i])] = leader(some[k]);
        }
      }
    }
  }

  private static double correlation(Image a, Image b) {
    double value = a.dot(b) / a.length() / b.length();
    return Double.isNaN(value) ? 0 : Math.max(-1, Math.min(1, value));
  }

  private int leader(int unknown) {
    int leader = unknown;
    while (partners[leader] != leader) {
      partners[leader] = partners[partners[leader]];
      leader = partners[leader];
    }
    return leader;
  }

  private int[] determined() {
    return where(i -> !Double.isNaN(errors[i]));
  }

  private int[] where(IntPredicate test) {
    return IntStream.range(0, point.length).filter(test).toArray();
  }

  private String name(int unknown) {
    return problem.unknowns().get(unknown).dottedName();
  }
}
