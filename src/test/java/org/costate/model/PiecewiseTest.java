package org.costate.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PiecewiseTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 40})
  void aSplineOnUnevenKnotsReproducesEveryPolynomialItCanHold(int knots) {
    DoubleUnaryOperator polynomial =
        t -> 1 - 2 * t + (knots > 2 ? 0.7 * t * t : 0) + (knots > 3 ? -0.3 * t * t * t : 0);
    double[] times = new SplittableRandom(knots).doubles(knots, 0, 3).sorted().toArray();
    Piecewise spline =
        Piecewise.of(times, Arrays.stream(times).map(polynomial).toArray(), Interpolation.SPLINE);
    for (double t = times[0]; t < times[knots - 1]; t += 0.01) {
      assertThat(spline.at(t)).isCloseTo(polynomial.applyAsDouble(t), within(1e-10));
    }
  }

  @Test
  void samplesAreSortedWithGapsBridgedAndRepeatsAveraged() {
    double[] times = {4, 0, 1, 2, 2};
    double[] values = {0, 1, Double.NaN, 2, 4};
    Piecewise linear = Piecewise.of(times, values, Interpolation.LINEAR);
    assertThat(Arrays.stream(new double[] {-1, 1, 2, 3, 9}).map(linear::at).toArray())
        .containsExactly(1, 2, 3, 1.5, 0);
    Piecewise held = Piecewise.of(times, values, Interpolation.PREVIOUS);
    assertThat(Arrays.stream(new double[] {-1, 1.99, 2, 3.99, 4}).map(held::at).toArray())
        .containsExactly(1, 1, 3, 3, 0);
  }
}
