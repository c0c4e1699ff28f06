package org.costate.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.loss.Series;
import org.costate.measure.Posed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SyntheticTest {
  static List<String> setUps() {
    return PaperRun.SET_UPS;
  }

  @ParameterizedTest
  @MethodSource("setUps")
  void inEachOfThePapersSetUpsTheLossAndTheDistanceToTheTrueCurveFall(String setUp) {
    for (int repeat = 1; repeat <= PaperRun.REPEATS; repeat++) {
      PaperRun run = PaperRun.of(setUp, repeat);
      assertThat(run.losses()).hasSize(101);
      assertThat(run.losses()[100]).isLessThan(run.losses()[0] / 2);
      assertThat(run.distance(100)).isLessThan(run.distance(0) / 2);
    }
  }

  @Test
  void discreteReadingsAreTakenAtTruncatedNormalTimes() {
    // x = t, so a reading tells its time. A normal cut at ±1 sd has the variance 0.2911 sd².
    double[] offsets = residuals("'readings': 'discrete', 'timeSd': 0.5");
    assertThat(IntStream.range(0, offsets.length).allMatch(i -> Math.abs(offsets[i]) <= 0.5))
        .isTrue();
    assertThat(meanSquare(offsets)).isCloseTo(0.2911 * 0.25, within(0.003));
  }

  @Test
  void readingsCarryTheGivenNoiseAndFollowTheirSeed() {
    double[] errors = residuals("'noise': 0.3");
    assertThat(meanSquare(errors)).isCloseTo(0.09, within(0.005));
    assertThat(residuals("'noise': 0.3")).isEqualTo(errors);
    assertThat(residuals("'noise': 0.3, 'seed': 2")).isNotEqualTo(errors);
  }

  private static double[] residuals(String settings) {
    Problem problem =
        Posed.problem(
            """
            {'model': {'equations': {'x': 'a'}}, 'parameters': {'a': {'guess': 7}},
             'initial': {'x': 0}, 'measurements': {'synthetic':
               {'truth': {'parameters': {'a': 1}}, 'to': 5000, 'cells': 5000, %s}}}
            """
                .formatted(settings));
    Series data = problem.experiments().get(0).target().series().get(0);
    return IntStream.range(0, data.times().length)
        .mapToDouble(i -> data.values()[i] - data.times()[i])
        .toArray();
  }

  private static double meanSquare(double[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i] * values[i]).sum()
        / values.length;
  }
}
