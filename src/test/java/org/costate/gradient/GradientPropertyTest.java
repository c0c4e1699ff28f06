package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.gradient.SolverOptions.Differentiation;
import org.costate.measure.Posed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Set {@code costate.seeds} to a range such as {@code 0-2000} for a longer search. */
class GradientPropertyTest {
  private static final double RTOL = 1e-10;
  private static final long ROOMY = SolverOptions.DEFAULT.maxStoredBytes();
  private static final long CRAMPED = 16 << 10;

  static IntStream seeds() {
    String[] range = System.getProperty("costate.seeds", "100-200").split("-", -1);
    // Two rare draws: a switch in an observable on a moving clock, and a kink under a mixture.
    return IntStream.concat(
        IntStream.range(Integer.parseInt(range[0]), Integer.parseInt(range[1])),
        IntStream.of(96, 217));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void adjointForwardAndFiniteDifferenceGradientsAgree(int seed) {
    String json = new RandomRequest(seed).json();
    try {
      compare(Posed.problem(json), seed);
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError(
          "Seed " + seed + ": " + failure.getMessage() + "\n" + json.replace('\'', '"'), failure);
    }
  }

  static IntStream fewerSeeds() {
    return seeds().filter(seed -> seed % 5 < 2);
  }

  @ParameterizedTest
  @MethodSource("fewerSeeds")
  void gradientsAgreeWithDelayedInputs(int seed) {
    String json = new RandomDelays(seed).json();
    try {
      compare(Posed.problem(json), seed);
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError("Seed " + seed + ": " + failure.getMessage() + "\n" + json, failure);
    }
  }

  static IntStream halfTheSeeds() {
    return seeds().filter(seed -> seed % 4 < 2);
  }

  @ParameterizedTest
  @MethodSource("halfTheSeeds")
  void theyAgreeWithLimitsKindsAndFittedNoise(int seed) {
    String json = new RecordedDraws(new RandomRequest(seed).json(), seed).json();
    try {
      compare(Posed.problem(json), seed);
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError("Seed " + seed + ": " + failure.getMessage() + "\n" + json, failure);
    }
  }

  @ParameterizedTest
  @MethodSource("halfTheSeeds")
  void theyAgreeWithDosesAndSteadyRegimens(int seed) {
    String plain = new RandomRequest(seed).json();
    String json =
        new DoseDraws(seed % 3 == 0 ? new RecordedDraws(plain, seed).json() : plain, seed).json();
    try {
      compare(Posed.problem(json), seed);
      compareLoosely(Posed.problem(json));
    } catch (RuntimeException | AssertionError failure) {
      throw new AssertionError("Seed " + seed + ": " + failure.getMessage() + "\n" + json, failure);
    }
  }

  /** The multistep method, for the loss and for the sensitivities. */
  @ParameterizedTest
  @MethodSource("seeds")
  void looseSensitivitiesAgreeWithATightAdjoint(int seed) {
    compareLoosely(Posed.problem(new RandomRequest(seed).json()));
  }

  private static void compareLoosely(Problem problem) {
    double[] point = problem.guesses();
    double[] adjoint = new double[point.length];
    double[] forward = new double[point.length];
    double loss = objective(problem, Differentiation.ADJOINT, RTOL, ROOMY).gradient(point, adjoint);
    Objective loose = objective(problem, Differentiation.FORWARD, 1e-6, ROOMY);
    loose.allowMultistep();
    double size = Math.sqrt(Arrays.stream(adjoint).map(g -> g * g).sum());

    assertThat(loose.gradient(point, forward))
        .isCloseTo(loss, within(1e-4 * (Math.abs(loss) + size)));
    assertThat(loose.value(point)).isCloseTo(loss, within(1e-4 * (Math.abs(loss) + size)));
    assertThat(forward).containsExactly(adjoint, within(3e-4 * size));
  }

  private static void compare(Problem problem, int seed) {
    double[] point = problem.guesses();
    double[] adjoint = new double[point.length];
    double[] forward = new double[point.length];
    long memory = seed % 4 == 0 ? CRAMPED : ROOMY;
    double loss =
        objective(problem, Differentiation.ADJOINT, RTOL, memory).gradient(point, adjoint);
    Objective sensitivities = objective(problem, Differentiation.FORWARD, RTOL, ROOMY);
    double sameLoss =
        seed % 2 == 0 && problem.experiments().get(0).target().loss().hasCurvature()
            ? sensitivities.linearize(point, forward, new ArrayList<>())
            : sensitivities.gradient(point, forward);
    double size = Math.sqrt(Arrays.stream(forward).map(g -> g * g).sum());

    assertThat(sameLoss).as("loss").isCloseTo(loss, within(1e-7 * Math.abs(loss)));
    for (int i = 0; i < point.length; i++) {
      assertThat(adjoint[i])
          .as("adjoint against forward, " + problem.unknowns().get(i).dottedName())
          .isCloseTo(forward[i], within(1e-6 * size));
    }
    SplittableRandom random = new SplittableRandom(seed);
    double[] direction = random.doubles(point.length, -1, 1).toArray();
    double slope =
        IntStream.range(0, point.length).mapToDouble(i -> adjoint[i] * direction[i]).sum();
    Objective values = objective(problem, Differentiation.AUTO, 1e-12, ROOMY);
    assertThat(slope)
        .as("adjoint against differences")
        .isCloseTo(difference(values, point, direction, 1e-7 * size), within(2e-6 * size));
  }

  /** Central differences, with the step cut until two agree: an event may lie within the first. */
  private static double difference(
      Objective objective, double[] point, double[] direction, double agreement) {
    double last = Double.NaN;
    double best = Double.NaN;
    double smallestChange = Double.POSITIVE_INFINITY;
    for (double step = 1e-4; step > 1e-7 && smallestChange > agreement; step /= 4) {
      double estimate =
          (objective.value(moved(point, direction, step))
                  - objective.value(moved(point, direction, -step)))
              / (2 * step);
      if (Math.abs(estimate - last) < smallestChange) {
        smallestChange = Math.abs(estimate - last);
        best = estimate + (estimate - last) / 15;
      }
      last = estimate;
    }
    return best;
  }

  private static double[] moved(double[] point, double[] direction, double step) {
    return IntStream.range(0, point.length)
        .mapToDouble(i -> point[i] + step * direction[i])
        .toArray();
  }

  /** Every objective of a problem has the same draw of its random measures. */
  private static Objective objective(
      Problem problem, Differentiation way, double rtol, long memory) {
    SplittableRandom random = new SplittableRandom(1);
    List<Experiment> experiments =
        problem.experiments().stream()
            .map(one -> new Experiment(one.name(), one.setup(), one.target().draw(random)))
            .toList();
    return Objective.of(
        experiments,
        problem.unknowns().stream().mapToDouble(Unknown::typicalSize).toArray(),
        new SolverOptions(problem.solver().method(), way, rtol, null, 1_000_000, memory),
        Posed.NO_WATCHDOG);
  }
}
