package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.costate.measure.Posed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pulses that come from the other parts of a request. Each has the area √π, so each loss is π. */
class PulseSourcesTest {
  private static void assertLossIsPi(String request) {
    assertThat(Posed.lossAndSlopes(request, "parameters.p"))
        .containsExactly(new double[] {Math.PI, 2 * Math.PI}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "spline"})
  void aPulseMayReadARecordedInput(String interpolation) {
    assertLossIsPi(
        """
        {'model': {'equations': {'x': 'p*2e3*exp(-((u - 83)*1e3)^2)'},
           'inputs': {'u': {'times': [0, 30, 60, 100], 'values': [0, 60, 120, 200], 'interpolation': '%s'}}},
         'initial': {'x': 0}, 't0': 0, 'parameters': {'p': {'guess': 1}}, 'measurements': {'times': [100], 'values': {'x': [0]}}}"""
            .formatted(interpolation));
  }

  @Test
  void eachExperimentHasItsOwnPulse() {
    assertLossIsPi(
        """
            {'model': {'equations': {'x': 'p*exp(-((t - c)/w)^2)/w'}}, 'initial': {'x': 0}, 't0': 0,
             'parameters': {'p': {'guess': 1}, 'c': 42, 'w': 1}, 'experiments': [
               {'name': 'broad', 'measurements': {'times': [100], 'values': {'x': [0]}}},
               {'name': 'early', 'parameters': {'c': 0.3, 'w': 1e-5}, 'measurements': {'times': [100], 'values': {'x': [0]}}},
               {'name': 'late', 'parameters': {'c': 97, 'w': 1e-3}, 'measurements': {'times': [100], 'values': {'x': [0]}}}]}""");
  }

  @Test
  void aPulseMayFallInAnEquilibration() {
    assertLossIsPi(
        """
        {'model': {'equations': {'x': 'on*p*1e3*exp(-((t - 42)*1e3)^2)'}}, 'initial': {'x': 0}, 't0': 0,
         'parameters': {'p': {'guess': 1}, 'on': 0}, 'steadyState': {'parameters': {'on': 1}},
         'measurements': {'times': [100], 'values': {'x': [0]}}}""");
  }

  @Test
  void aPulseMayPassThroughAVeryFastState() {
    assertLossIsPi(
        """
        {'model': {'equations': {'y': '1e7*(1e3*p*exp(-((t - 42)*1e3)^2) - y + 1)', 'x': 'y - 1'}}, 't0': 0,
         'initial': {'x': 0, 'y': 1}, 'parameters': {'p': {'guess': 1}}, 'measurements': {'times': [100], 'values': {'x': [0]}}}""");
  }
}
