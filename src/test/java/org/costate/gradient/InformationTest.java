package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InformationTest {
  /** With x = a·s at two times, the information in a is 2·2·s², whose root is 2·s. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-170, 1, 1e170})
  void theRootKeepsItsDigitsWhereItsSquareIsOutOfRange(double slope) {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {'x': '0'}, 'observables': {'y': '%s*a*x'}},
             't0': 0, 'initial': {'x': 1}, 'parameters': {'a': {'guess': %s}},
             'measurements': {'times': [1, 2], 'values': {'y': [1, 1]}}}"""
                .formatted(slope, 1 / slope));
    List<Information> parts = new ArrayList<>();

    solved.objective().linearize(solved.problem().guesses(), new double[1], parts);

    assertThat(parts.get(0).root()[0][0]).isCloseTo(2 * slope, withinPercentage(1e-10));
  }
}
