package org.costate.fit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.measure.Posed;
import org.costate.request.Limits;
import org.costate.request.Translation;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class TrajectoryTest {
  private static final String RAMP =
      "{'model': {'equations': {'x': 'a'}}, 'parameters': {'a': {'guess': 1}}, 'initial': {'x': 0},"
          + " 't0': 0, ";
  private static final String ROWS = "'measurements': {'times': [2, 1], 'values': {'x': [5, 4]}}";

  @Test
  void aSimulationKeepsTheOrderAskedAndWritesWhatIsNotFiniteAsNull() {
    JsonNode answer =
        simulate(
            """
            {'model': {'equations': {'x': '1 - x'}, 'definitions': {'d': 'log(x)'},
                       'observables': {'o': '2*x'}},
             'initial': {'x': 0}, 't0': 0, 'times': [2, 0, 'steady', 2]}
            """);
    assertThat(answer.get("times")).hasToString("[2.0,0.0,\"steady\",2.0]");
    assertThat(answer.at("/values/d/1").isNull()).isTrue();
    assertThat(answer.at("/values/x/2").asDouble()).isCloseTo(1, within(1e-7));
    assertThat(answer.at("/values/o/3").asDouble()).isCloseTo(2 - 2 * Math.exp(-2), within(1e-7));
  }

  @Test
  void withoutTimesEachExperimentIsSimulatedAtItsRows() {
    JsonNode answer =
        simulate(RAMP + "'experiments': [{'name': 'fast', 'parameters': {'a': 3}, " + ROWS + "}]}");
    assertThat(answer.at("/experiments/fast/times")).hasToString("[1.0,2.0]");
    assertThat(answer.at("/experiments/fast/values/x/1").asDouble()).isCloseTo(6, within(1e-12));
  }

  @Test
  void aTrajectoryIsAtTheGivenEstimatesAndReachesPastTheData() {
    Problem problem = Posed.problem(RAMP + ROWS + "}");
    Trajectory trajectory =
        Trajectory.of(
            problem, new double[] {2}, new TrajectoryGrid(null, 10.0, 3, null), Posed.NO_WATCHDOG);
    JsonNode answer = JsonMapper.shared().valueToTree(trajectory.withDates(t -> "day " + t));
    assertThat(answer.get("times")).hasToString("[0.0,5.0,10.0]");
    assertThat(answer.at("/values/x/2").asDouble()).isCloseTo(20, within(1e-12));
    assertThat(answer.at("/measured/x/values")).hasToString("[4.0,5.0]");
    assertThat(answer.at("/measured/x/dates/0").asString()).isEqualTo("day 1.0");
    assertThat(answer.propertyNames())
        .containsExactlyInAnyOrder("times", "dates", "values", "measured");
  }

  @Test
  void theDefaultGridShowsBothSidesOfEachDose() {
    Trajectory trajectory =
        atGuess(
            """
            {'model': {'equations': {'x': '0'},
                       'events': [{'at': '2*s', 'every': 0.5, 'count': 2, 'set': {'x': 'x + 1'}}]},
             'parameters': {'s': {'guess': 0.61}}, 'initial': {'x': 0}, 't0': 0.25,
             'clock': 'relative',
            """
                + ROWS
                + "}");
    double[] times = requireNonNull(trajectory.times());
    List<?> x = requireNonNull(requireNonNull(trajectory.values()).get("x"));
    for (int dose = 1; dose <= 2; dose++) {
      int after = x.indexOf((double) dose);
      assertThat(new double[] {times[after - 1], times[after]})
          .containsExactly(new double[] {0.47 + dose * 0.5, 0.47 + dose * 0.5}, within(1e-8));
    }
  }

  @Test
  void aLongRecordingIsThinnedAndKeepsBothEnds() {
    String column = Arrays.toString(IntStream.range(0, 5000).toArray());
    Trajectory trajectory =
        atGuess(RAMP + "'measurements': {'times': %1$s, 'values': {'x': %1$s}}}".formatted(column));
    Trajectory.Measured measured = requireNonNull(requireNonNull(trajectory.measured()).get("x"));
    assertThat(measured.times()).hasSize(2000).startsWith(0).endsWith(4999);
    assertThat(measured.total()).isEqualTo(5000);
  }

  @Test
  void aGridThatIsBackwardOrTooLargeIsRefused() {
    Problem problem = Posed.problem(RAMP + ROWS + "}");
    double[] guess = problem.guesses();
    TrajectoryGrid backward = new TrajectoryGrid(3.0, 1.0, null, null);
    assertThatThrownBy(() -> Trajectory.of(problem, guess, backward, Posed.NO_WATCHDOG))
        .hasMessageContaining("must come after");
    TrajectoryGrid huge = new TrajectoryGrid(null, null, Integer.MAX_VALUE, null);
    assertThatThrownBy(() -> Trajectory.of(problem, guess, huge, Posed.NO_WATCHDOG))
        .hasMessageContaining("output-values");
  }

  private static Trajectory atGuess(String request) {
    Problem problem = Posed.problem(request);
    return Trajectory.of(problem, problem.guesses(), TrajectoryGrid.DEFAULT, Posed.NO_WATCHDOG);
  }

  private static JsonNode simulate(String request) {
    Translation posed = Translator.simulation(Posed.request(request), Limits.DEFAULT);
    return JsonMapper.shared()
        .valueToTree(Simulation.of(posed.problem(), posed.times(), Posed.NO_WATCHDOG));
  }
}
