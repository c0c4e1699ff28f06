package org.costate.fit.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;

import org.costate.fit.Coverage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CoverageTest {
  @ParameterizedTest
  @EnumSource(names = {"SQUARED", "LOGNORMAL"})
  void intervalsAndTheBandHoldTheTruthIn93To97PercentOfAThousandDraws(Coverage.Noise noise) {
    assertThat(Coverage.of(noise, 1000, false))
        .hasSize(5)
        .allSatisfy((name, share) -> assertThat(share).as(name).isBetween(0.93, 0.97));
  }
}
