package org.costate.fit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.costate.fit.Checkpoint;
import org.costate.fit.FarStarts;
import org.costate.fit.Fit;
import org.costate.fit.FitFailure;
import org.costate.fit.FitResult;
import org.costate.fit.Fits;
import org.costate.fit.Problem;
import org.costate.fit.Progress;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunningTest {
  private static final String INFLUENZA = Fits.request("core/fit-influenza");
  private static final String BLOW_UP = Fits.request("core/fit-past-blow-up");
  private static final double BEST_LOSS = 4121.941483 / 14;

  private static StartOutcome run(Problem problem, Consumer<Progress> listener) {
    return Fit.runStart(problem, 0, Checkpoint.fresh(0), listener, () -> false);
  }

  @Test
  void aGuessThatCannotBeSolvedFailsTheFitWithTheSolversMessage() {
    Problem problem = Fits.problem(BLOW_UP, "{'parameters': {'k': {'guess': 2}}}");
    assertThatThrownBy(() -> Fit.run(problem, 1))
        .isInstanceOf(FitFailure.class)
        .hasMessageContaining("initial guess")
        .hasMessageMatching("(?s).*t = 0\\.(5|49).*x = .*");
  }

  @Test
  void aFailedStartIsOnlyAWarningWhileAnotherSucceeds() {
    FitResult result =
        Fit.run(
            Fits.problem(
                BLOW_UP,
                "{'parameters': {'k': {'guess': 2, 'min': 0, 'max': 2}}, 'optimizer': {'starts': 6}}"),
            1);
    assertThat(result.converged()).isTrue();
    assertThat(result.starts().failed()).isEqualTo(1);
    assertThat(result.starts().losses()).hasSize(5).isSorted().startsWith(result.loss());
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("1 of the 6 starts failed"));
  }

  @Test
  void aStepLimitIsNotConvergenceAndTheLossIsStillTight() {
    StartOutcome outcome = Fits.run(INFLUENZA, "{'optimizer': {'steps': 3}}");
    assertThat(outcome.ending()).isEqualTo(Ending.STEP_LIMIT);
    assertThat(outcome.steps()).isEqualTo(3);
    assertThat(outcome.rtol()).isLessThanOrEqualTo(1e-9);
  }

  @Test
  void aGivenSolverToleranceHoldsToTheEnd() {
    StartOutcome outcome = Fits.run(INFLUENZA, "{'solver': {'rtol': 1e-4}}");
    assertThat(outcome.ending()).isEqualTo(Ending.CONVERGED);
    assertThat(outcome.rtol()).isEqualTo(1e-4);
  }

  @Test
  void aVaryingToleranceSavesSolverStepsAndEndsAtTheSameLoss() {
    String request = Fits.request("core/fit-lynx-hare");
    StartOutcome varying = Fits.run(request);
    StartOutcome fixed = Fits.run(request, "{'solver': {'rtol': " + varying.rtol() + "}}");
    assertThat(Fits.loss(varying)).isCloseTo(Fits.loss(fixed), withinPercentage(1e-7));
    assertThat(varying.evaluations().solverSteps()).isLessThan(fixed.evaluations().solverSteps());
  }

  @Test
  void timeAlreadyUsedCountsAgainstTheLimit() {
    Problem problem = Fits.problem(INFLUENZA, "{'optimizer': {'maxSeconds': 5, 'starts': 2}}");
    StartOutcome late = Fit.runStart(problem, 1, Checkpoint.fresh(6), p -> {}, () -> false);
    assertThat(late.ending()).isEqualTo(Ending.TIME_LIMIT);
    assertThat(late.loss()).isNull();
    FitResult result =
        Fit.conclude(problem, List.of(late, Fits.run(problem)), List.of(), () -> false);
    assertThat(result.loss()).isCloseTo(BEST_LOSS, withinPercentage(1e-4));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("time ran out"));
  }

  @Test
  void aStopKeepsTheBestPointAndAResumeGoesOnFromIt() {
    Problem problem = Fits.problem(INFLUENZA);
    List<Double> losses = new ArrayList<>();
    StartOutcome stopped =
        Fit.runStart(
            problem, 0, Checkpoint.fresh(0), p -> losses.add(p.loss()), () -> losses.size() > 3);
    assertThat(stopped.ending()).isEqualTo(Ending.STOPPED);
    assertThat(Fits.loss(stopped)).isCloseTo(losses.get(3), withinPercentage(0.1));
    assertThat(Fits.loss(stopped)).isLessThan(losses.get(0));

    List<Integer> steps = new ArrayList<>();
    Checkpoint stored = new Checkpoint(stopped.point(), stopped.steps(), 0);
    StartOutcome resumed = Fit.runStart(problem, 0, stored, p -> steps.add(p.step()), () -> false);
    assertThat(steps).startsWith(4).endsWith(resumed.steps());
    assertThat(Fits.loss(resumed)).isCloseTo(BEST_LOSS, withinPercentage(1e-4));
  }

  @Test
  void aStopIsHeardInsideASolve() {
    Problem problem =
        Fits.problem(
            Fits.request("measures/fit-far-frequency"), "{'parameters': {'w': {'guess': 1e9}}}");
    AtomicInteger polls = new AtomicInteger();
    StartOutcome outcome =
        Fit.runStart(problem, 0, Checkpoint.fresh(0), p -> {}, () -> polls.incrementAndGet() > 5);
    assertThat(outcome.ending()).isEqualTo(Ending.STOPPED);
    FitResult result = Fit.conclude(problem, List.of(outcome), List.of(), () -> true);
    assertThat(result.converged()).isFalse();
    assertThat(problem.flatten(result.estimates())).containsExactly(1e9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "adam"})
  void aRandomMeasureShowsTheWholeLossAndWatchingChangesNothing(String method) {
    Problem problem =
        Fits.problem(
            INFLUENZA,
            "{'measure': {'random': {'width': 0.2}}, 'seed': 5}",
            "{'optimizer': {'steps': 400, 'method': '" + method + "'}}");
    var whole = problem.objective(() -> {});
    StartOutcome watched =
        run(
            problem,
            p ->
                assertThat(p.loss()).isCloseTo(whole.value(p.point()) / 14, withinPercentage(0.1)));
    assertThat(watched.point()).containsExactly(Fits.run(problem).point());
    assertThat(watched.point()).containsExactly(new double[] {1.669, 0.443}, within(0.08));
    assertThat(watched.ending())
        .isEqualTo(method.equals("auto") ? Ending.CONVERGED : Ending.STEP_LIMIT);
  }

  @Test
  void theSameSeedGivesTheSameBitsOnAnyNumberOfThreads() {
    Problem problem = new FarStarts(1).problem("{'optimizer': {'starts': 6}}");
    String alone = Fits.JSON.writeValueAsString(Fit.run(problem, 1));
    assertThat(Fits.JSON.writeValueAsString(Fit.run(problem, 3))).isEqualTo(alone);
  }

  @Test
  void anOutcomeSurvivesJson() {
    StartOutcome outcome = Fits.run(INFLUENZA);
    assertThat(Fits.JSON.readValue(Fits.JSON.writeValueAsString(outcome), StartOutcome.class))
        .usingRecursiveComparison()
        .isEqualTo(outcome);
  }

  @Test
  void aRefitHoldsOneUnknownAndMinimisesOverTheOthers() {
    Problem problem = Fits.problem(Fits.request("uncertainty/known-noise"));
    StartOutcome outcome = Start.refit(problem, new double[] {0, 1.5}, 1, () -> false);
    assertThat(outcome.point()).containsExactly(new double[] {1.5, 1.5}, within(1e-6));
    assertThat(outcome.ending()).isEqualTo(Ending.CONVERGED);
  }
}
