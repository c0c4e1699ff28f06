package org.costate.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.differentiation.Gradient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DescentTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  enum Kind {
    STEEPEST(Descent::steepest),
    LBFGS(Descent::lbfgs),
    GAUSS_NEWTON(Descent::gaussNewton),
    ADAM((cost, space) -> Descent.adam(cost, space, 0.05, false));

    @SuppressWarnings("ImmutableEnumChecker") // A factory without state.
    private final BiFunction<Cost, Space, Descent> factory;

    Kind(BiFunction<Cost, Space, Descent> factory) {
      this.factory = factory;
    }
  }

  private record End(Verdict verdict, double[] point, double value) {}

  private static End run(Descent descent, double... start) {
    assertThat(descent.begin(start)).isTrue();
    Verdict verdict = Verdict.MOVED;
    for (int step = 0; step < 50_000 && verdict == Verdict.MOVED; step++) {
      verdict = descent.step(1e-8);
    }
    return new End(verdict, descent.point(), descent.value());
  }

  private static End run(Kind kind, Cost cost, double lower, double upper, double... start) {
    return run(kind.factory.apply(cost, Residuals.space(start, lower, upper)), start);
  }

  private static Residuals rosenbrock() {
    return Residuals.squared(
        x -> new Gradient[] {x[1].subtract(x[0].square()).multiply(10), x[0].subtract(1)});
  }

  @ParameterizedTest
  @EnumSource
  void followsRosenbrocksValleyToItsEnd(Kind kind) {
    End end = run(kind, rosenbrock(), -INFINITY, INFINITY, -1.2, 1);
    assertThat(end.point()).containsExactly(new double[] {1, 1}, within(1e-6));
    assertThat(end.verdict().converged()).as("%s", end.verdict()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void endsExactlyOnABoundThatHoldsIt(Kind kind) {
    End end = run(kind, rosenbrock(), -2, 0.5, 0.1, 0.4);
    assertThat(end.point()[0]).isEqualTo(0.5);
    assertThat(end.point()[1]).isCloseTo(0.25, within(1e-7));
    assertThat(end.verdict().converged()).as("%s", end.verdict()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void fitsVariablesNineOrdersOfMagnitudeApart(Kind kind) {
    Cost cost =
        Residuals.squared(
            x ->
                IntStream.rangeClosed(1, 5)
                    .mapToObj(
                        t ->
                            x[0].multiply(x[1].multiply(-1e4 * t).exp())
                                .subtract(2e4 * Math.exp(-0.3 * t)))
                    .toArray(Gradient[]::new));
    End end = run(kind, cost, 0, INFINITY, 1e4, 1e-5);
    assertThat(end.point()[0]).isCloseTo(2e4, withinPercentage(1e-4));
    assertThat(end.point()[1]).isCloseTo(3e-5, withinPercentage(1e-4));
    assertThat(end.verdict().converged()).as("%s", end.verdict()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void aPlateauIsNotAMinimum(Kind kind) {
    Cost cost = Residuals.squared(x -> new Gradient[] {x[0].negate().exp().subtract(0.5)});
    assertThat(run(kind, cost, 0, INFINITY, 500).verdict()).isEqualTo(Verdict.FLAT);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ADAM")
  void leavesASaddleAtWhichItStarts(Kind kind) {
    Cost cost = Residuals.squared(x -> new Gradient[] {x[0].square().subtract(4)});
    assertThat(run(kind, cost, -INFINITY, INFINITY, 0).point()[0]).isCloseTo(2, within(1e-7));
  }

  @ParameterizedTest
  @EnumSource
  void theEdgeOfWhereTheCostExistsIsNotAMinimum(Kind kind) {
    Cost cost =
        Residuals.squared(
            x -> new Gradient[] {x[0].subtract(x[0].getValue() < 1 ? 3 : Double.NaN)});
    End end = run(kind, cost, -INFINITY, INFINITY, 0.3);
    assertThat(end.point()[0]).isCloseTo(1, within(1e-4));
    assertThat(end.verdict().converged()).as("%s", end.verdict()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(names = {"LBFGS", "GAUSS_NEWTON"})
  void noiseInTheValuesDoesNotLimitTheAccuracy(Kind kind) {
    Random random = new Random(1);
    Residuals smooth =
        Residuals.squared(
            x -> new Gradient[] {x[0].exp().subtract(2), x[0].subtract(1), x[1].subtract(x[0])});
    Cost noisy =
        new Cost() {
          @Override
          public double gradient(double[] x, double[] gradient) {
            return smooth.gradient(x, gradient) + 1e-9 * random.nextGaussian();
          }

          @Override
          public double linearize(double[] x, double[] gradient, List<Curvature> curvature) {
            return smooth.linearize(x, gradient, curvature) + 1e-9 * random.nextGaussian();
          }
        };
    End end = run(kind, noisy, -INFINITY, INFINITY, 2, 2);
    double x = end.point()[0];
    assertThat((Math.exp(x) - 2) * Math.exp(x) + x - 1).isCloseTo(0, within(1e-7));
    assertThat(end.verdict().converged()).isTrue();
  }

  @Test
  void bfgsFindsTheLeastAbsoluteDeviationOfRandomLines() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      double[] y = IntStream.range(0, 15).mapToDouble(t -> 2 + t + random.nextGaussian()).toArray();
      Cost cost =
          Residuals.absolute(
              x ->
                  IntStream.range(0, y.length)
                      .mapToObj(t -> x[0].add(x[1].multiply(t)).subtract(y[t]))
                      .toArray(Gradient[]::new));
      // The best line passes through two of the points.
      double least = INFINITY;
      for (int i = 0; i < y.length; i++) {
        for (int j = 0; j < i; j++) {
          double slope = (y[i] - y[j]) / (i - j);
          least = Math.min(least, cost.gradient(new double[] {y[i] - slope * i, slope}, y.clone()));
        }
      }
      End end = run(Kind.LBFGS, cost, -INFINITY, INFINITY, 1, 3);
      assertThat(end.value()).as("seed %d", seed).isCloseTo(least, withinPercentage(1e-5));
      assertThat(end.verdict().converged()).as("seed %d: %s", seed, end.verdict()).isTrue();
    }
  }

  @Test
  void limitedMemorySolvesAThousandCoupledVariables() {
    int n = 1000;
    Cost chain =
        (x, gradient) -> {
          double sum = 0;
          for (int i = 0; i < n; i++) {
            gradient[i] = 2 * (x[i] - 1 - i % 3);
            sum += Math.pow(x[i] - 1 - i % 3, 2);
          }
          for (int i = 1; i < n; i++) {
            double gap = x[i] - x[i - 1];
            sum += 5 * gap * gap;
            gradient[i] += 10 * gap;
            gradient[i - 1] -= 10 * gap;
          }
          return sum;
        };
    double[] start = new double[n];
    Arrays.fill(start, 1);
    End end = run(Kind.LBFGS, chain, 0, 2.02, start);
    double[] gradient = new double[n];
    chain.gradient(end.point(), gradient);
    assertThat(end.verdict().converged()).isTrue();
    assertThat(end.point()).contains(2.02);
    for (int i = 0; i < n; i++) {
      assertThat(end.point()[i] == 2.02 ? Math.max(0, gradient[i]) : gradient[i])
          .isCloseTo(0, within(1e-5));
    }
  }

  @Test
  void gaussNewtonDoesNotDriftAlongADirectionWithoutEffect() {
    Cost cost =
        Residuals.squared(
            x -> new Gradient[] {x[0].add(x[1]).exp().subtract(3), x[0].add(x[1]).subtract(1)});
    End end = run(Kind.GAUSS_NEWTON, cost, -INFINITY, INFINITY, 0.3, 0.3);
    assertThat(end.verdict().converged()).isTrue();
    assertThat(end.point()[0]).isCloseTo(end.point()[1], within(1e-3));
  }

  @Test
  void plainDescentIsTheTextbookUpdateForOneGradientAStep() {
    Residuals cost = Residuals.squared(x -> new Gradient[] {x[0].subtract(1), x[1].add(5)});
    double[] start = {3, 3};
    Descent descent = Descent.plain(cost, Residuals.space(start, 0, 10), 0.125);
    descent.begin(start);
    descent.step(0);
    assertThat(descent.point()).containsExactly(2.5, 1);
    descent.step(0);
    assertThat(descent.point()).containsExactly(2.125, 0);
    assertThat(cost.evaluations).isEqualTo(3);
  }

  @Test
  void aTinyRateIsNotMistakenForConvergence() {
    double[] start = {-1.2, 1};
    Space space = Residuals.space(start, -INFINITY, INFINITY);
    assertThat(run(Descent.plain(rosenbrock(), space, 1e-14), start).verdict())
        .isEqualTo(Verdict.MOVED);
    End end = run(Descent.plain(rosenbrock(), space, 1.5e-3), start);
    assertThat(end.verdict().converged()).isTrue();
    assertThat(end.point()).containsExactly(new double[] {1, 1}, within(1e-6));
  }
}
