package org.costate.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.costate.linalg.SplineSlopes;

/**
 * A function made of cubic pieces, constant outside its knots.
 *
 * @param knots increasing times, at least one
 * @param coefficients four for each knot: from knot i to the next the value is Σₖ c[4i + k]·(t −
 *     knots[i])ᵏ. The last knot's piece is constant, and before the first knot the value is c[0].
 */
public record Piecewise(double[] knots, double[] coefficients) {

  /**
   * Interpolates samples in any order. A sample whose time or value is not finite is a gap, and the
   * values at a repeated time are averaged.
   *
   * @throws IllegalArgumentException if there is no sample
   */
  public static Piecewise of(double[] times, double[] values, Interpolation interpolation) {
    int[] order =
        IntStream.range(0, times.length)
            .filter(i -> Double.isFinite(times[i]) && Double.isFinite(values[i]))
            .toArray();
    if (order.length == 0) {
      throw new IllegalArgumentException("There is no value to interpolate.");
    }
    sortByTime(order, times);
    double[] knots = new double[order.length];
    double[] means = new double[order.length];
    int count = 0;
    int repeats = 0;
    for (int sample : order) {
      if (count == 0 || times[sample] != knots[count - 1]) {
        knots[count++] = times[sample];
        repeats = 0;
      }
      means[count - 1] += (values[sample] - means[count - 1]) / ++repeats;
    }
    return through(Arrays.copyOf(knots, count), means, interpolation);
  }

  /** Sorts indices by their times, keeping the order of equal ones. Sorted input costs one pass. */
  public static void sortByTime(int[] indices, double[] times) {
    if (IntStream.range(1, indices.length)
        .allMatch(i -> times[indices[i - 1]] <= times[indices[i]])) {
      return;
    }
    int[] sorted =
        Arrays.stream(indices)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> times[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, indices, 0, sorted.length);
  }

  /** The value; at a knot, that of the piece which starts there. */
  public double at(double time) {
    int piece = pieceAt(time);
    if (piece < 0) {
      return coefficients[0];
    }
    int c = 4 * piece;
    if (piece == knots.length - 1) {
      return coefficients[c];
    }
    double d = time - knots[piece];
    return coefficients[c]
        + d * (coefficients[c + 1] + d * (coefficients[c + 2] + d * coefficients[c + 3]));
  }

  /** The index of the last knot at or before the time, or −1. */
  public int pieceAt(double time) {
    int last = knots.length - 1;
    if (time >= knots[last]) {
      return last;
    }
    if (!(time >= knots[0])) {
      return -1;
    }
    // Recordings are mostly evenly spaced, and then this guess spares the search.
    int guess = Math.min(last - 1, (int) ((time - knots[0]) / (knots[last] - knots[0]) * last));
    if (knots[guess] <= time && time < knots[guess + 1]) {
      return guess;
    }
    int low = 0;
    int high = last;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (knots[middle] <= time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Piecewise through(double[] knots, double[] values, Interpolation interpolation) {
    int count = knots.length;
    double[] coefficients = new double[4 * count];
    double[] chords = new double[count - 1];
    for (int i = 0; i < count; i++) {
      coefficients[4 * i] = values[i];
      if (i + 1 < count && interpolation != Interpolation.PREVIOUS) {
        chords[i] = (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]);
        coefficients[4 * i + 1] = chords[i];
      }
    }
    if (interpolation == Interpolation.SPLINE && count > 2) {
      double[] slopes = SplineSlopes.notAKnot(knots, chords);
      for (int i = 0; i + 1 < count; i++) {
        double width = knots[i + 1] - knots[i];
        double bend = (slopes[i] + slopes[i + 1] - 2 * chords[i]) / width;
        coefficients[4 * i + 1] = slopes[i];
        coefficients[4 * i + 2] = (chords[i] - slopes[i]) / width - bend;
        coefficients[4 * i + 3] = bend / width;
      }
    }
    return new Piecewise(knots, coefficients);
  }
}
