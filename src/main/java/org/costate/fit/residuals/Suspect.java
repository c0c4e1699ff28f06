package org.costate.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A reading that lies far from the curve.
 *
 * @param square by which the squared scores would fall if the fit were made again without it
 */
public record Suspect(int experiment, Reading reading, double square) {
  /** The fit passes too near a reading with less freedom for its residual to tell anything. */
  private static final double LEAST_FREEDOM = 0.01;

  /**
   * The scores of one series as a linearised refit leaves them, after some readings are taken out.
   */
  private static final class Refit {
    private final ReadingSeries series;
    private final double[][] pulls;
    private final double[] scores;
    private final double[] freedoms;

    /** What each reading taken out has added to the hat matrix, as a vector times itself. */
    private final List<double[]> updates = new ArrayList<>();

    Refit(ReadingSeries series, double[][] pulls) {
      this.series = series;
      this.pulls = pulls;
      scores = series.readings().stream().mapToDouble(Reading::score).toArray();
      freedoms = Arrays.stream(pulls).mapToDouble(pull -> 1 - Leverage.dot(pull, pull)).toArray();
    }

    double square(int k) {
      return freedoms[k] > LEAST_FREEDOM ? scores[k] * scores[k] / freedoms[k] : -1;
    }

    int farthest() {
      return IntStream.range(0, scores.length)
          .reduce((a, b) -> square(b) > square(a) ? b : a)
          .orElseThrow();
    }

    Suspect takeOut(int out) {
      Suspect suspect = new Suspect(series.experiment(), series.readings().get(out), square(out));
      double root = Math.sqrt(freedoms[out]);
      double standard = scores[out] / root;
      double[] update = new double[scores.length];
      for (int k = 0; k < scores.length; k++) {
        double entry = Leverage.dot(pulls[k], pulls[out]);
        for (double[] earlier : updates) {
          entry += earlier[k] * earlier[out];
        }
        update[k] = entry / root;
        scores[k] += update[k] * standard;
        freedoms[k] -= update[k] * update[k];
      }
      updates.add(update);
      freedoms[out] = 0;
      return suspect;
    }
  }

  /** Up to so many, each the farthest once those before it are taken out. */
  public static List<Suspect> farthest(List<ReadingSeries> column, Leverage leverage, int most) {
    List<Refit> refits =
        column.stream().map(series -> new Refit(series, leverage.of(series))).toList();
    List<Suspect> suspects = new ArrayList<>();
    while (suspects.size() < most) {
      Refit worst =
          refits.stream()
              .max(Comparator.comparingDouble(one -> one.square(one.farthest())))
              .orElseThrow();
      if (worst.square(worst.farthest()) < 0) {
        break;
      }
      suspects.add(worst.takeOut(worst.farthest()));
    }
    return suspects;
  }
}
