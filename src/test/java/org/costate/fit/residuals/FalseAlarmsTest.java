package org.costate.fit.residuals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.loss.LossType;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Under a true loss, each test must raise an alarm no more often than its chance says. */
class FalseAlarmsTest {
  private static final int DRAWS = 4000;

  private final RandomGenerator random = new SplittableRandom(11);

  /** The residuals of a straight line through some errors, with their exact leverage. */
  private record Line(List<ReadingSeries> column, Leverage leverage) {
    static Line through(double[] errors, int replicates) {
      int n = errors.length;
      double[] times =
          IntStream.range(0, n).mapToDouble(k -> Math.floorDiv(k, replicates)).toArray();
      double middle = Arrays.stream(times).average().orElseThrow();
      double spread = Math.sqrt(Arrays.stream(times).map(t -> (t - middle) * (t - middle)).sum());
      double[][] pulls =
          Arrays.stream(times)
              .mapToObj(t -> new double[] {1 / Math.sqrt(n), (t - middle) / spread})
              .toArray(double[][]::new);
      double[] fitted = new double[2];
      Arrays.setAll(
          fitted, j -> IntStream.range(0, n).mapToDouble(k -> pulls[k][j] * errors[k]).sum());
      List<Reading> readings = new ArrayList<>();
      for (int k = 0; k < n; k++) {
        double value = 100 * (times[k] + 1) + errors[k];
        double curve = 100 * (times[k] + 1) + Leverage.dot(pulls[k], fitted);
        readings.add(new Reading(k, times[k], value, curve, value, curve, 1, value - curve, 1, 1));
      }
      return new Line(
          List.of(new ReadingSeries(0, "x", LossType.GAUSSIAN, readings)), series -> pulls);
    }
  }

  private double[] noise(int count) {
    return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
  }

  private double alarms(int rows, int replicates, ToDoubleFunction<Line> chance) {
    return IntStream.range(0, DRAWS)
            .filter(draw -> chance.applyAsDouble(Line.through(noise(rows), replicates)) < 0.05)
            .count()
        / (double) DRAWS;
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "30, 1", "200, 1", "24, 3", "20, 2", "48, 6"})
  void theTestOfCorrelationHoldsItsLevel(int rows, int replicates) {
    assertThat(
            alarms(
                rows,
                replicates,
                line -> SerialCorrelation.of(line.column, line.leverage).chance()))
        .isBetween(0.03, 0.062);
  }

  @Test
  void theTestOfTotalsStaysUnderItsBoundAndSeesARandomWalk() {
    assertThat(alarms(20, 1, line -> RunningTotals.chance(line.column, line.leverage)))
        .isLessThan(0.01);
    double[] walk = noise(40);
    Arrays.parallelPrefix(walk, Double::sum);
    Line line = Line.through(walk, 1);
    assertThat(RunningTotals.chance(line.column, line.leverage)).isLessThan(0.01);
  }

  @Test
  void theCorrelationIsCorrectedForTheFit() {
    double mean =
        IntStream.range(0, 1000)
            .mapToDouble(
                draw -> {
                  double[] errors = noise(30);
                  Arrays.setAll(
                      errors,
                      k -> k == 0 ? errors[0] : 0.5 * errors[k - 1] + Math.sqrt(0.75) * errors[k]);
                  Line line = Line.through(errors, 1);
                  return SerialCorrelation.of(line.column, line.leverage).correlation();
                })
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(0.5, within(0.04));
  }

  @ParameterizedTest
  @CsvSource({"0.5, Infinity", "30, Infinity", "3000, Infinity", "4, 0.7", "500, 5"})
  void theScoresOfCountsAreStandardNormal(double mean, double dispersion) {
    RandomDataGenerator counts = new RandomDataGenerator(5);
    double[] scores =
        DoubleStream.generate(
                () ->
                    Double.isInfinite(dispersion)
                        ? mean
                        : counts.nextGamma(dispersion, mean / dispersion))
            .limit(DRAWS)
            .map(
                rate ->
                    NormalScores.ofCount(
                        counts.nextPoisson(rate), mean, dispersion, random.nextDouble()))
            .sorted()
            .toArray();
    double distance =
        IntStream.range(0, DRAWS)
            .mapToDouble(k -> Math.abs(1 - Tails.normal(scores[k]) - (k + 0.5) / DRAWS))
            .max()
            .orElseThrow();
    // Kolmogorov's 1 % point.
    assertThat(distance).isLessThan(1.63 / Math.sqrt(DRAWS));
  }
}
