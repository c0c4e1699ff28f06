package org.costate.fit.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.fit.uncertainty.UncertaintyTest.BOX;
import static org.costate.fit.uncertainty.UncertaintyTest.KNOWN_NOISE;
import static org.costate.fit.uncertainty.UncertaintyTest.LINE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Percentage;
import org.costate.fit.Checkpoint;
import org.costate.fit.Fit;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileTest {
  private static final String ALL = ", 'uncertainty': {'profiles': true}";
  private static final Percentage CLOSE = withinPercentage(0.05);

  private static Map<String, Profile> profiles(String json) {
    return Fitted.of(json + ALL).uncertainty().profiles();
  }

  /** The expected ends are roots of the closed form's profiled sum of squares, found with R. */
  @ParameterizedTest
  @ValueSource(strings = {"linear", "log", "log10"})
  void aSkewedIntervalIsTheSameOnEveryScale(String scale) {
    Map<String, Profile> found = profiles(BOX.replace("0.75", "0.75, 'scale': '" + scale + "'"));
    assertThat(found.get("parameters.b1").lower()).isCloseTo(180.9670046735, CLOSE);
    assertThat(found.get("parameters.b1").upper()).isCloseTo(258.5677771072, CLOSE);
    assertThat(found.get("parameters.b2").lower()).isCloseTo(0.3025896227, CLOSE);
    assertThat(found.get("parameters.b2").upper()).isCloseTo(1.0730532050, CLOSE);
    assertThat(found.get("parameters.b2").values()).isSorted();
    assertThat(found.get("parameters.b2").note()).isNull();
  }

  @Test
  void inALinearModelItIsTheUsualIntervalUpToABound() {
    Profile slope =
        profiles(LINE.formatted("{'guess': 1.5, 'min': 1}") + KNOWN_NOISE).get("parameters.b");
    assertThat(slope.upper()).isCloseTo(2 + 1.959963985 * Math.sqrt(0.5), CLOSE);
    assertThat(slope.lower()).isEqualTo(1);
    assertThat(slope.note()).contains("lower bound");
  }

  @Test
  void aLoneUnknownHasAProfile() {
    String json = LINE.formatted("{'guess': 1}").replace("{'y': {'guess': 1}}", "{'y': 1}");
    assertThat(profiles(json + KNOWN_NOISE).get("parameters.b").upper())
        .isCloseTo(10.2 / 5 + 1.959963985 / Math.sqrt(5), CLOSE);
  }

  @Test
  void anUnknownThatTradesOffHasNoEnds() {
    String json =
        LINE.formatted("{'guess': 1}, 'c': {'guess': 1}").replace("'y': 'b'", "'y': 'b + c'");
    Profile flat = profiles(json + KNOWN_NOISE).get("parameters.c");
    assertThat(flat.lower()).isNull();
    assertThat(flat.upper()).isNull();
    assertThat(flat.note()).contains("no lower limit", "no upper limit");
  }

  @Test
  void aValleyThatRunsOffToInfinityGivesNoFalseEnd() {
    String json =
        "'model': {'equations': {'u': '(a - b*v)*u', 'v': '(9*u - 10)*v'}},"
            + " 'parameters': {'a': {'guess': 10}, 'b': {'guess': 10}},"
            + " 'initial': {'u': 0.55, 'v': {'guess': 0.5}}, 'uncertainty': {'profiles': ['parameters.b']},"
            + " 'measurements': {'times': [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8],"
            + " 'values': {'u': [0.9915, 1.856, 2.294, 0.9774, 0.4329, 0.4132, 0.6432, 1.198]}}";
    Profile flat = Fitted.of(json).uncertainty().profiles().get("parameters.b");
    assertThat(flat.lower()).isNull();
    assertThat(flat.upper()).isNull();
  }

  @Test
  void withoutALikelihoodItGivesTheReason() {
    assertThat(profiles(BOX + ", 'measure': {'type': 'continuous'}").get("parameters.b1").note())
        .contains("continuous");
  }

  @Test
  void progressRisesToOneAndAStopLeavesTheEndsOpen() {
    Problem problem = Fitted.problem("{'t0': 0, " + BOX + "}");
    List<StartOutcome> best =
        List.of(Fit.runStart(problem, 0, Checkpoint.fresh(0), step -> {}, () -> false));
    List<Double> shares = new ArrayList<>();
    Fit.runProfile(problem, best, 0, shares::add, () -> false);
    assertThat(shares).hasSizeGreaterThan(4).isSorted().endsWith(1.0);
    shares.clear();
    Profile stopped = Fit.runProfile(problem, best, 0, shares::add, () -> !shares.isEmpty());
    assertThat(stopped.upper()).isNull();
    assertThat(stopped.note()).contains("stopped");
  }
}
