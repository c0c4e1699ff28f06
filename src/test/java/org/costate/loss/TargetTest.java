package org.costate.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.formula.Formula;
import org.costate.measure.MeasureSpec;
import org.costate.model.Interpolation;
import org.junit.jupiter.api.Test;

class TargetTest {
  private static final Loss SQUARED = new Loss(LossSpec.SQUARED, Map.of());
  private static final Loss LOGNORMAL =
      new Loss(new LossSpec(LossType.LOGNORMAL, null, null, null), Map.of());
  private static final MeasureSpec SPLINE =
      new MeasureSpec.Continuous(null, null, null, Interpolation.SPLINE);

  @Test
  void thePlainSquaredErrorIsNothingMore() {
    Target target = Target.of(recording(new double[] {1}, 2), SQUARED, MeasureSpec.POINTS);
    Formula difference = Algebra.minus(Formula.variable("x"), Formula.data("x"));
    assertThat(target.observations().terms().get(0).error()).isEqualTo(Algebra.square(difference));
  }

  @Test
  void experimentsShareTheirTerms() {
    Target one = Target.of(recording(new double[] {1}, 2), SQUARED, MeasureSpec.POINTS);
    Target other = Target.of(recording(new double[] {1, 2}, 3, 4), SQUARED, SPLINE);
    assertThat(one.observations().terms().get(0)).isSameAs(other.observations().terms().get(0));
  }

  @Test
  void anEarlyPartIsAShareOfTheRowsAndNeverEmpty() {
    double[] times = {1000, 100, 10, 1};
    Target target = Target.of(recording(times, 4, 3, 2, 1), SQUARED, MeasureSpec.POINTS);
    assertThat(target.early(0.5).series().get(0).values()).containsExactly(2, 1);
    assertThat(target.early(1e-9).mass()).isEqualTo(1);
    MeasureSpec late =
        new MeasureSpec.Continuous(
            Formula.parse("exp(-(t - 900)^2)"), null, null, Interpolation.LINEAR);
    assertThat(Target.of(recording(times, 4, 3, 2, 1), SQUARED, late).early(0.01).mass())
        .isGreaterThan(1e-9);
  }

  @Test
  void everyDrawReadsFreshNoiseOfTheGivenSize() {
    double[] times = IntStream.range(0, 4000).asDoubleStream().toArray();
    Map<String, double[]> exact = Map.of("x", new double[times.length]);
    Recording.FreshNoise noise = new Recording.FreshNoise(exact, 0.5);
    Target target =
        Target.of(
            new Recording(times, exact, null, Map.of(), Map.of(), Map.of(), noise),
            SQUARED,
            SPLINE);
    SplittableRandom random = new SplittableRandom(1);
    double[] first = readings(target.draw(random), times);
    assertThat(readings(target.draw(random), times)).isNotEqualTo(first);
    assertThat(Arrays.stream(first).map(y -> y * y).average().orElseThrow())
        .isCloseTo(0.25, within(0.02));
  }

  @Test
  void aSplineThatLeavesTheLikelihoodsRangeIsRefused() {
    Recording jumpy = recording(new double[] {0, 1, 2, 3, 4}, 0.1, 0.1, 0.1, 50, 50);
    assertThatThrownBy(() -> Target.of(jumpy, LOGNORMAL, SPLINE))
        .hasMessageContainingAll("/measure/interpolation", "positive values", "linear");
  }

  @Test
  void aFunctionIsCheckedWhereverTheDensityReadsIt() {
    MeasureSpec span = new MeasureSpec.Continuous(null, 0.0, 2.0, Interpolation.LINEAR);
    assertThatThrownBy(() -> Target.of(function("sqrt(1 - t)"), SQUARED, span))
        .hasMessageContainingAll("/measurements/functions/x", "not a finite number");
    assertThatThrownBy(() -> Target.of(function("1 - 2*exp(-1e12*(t - 0.3)^2)"), LOGNORMAL, span))
        .hasMessageContainingAll("/measurements/functions/x", "positive values");
  }

  @Test
  void aFunctionWithoutTimesHasNoPoints() {
    assertThatThrownBy(() -> Target.of(function("t"), SQUARED, MeasureSpec.POINTS))
        .hasMessageContainingAll("/measure/type", "continuous");
  }

  @Test
  void anErrorThatNoNameHasDoesNotSpoilALikelihood() {
    Map<String, LossSpec> own = Map.of("x", new LossSpec(LossType.POISSON, null, null, null));
    assertThat(Loss.of(LossSpec.SQUARED, own, List.of("x")).isLikelihood()).isTrue();
    assertThat(Loss.of(LossSpec.SQUARED, own, List.of("x", "y")).isLikelihood()).isFalse();
  }

  @Test
  void aConditionOnTheDataNeedsNoWarning() {
    Formula step = Formula.parse("if(x > data(x), 1, 0)");
    Loss loss = new Loss(new LossSpec(LossType.EXPRESSION, null, null, step), Map.of());
    Recording rows = recording(new double[] {1, 2}, 3, 4);
    assertThat(Target.of(rows, loss, SPLINE).warnings()).isEmpty();
    assertThat(Target.of(rows, loss, MeasureSpec.POINTS).warnings()).isEmpty();
  }

  private static double[] readings(Observations observations, double[] times) {
    Curve curve = Objects.requireNonNull(observations.measurements().curves().get("x"));
    return Arrays.stream(times).map(curve::at).toArray();
  }

  private static Recording recording(double[] times, double... values) {
    return Recording.of(times, Map.of("x", values));
  }

  private static Recording function(String formula) {
    Map<String, Formula> functions = Map.of("x", Formula.parse(formula));
    return new Recording(new double[0], Map.of(), null, Map.of(), functions, Map.of(), null);
  }
}
