package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BdfWeightsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void everyFormulaIsExactForAPolynomialOfItsOrder(int order) {
    BdfWeights weights = new BdfWeights();
    for (double length : new double[] {0.3, 0.1, 0.25, 0.2, 0.4}) {
      weights.set(length, 1, 0);
      weights.advance();
    }
    weights.set(0.5, order, order);
    double predicted = 0;
    double slope = weights.shift * Math.pow(2, order);
    double inside = 0;

    for (int j = 0; j <= order + 1; j++) {
      double value = Math.pow(2 - weights.ages[j], order);
      predicted += weights.extrapolation[order][j] * value;
      slope -= weights.past[j] * value;
      inside += value * Step.component(weights.powers(), BdfWeights.MAX_ORDER, j, 0.4);
    }

    assertThat(predicted).isCloseTo(Math.pow(2, order), within(1e-10));
    assertThat(slope).isCloseTo(order * Math.pow(2, order - 1), within(1e-10));
    assertThat(inside).isCloseTo(Math.pow(1.7, order), within(1e-10));
  }
}
