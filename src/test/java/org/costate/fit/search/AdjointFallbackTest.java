package org.costate.fit.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.costate.fit.Evaluation;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Fits;
import org.costate.fit.Problem;
import org.junit.jupiter.api.Test;

class AdjointFallbackTest {
  /** Nothing excites y, but its adjoint grows as exp(100·t) and overflows. */
  private static Problem problem(int growth) {
    return Fits.problem(
        """
        {'model': {'equations': {'x': '-k*x + y', 'y': '%d*y'}}, 't0': 0,
         'initial': {'x': {'guess': 3}, 'y': 0}, 'parameters': {'k': {'guess': 0.05}},
         'measurements': {'times': [1, 5, 10], 'values': {'x': [1.81, 1.21, 0.74]}},
         'solver': {'gradient': 'adjoint'}}"""
            .formatted(growth));
  }

  @Test
  void aFitSaysThatSensitivitiesTookOver() {
    FitResult result = Fit.run(problem(100), 1);

    assertThat(result.converged()).isTrue();
    assertThat(result.methods()).contains("sensitivity-fallback");
    assertThat(result.warnings()).anyMatch(warning -> warning.startsWith("The adjoint failed"));
  }

  @Test
  void aGradientSaysSoToo() {
    assertThat(Evaluation.of(problem(100), false, () -> {}).warnings())
        .anyMatch(warning -> warning.startsWith("The adjoint failed"));
  }

  @Test
  void nothingIsSaidWhereTheAdjointHolds() {
    assertThat(Fit.run(problem(-1), 1).methods()).doesNotContain("sensitivity-fallback");
    assertThat(Evaluation.of(problem(-1), false, () -> {}).warnings()).isEmpty();
  }
}
