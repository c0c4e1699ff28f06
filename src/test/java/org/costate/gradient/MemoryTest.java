package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.costate.fit.Problem;
import org.costate.measure.Posed;
import org.costate.ode.Method;
import org.costate.ode.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private static Problem oscillator(double end, String events) {
    return Posed.problem(
        """
        {'model': {'equations': {'x': 'v', 'v': '-w^2*x - c*v'}, 'events': [%s]}, 't0': 0, 'initial': {'x': 1, 'v': 0},
         'parameters': {'w': {'guess': 3}, 'c': {'guess': 0.001}},
         'measurements': {'times': [1, 7, %s], 'values': {'x': [0, 1, 0.5]}}}"""
            .formatted(events, end));
  }

  private static Objective objective(
      Problem problem, Method method, SolverOptions.Differentiation way, long bytes) {
    var series = problem.experiments().get(0);
    Experiment experiment = new Experiment("", series.setup(), series.target().observations());
    return Objective.of(
        List.of(experiment),
        new double[] {1, 1},
        new SolverOptions(method, way, 1e-9, null, 1_000_000, bytes),
        () -> {});
  }

  private static long allocatedBy(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  @ParameterizedTest
  @CsvSource({"EXPLICIT, ADJOINT", "EXPLICIT, FORWARD", "STIFF, ADJOINT", "STIFF, FORWARD"})
  void aSolverStepAllocatesNothing(Method method, SolverOptions.Differentiation way) {
    Problem problem = oscillator(400, "");
    Objective objective = objective(problem, method, way, 1 << 28);
    double[] point = problem.guesses();
    double[] gradient = new double[2];
    objective.gradient(point, gradient);
    objective.gradient(point, gradient);

    long bytes = allocatedBy(() -> objective.gradient(point, gradient));

    assertThat(objective.lastSteps()).isGreaterThan(2000);
    assertThat(bytes).isLessThan(objective.lastSteps());
  }

  private static Problem pulseTrain(String more) {
    return Posed.problem(
        """
        {'model': {'equations': {'s': '1', 'x': 'a*exp(1e4*(cos(w*s) - 1)) - 0.01*x'}}, 't0': 0, 'initial': {'s': 0, 'x': 1},
         'parameters': {'a': {'guess': 3}, 'w': {'guess': 1}},
         'measurements': {'times': [1, 7, 400], 'values': {'x': [0, 1, 0.5]}}%s}"""
            .formatted(more));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ", 'measure': {'type': 'continuous'}, 'loss': {'expression': 'if(x > data(x), 2, x)*exp(sin(t))'}"
      })
  void lookingForPulsesAndEdgesAllocatesNothing(String loss) {
    Problem problem = pulseTrain(loss);
    Objective objective =
        objective(problem, Method.EXPLICIT, SolverOptions.Differentiation.ADJOINT, 1 << 28);
    double[] point = problem.guesses();
    double[] gradient = new double[2];
    objective.gradient(point, gradient);
    objective.gradient(point, gradient);

    long bytes = allocatedBy(() -> objective.gradient(point, gradient));

    assertThat(objective.lastSteps()).isGreaterThan(2000);
    assertThat(bytes).isLessThan(objective.lastSteps());
  }

  @ParameterizedTest
  @EnumSource(names = {"EXPLICIT", "STIFF"})
  void aCheckpointedAdjointMeetsTheSamePulses(Method method) {
    Problem problem = pulseTrain("");
    double[] forward = new double[2];
    double[] checkpointed = new double[2];

    objective(problem, method, SolverOptions.Differentiation.FORWARD, 1 << 28)
        .gradient(problem.guesses(), forward);
    objective(problem, method, SolverOptions.Differentiation.ADJOINT, 64 << 10)
        .gradient(problem.guesses(), checkpointed);

    assertThat(checkpointed)
        .containsExactly(forward, within(1e-6 * Math.hypot(forward[0], forward[1])));
  }

  /** With 8 KiB there is no room even for all the checkpoints. */
  @ParameterizedTest
  @EnumSource(names = {"EXPLICIT", "STIFF"})
  void aCheckpointedAdjointGivesTheGradientOfAStoredOne(Method method) {
    Problem problem =
        oscillator(
            30,
            "{'when': 'x > 0.5', 'set': {'v': 'v*(1 - c)'}}, {'at': 'w', 'every': 2, 'count': 9, 'set': {'x': 'x + c'}}");
    double[] stored = new double[2];
    double[] checkpointed = new double[2];

    objective(problem, method, SolverOptions.Differentiation.ADJOINT, 1 << 28)
        .gradient(problem.guesses(), stored);
    objective(problem, method, SolverOptions.Differentiation.ADJOINT, 8 << 10)
        .gradient(problem.guesses(), checkpointed);

    assertThat(checkpointed)
        .containsExactly(stored, within(1e-7 * Math.hypot(stored[0], stored[1])));
  }

  @Test
  void aLongSolveStaysNearItsMemoryLimit() {
    Method method = Method.EXPLICIT;
    Problem problem = oscillator(4000, "");
    Objective objective =
        objective(problem, method, SolverOptions.Differentiation.ADJOINT, 1 << 20);
    objective(oscillator(8, ""), method, SolverOptions.Differentiation.ADJOINT, 1 << 20)
        .gradient(problem.guesses(), new double[2]);

    long bytes = allocatedBy(() -> objective.gradient(problem.guesses(), new double[2]));

    assertThat(objective.lastSteps() * Step.bytes(2)).isGreaterThan(100L << 20);
    assertThat(bytes).isLessThan(2 << 20);
  }
}
