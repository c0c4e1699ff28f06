package org.costate.fit.curves;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OscillationTest {
  /** Forty noisy readings over ten units of time, in no order. */
  private static boolean oscillates(DoubleUnaryOperator curve, double noise) {
    Random random = new Random(1);
    double[] times = IntStream.range(0, 40).mapToDouble(k -> 0.25 * (k * 7 % 40)).toArray();
    return Oscillation.oscillates(
        times,
        Arrays.stream(times)
            .map(t -> curve.applyAsDouble(t) + noise * random.nextGaussian())
            .toArray());
  }

  @Test
  void aWaveOscillatesThoughItIsDampedOrRidesOnATrend() {
    assertThat(oscillates(t -> Math.exp(-0.15 * t) * Math.cos(2 * t), 0.05)).isTrue();
    assertThat(oscillates(t -> 0.3 * t + Math.cos(2 * t), 0.05)).isTrue();
  }

  @Test
  void aPeakARiseAndPlainNoiseDoNot() {
    assertThat(oscillates(t -> t * Math.exp(-t), 0.01)).isFalse();
    assertThat(oscillates(t -> 1 - Math.exp(-t), 0.03)).isFalse();
    assertThat(oscillates(t -> 1, 0.3)).isFalse();
  }

  @Test
  void replicatesAtAFewTimesDoNot() {
    double[] times = IntStream.range(0, 40).mapToDouble(k -> k / 10).toArray();
    double[] values = IntStream.range(0, 40).mapToDouble(k -> k % 10).toArray();
    assertThat(Oscillation.oscillates(times, values)).isFalse();
  }
}
