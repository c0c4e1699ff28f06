package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Experiments a and b start from one steady state, c from another, and d from the first again. */
class SharedEquilibrationTest {
  private static final double[] RESTING_INFLOWS = {1, 1, 3, 1};
  private static final double[] INFLOWS = {2, 5, 2, 4};

  private static Solved solved(double rtol) {
    String experiments =
        IntStream.range(0, INFLOWS.length)
            .mapToObj(
                e ->
                    """
        {'name': 'e%d', 'parameters': {'u': %s}, 'steadyState': {'parameters': {'u': %s}},
         'measurements': {'times': [1], 'values': {'x': [0]}}}"""
                        .formatted(e, INFLOWS[e], RESTING_INFLOWS[e]))
            .collect(Collectors.joining(", "));
    return Solved.of(
        """
        {'model': {'equations': {'x': 'u - k*x'}}, 't0': 0, 'initial': {'x': 1}, 'parameters': {'k': {'guess': 2}},
         'solver': {'rtol': %s}, 'experiments': [%s]}"""
            .formatted(rtol, experiments));
  }

  private static double loss(double k) {
    return IntStream.range(0, INFLOWS.length)
        .mapToDouble(e -> (INFLOWS[e] + (RESTING_INFLOWS[e] - INFLOWS[e]) * Math.exp(-k)) / k)
        .map(x -> x * x)
        .sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-9})
  void eachExperimentStartsFromItsOwnSteadyStateAtEachPoint(double rtol) {
    Objective objective = solved(rtol).objective();
    double[] gradient = new double[1];

    for (double k : new double[] {2, 0.5, 0.5, 2}) {
      double slope = (loss(k + 1e-6) - loss(k - 1e-6)) / 2e-6;

      assertThat(objective.value(new double[] {k})).isCloseTo(loss(k), withinPercentage(1e-3));
      objective.linearize(new double[] {k}, gradient, new ArrayList<>());
      assertThat(gradient[0]).isCloseTo(slope, withinPercentage(1e-3));
    }
  }

  @Test
  void aLossHasTheSameBitsWhetherItsSteadyStateWasSharedOrNot() {
    double[] point = {2};
    Objective sharing = solved(1e-5).objective();
    sharing.value(0, point);

    assertThat(sharing.value(1, point)).isEqualTo(solved(1e-5).objective().value(1, point));
  }
}
