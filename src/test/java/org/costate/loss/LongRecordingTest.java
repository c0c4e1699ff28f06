package org.costate.loss;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.gradient.Objective;
import org.costate.measure.MeasureSpec;
import org.costate.measure.Posed;
import org.costate.model.Interpolation;
import org.junit.jupiter.api.Test;

class LongRecordingTest {
  private record Work(long readings, long solverSteps) {}

  @Test
  void tenTimesTheNoisySamplesTakeTenTimesTheReadingsAndNoMoreSteps() {
    Work few = work(10_000);
    Work many = work(100_000);
    assertThat(many.readings()).isBetween(100_000L, 11 * few.readings());
    assertThat(many.solverSteps()).isEqualTo(few.solverSteps());
  }

  private static Work work(int samples) {
    Problem problem =
        Posed.problem(
            """
            {'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 2}},
             'initial': {'x': 1}, 'measurements': {'times': [0, 1], 'values': {'x': [1, 0]}}}
            """);
    SplittableRandom random = new SplittableRandom(1);
    double[] times =
        IntStream.rangeClosed(0, samples).mapToDouble(i -> 1.0 * i / samples).toArray();
    double[] values =
        Arrays.stream(times).map(t -> Math.exp(-t) + 0.1 * random.nextGaussian()).toArray();
    Observations plain =
        Target.of(
                Recording.of(times, Map.of("x", values)),
                new Loss(LossSpec.SQUARED, Map.of()),
                new MeasureSpec.Continuous(null, null, null, Interpolation.LINEAR))
            .observations();
    AtomicLong readings = new AtomicLong();
    Curve counted =
        Curves.mapped(
            requireNonNull(plain.measurements().curves().get("x")),
            value -> {
              readings.incrementAndGet();
              return value;
            });
    Measurements data =
        new Measurements(times, plain.measurements().columns(), Map.of("x", counted));
    Objective objective = problem.objective(Posed.NO_WATCHDOG);
    objective.observe(0, new Observations(plain.terms(), data, plain.measure()));
    objective.gradient(problem.guesses(), new double[1]);
    return new Work(readings.get(), objective.lastSteps());
  }
}
