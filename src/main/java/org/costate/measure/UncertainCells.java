package org.costate.measure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;

/**
 * The measure of rows whose true times are normal. Each is truncated to its row's cell, which
 * reaches halfway to the neighbouring rows.
 */
final class UncertainCells {
  /** A lone row at time 0 has no scale. This one only keeps its density from overflowing. */
  private static final double SCALE_AT_ZERO = 1e-12;

  /** Any other lone row is given the scale of this many cells between 0 and its time. */
  private static final double CELLS_PER_LONE_TIME = 1000;

  /**
   * At this many cell widths the normal is flat to the last bit, and a wider one would underflow.
   */
  private static final double FLAT_SD = 1e8;

  /** Within this many standard deviations a normal has all its mass, to the last bit. */
  private static final double WHOLE_NORMAL = 9;

  /**
   * Where the density is cut into pieces, in standard deviations. The mass beyond the last is below
   * 1e-16.
   */
  private static final double[] CUTS = {0, 3, 8.5};

  /**
   * The cuts when the time is integrated out of the likelihood. The factor exp(−h) can then make a
   * far tail outweigh the centre, so they go on until the density underflows.
   */
  private static final double[] MARGINAL_CUTS = {0, 3, 8.5, 16, 26, 36};

  private UncertainCells() {}

  static Measure of(MeasureSpec.Uncertain spec, Rows rows) {
    double[] centres = distinctTimes(rows);
    MeasureBuilder builder = rows.steadyAtoms();
    for (int row = 0; row < rows.times().length; row++) {
      double time = rows.times()[row];
      double weight = rows.weights()[row];
      if (weight > 0 && Double.isFinite(time)) {
        // Adding 0 turns −0 into 0, which the binary search would take for another time.
        int index = Arrays.binarySearch(centres, time + 0.0);
        Cell cell = Cell.around(centres, index);
        if (Quadrature.isPointLike(spec.timeSd(), time, cell.scale())) {
          builder.atom(time, weight, row);
        } else {
          cell.spread(spec, weight, row, builder);
        }
      }
    }
    return builder.build();
  }

  /** An empty row still bounds its neighbours' cells: a lost reading does not widen them. */
  private static double[] distinctTimes(Rows rows) {
    double[] times =
        Arrays.stream(rows.times()).filter(Double::isFinite).map(t -> t + 0.0).sorted().toArray();
    int count = 0;
    for (double time : times) {
      if (count == 0 || time != times[count - 1]) {
        times[count++] = time;
      }
    }
    return Arrays.copyOf(times, count);
  }

  /** How far a cell reaches before and after its row; without end when there is no other row. */
  private record Cell(double centre, double before, double after) {
    static Cell around(double[] centres, int index) {
      int gaps = centres.length - 1;
      if (gaps == 0) {
        return new Cell(centres[0], Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
      }
      int left = Math.max(index - 1, 0);
      int right = Math.min(index, gaps - 1);
      return new Cell(
          centres[index],
          (centres[left + 1] - centres[left]) / 2,
          (centres[right + 1] - centres[right]) / 2);
    }

    double scale() {
      if (Double.isFinite(before)) {
        return 2 * Math.min(before, after);
      }

      return centre == 0 ? SCALE_AT_ZERO : Math.abs(centre) / CELLS_PER_LONE_TIME;
    }

    void spread(MeasureSpec.Uncertain spec, double weight, int row, MeasureBuilder builder) {

      double sd = Math.min(spec.timeSd(), FLAT_SD * (before + after));
      double kept = (massWithin(before / sd) + massWithin(after / sd)) / 2;
      double height = weight / (kept * sd * Math.sqrt(2 * Math.PI));
      double mean = centre;
      DoubleUnaryOperator density =
          time -> {
            double z = (time - mean) / sd;
            return height * Math.exp(-z * z / 2);
          };
      int cell = spec.marginal() ? builder.freeCell() : DensityPiece.NO_CELL;
      double[] cuts = spec.marginal() ? MARGINAL_CUTS : CUTS;
      for (int i = 1; i < cuts.length; i++) {
        double inner = cuts[i - 1] * sd;
        double outer = cuts[i] * sd;
        builder.piece(centre - Math.min(outer, before), centre - inner, density, row, cell);
        builder.piece(centre + inner, centre + Math.min(outer, after), density, row, cell);
      }
    }

    /** The chance that a standard normal lies within ±z. */
    private static double massWithin(double z) {
      return z > WHOLE_NORMAL ? 1 : Erf.erf(z / Math.sqrt(2));
    }
  }
}
