package org.costate.fit.residuals;

import org.costate.loss.LossType;
import org.costate.loss.ReadingRange;
import org.costate.loss.noise.NoiseFamily;
import org.costate.loss.ranges.RangeError;
import org.costate.loss.ranges.RangeLikelihood;

/**
 * Gives a censored reading a score by placing it at random within its range's probability, as
 * {@link NormalScores} does for a count. Leaving it out would make the others look one-sided.
 */
final class CensoredReadings {
  private final LossType type;
  private final NoiseFamily family;
  private final RangeLikelihood likelihood;
  private final RangeError error = new RangeError();

  CensoredReadings(LossType type) {
    this.type = type;
    family = NoiseFamily.of(type);
    likelihood = RangeLikelihood.of(type);
  }

  /**
   * The reading for a range.
   *
   * @param atLimit the same row as if its limit had been read
   * @param level the sd, or a count's dispersion
   * @param place a uniform random number
   */
  Reading of(Reading atLimit, ReadingRange range, double level, double weight, double place) {
    double curve = family.logarithmic() ? Math.exp(atLimit.expected()) : atLimit.expected();
    double least = range.least(type);
    double most = range.most(type);
    double step = family.isCount() ? 1 : 0;
    boolean fromZero = (family.isCount() || family.logarithmic()) && least <= 0;
    double below = fromZero ? 0 : probability(curve, level, Double.NEGATIVE_INFINITY, least - step);
    double above = probability(curve, level, most + step, Double.POSITIVE_INFINITY);
    likelihood.evaluate(curve, level, least, most, error);
    double within = Math.exp(-error.value);
    double score =
        NormalScores.ofTails(below + place * within, above + (1 - place) * within, error.value);
    double nearest = Math.max(least, Math.min(most, curve));
    double miss =
        nearest == curve || Double.isNaN(curve) ? 0 : onScale(nearest) - atLimit.expected();
    double drawn = score * atLimit.noise();
    double precision = Math.sqrt(weight * error.inCurve);
    return new Reading(
        atLimit.row(),
        atLimit.time(),
        atLimit.value(),
        atLimit.fitted(),
        atLimit.expected() + (Math.abs(miss) > Math.abs(drawn) ? miss : drawn),
        atLimit.expected(),
        atLimit.noise(),
        family.isCount() && least == 0 && NormalScores.isMostlyZero(curve) ? Double.NaN : score,
        atLimit.weight(),
        precision,
        new Reading.Censored(
            range,
            atLimit.observed(),
            miss,
            precision > 0 ? -weight * error.byCurve / precision : 0));
  }

  private double probability(double curve, double level, double lower, double upper) {
    if (lower == upper) {
      return 0;
    }
    likelihood.evaluate(curve, level, lower, upper, error);
    return Math.exp(-error.value);
  }

  private double onScale(double value) {
    return family.logarithmic() ? Math.log(value) : value;
  }
}
