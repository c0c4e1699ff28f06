package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectiveTest {
  private static final String TWO_EXPERIMENTS =
      """
      {'model': {'equations': {'x': '-k*x'}}, 't0': 0, 'parameters': {'k': {'guess': 0.5}},
       'experiments': [
         {'name': 'a', 'initial': {'x': {'guess': 2}}, 'measurements': {'times': [1], 'values': {'x': [1]}}},
         {'name': 'b', 'initial': {'x': {'guess': 3}}, 'measurements': {'times': [2], 'values': {'x': [1]}}}]}""";

  /** At a large k the log reads x far below its first floor, which is then lowered. */
  private static final String LEARNING =
      """
      {'model': {'equations': {'x': '-k*x'}}, 't0': 0, 'initial': {'x': {'guess': 1}},
       'parameters': {'k': {'guess': 1}}, 'loss': {'type': 'lognormal'},
       'measurements': {'times': [1, 10], 'values': {'x': [0.4, 1e-4]}}}""";

  @Test
  void oneExperimentGivesItsOwnLossGradientAndInformation() {
    Solved solved = Solved.of(TWO_EXPERIMENTS);
    double[] point = solved.problem().guesses();
    int[] unknowns = solved.objective().unknownsOf(1);
    int k = point[unknowns[0]] == 0.5 ? 0 : 1;
    double x = 3 * Math.exp(-1);
    double[] gradient = new double[2];
    List<Information> information = new ArrayList<>();

    double loss = solved.objective().linearize(1, point, gradient, information);

    double[][] root = information.get(0).root();
    assertThat(loss).isCloseTo((x - 1) * (x - 1), within(1e-8));
    assertThat(solved.objective().value(1, point)).isCloseTo(loss, within(1e-8));
    assertThat(gradient[k]).isCloseTo(2 * (x - 1) * -2 * x, within(1e-7));
    assertThat(Math.hypot(root[0][k], root[1][k])).isCloseTo(Math.sqrt(2) * 2 * x, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyAFrozenLossIsTheSameToTheBitWhateverCameBefore(boolean frozen) {
    Solved solved = Solved.of(LEARNING);
    Objective objective = solved.objective();
    objective.setFrozen(frozen);
    double[] before = solved.gradient();

    double far = objective.gradient(new double[] {1, 5}, new double[2]);

    assertThat(Arrays.equals(solved.gradient(), before)).isEqualTo(frozen);
    double squares = Math.pow(-5 - Math.log(0.4), 2) + Math.pow(-50 - Math.log(1e-4), 2);
    assertThat(far).isCloseTo(squares / 2 + Math.log(2 * Math.PI * 4e-5), within(1e-4));
  }
}
