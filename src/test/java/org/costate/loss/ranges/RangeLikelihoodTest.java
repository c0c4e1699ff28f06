package org.costate.loss.ranges;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.costate.loss.LossType;
import org.costate.loss.noise.NoiseFamily;
import org.hipparchus.distribution.continuous.LaplaceDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RangeLikelihoodTest {
  private static RangeError error(
      LossType type, double curve, double level, double lower, double upper) {
    RangeError error = new RangeError();
    RangeLikelihood.of(type).evaluate(curve, level, lower, upper, error);
    return error;
  }

  /** The library's probability of a reading up to this one. */
  private static double upTo(LossType type, double curve, double level, double value) {
    if (Double.isInfinite(value) || (value < 0 && NoiseFamily.of(type).isCount())) {
      return value > 0 ? 1 : 0;
    }
    return switch (type) {
      case GAUSSIAN -> new NormalDistribution(curve, level).cumulativeProbability(value);
      case LAPLACE -> new LaplaceDistribution(curve, level).cumulativeProbability(value);
      case LOGNORMAL -> upTo(LossType.GAUSSIAN, Math.log(curve), level, Math.log(value));
      case LOG_LAPLACE -> upTo(LossType.LAPLACE, Math.log(curve), level, Math.log(value));
      case POISSON -> Gamma.regularizedGammaQ(value + 1, curve);
      default -> Beta.regularizedBeta(level / (level + curve), level, value + 1);
    };
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SQUARED", "HUBER", "EXPRESSION"})
  void errorsFollowTheDistributionAndSlopesFollowTheErrors(LossType type) {
    SplittableRandom random = new SplittableRandom(type.ordinal());
    boolean counts = NoiseFamily.of(type).isCount();
    int compared = 0;
    for (int draw = 0; draw < 400; draw++) {
      double curve = Math.exp(random.nextDouble(-1, counts ? 7 : 2));
      double level = Math.exp(random.nextDouble(-2, counts ? 8 : 1));
      double first = Math.ceil(curve * Math.exp(random.nextDouble(-1, 1) * random.nextDouble()));
      double lower = draw % 3 == 0 ? NEGATIVE_INFINITY : first;
      double upper =
          draw % 3 == 1 ? POSITIVE_INFINITY : first + random.nextInt(1, draw % 2 == 0 ? 5 : 200);
      RangeError error = error(type, curve, level, lower, upper);
      double probability =
          upTo(type, curve, level, upper) - upTo(type, curve, level, counts ? lower - 1 : lower);
      if (probability > 1e-5) {
        assertThat(error.value).isCloseTo(-Math.log(probability), within(1e-7));
        compared++;
      }
      assertSlope(
          curve * error.byCurve, factor -> error(type, curve * factor, level, lower, upper).value);
      assertSlope(
          level * error.byLevel, factor -> error(type, curve, level * factor, lower, upper).value);
      assertThat(error.inCurve * error.inLevel * (1 + 1e-9) + 1e-300)
          .isGreaterThanOrEqualTo(error.inBoth * error.inBoth);
    }
    assertThat(compared).isGreaterThan(250);
  }

  private static void assertSlope(double slope, DoubleUnaryOperator byFactor) {
    double difference =
        (byFactor.applyAsDouble(1 + 1e-5) - byFactor.applyAsDouble(1 - 1e-5)) / 2e-5;
    assertThat(slope).isCloseTo(difference, within(1e-5 * (1 + Math.abs(slope))));
  }

  /** The expected errors are mpmath's, at 60 digits. */
  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN, 40, 1, -Infinity, 0, 804.6084420137538",
    "GAUSSIAN, 0, 1e-6, 1, Infinity, 500000000014.7344",
    "GAUSSIAN, 0, 1, 50, 50.01, 1255.763728294577",
    "GAUSSIAN, 0, 1, -Infinity, 9, 1.128588405953841e-19",
    "LAPLACE, 0, 1, 1e5, Infinity, 100000.69314718056",
    "POISSON, 1e6, 1, 0, 4, 999947.9160075985",
    "POISSON, 1e-3, 1, 500, Infinity, 6065.209095955215",
    "POISSON, 1001000, 1, 0, 1000000, 1.839497418011165",
    "NEGATIVE_BINOMIAL, 1e12, 50, 0, 4, 1173.285614046642",
    "NEGATIVE_BINOMIAL, 2, 3, 5000, Infinity, 4566.133204902677",
    "NEGATIVE_BINOMIAL, 1000, 0.05, 100000, Infinity, 9.650171403828928",
    "NEGATIVE_BINOMIAL, 30, 1e12, 200, Infinity, 212.831021283198"
  })
  void farTailsKeepTheirDigits(
      LossType type, double curve, double level, double lower, double upper, double expected) {
    RangeError error = error(type, curve, level, lower, upper);

    assertThat(error.value).isCloseTo(expected, withinPercentage(1e-6));
    assertThat(error.byCurve + error.byLevel + error.inCurve + error.inBoth + error.inLevel)
        .isFinite();
    assertThat(Math.signum(error.byCurve)).isEqualTo(curve < lower ? -1 : 1);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SQUARED", "HUBER", "EXPRESSION"})
  void aCurveOfAnySizeHasAFiniteErrorAndSlope(LossType type) {
    for (double curve : new double[] {1e-100, 1e-20, 1e20, 1e100}) {
      for (double[] range :
          new double[][] {{NEGATIVE_INFINITY, 4}, {51, POSITIVE_INFINITY}, {2, 9}}) {
        RangeError error = error(type, curve, 0.5, range[0], range[1]);
        assertThat(error.value + error.byCurve + error.byLevel)
            .as("%s in %s", curve, Arrays.toString(range))
            .isFinite();
        assertThat(error.value).isGreaterThan(-1e-12);
      }
    }
    for (double curve : new double[] {0, -1e-15}) {
      assertThat(error(type, curve, 0.01, NEGATIVE_INFINITY, 4).value).isCloseTo(0, within(1e-12));
    }
  }

  /**
   * Over all outcomes, the information that exact and censored readings are given must equal the
   * variance of the slope, which is Fisher's.
   */
  @ParameterizedTest
  @CsvSource({"POISSON, Infinity", "NEGATIVE_BINOMIAL, 4"})
  void theMeanInformationOfCountsIsFishers(LossType type, double k) {
    double mean = 6;
    double variance = mean + mean * mean / k;
    double given = 0;
    double fisher = 0;
    for (double[] range : new double[][] {{0, 4}, {10, POSITIVE_INFINITY}}) {
      RangeError error = error(type, mean, k, range[0], range[1]);
      given += Math.exp(-error.value) * error.inCurve;
      fisher += Math.exp(-error.value) * error.byCurve * error.byCurve;
    }
    for (int count = 5; count < 10; count++) {
      double probability = upTo(type, mean, k, count) - upTo(type, mean, k, count - 1);
      given += probability / variance;
      fisher += probability * Math.pow((count - mean) / variance, 2);
    }
    assertThat(given).isCloseTo(fisher, withinPercentage(1e-7));
  }
}
