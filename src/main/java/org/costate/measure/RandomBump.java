package org.costate.measure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A normal bump on a span, reflected at both ends. It is symmetric in the time and its centre and
 * integrates to the span, so its mean over a uniform centre is 1 at every time.
 *
 * @param width the standard deviation, as a share of the span
 * @param centre from 0 at the start to 1 at the end
 */
record RandomBump(double start, double end, double width, double centre) {
  /** Up to this width, five reflections of the normal hold all that lies within its reach. */
  private static final double WIDEST_REFLECTED = 0.2;

  /** The least width. A narrower bump would miss the data in nearly every draw. */
  static final double NARROWEST = 1e-6;

  /** In standard deviations. Beyond this the bump is below 1e-15 of its peak and is left out. */
  private static final double REACH = 8.5;

  /** Where a density is cut, in standard deviations, so that seven nodes resolve each piece. */
  private static final double[] CUTS = {-REACH, -3, 0, 3, REACH};

  double at(double time) {
    double u = (time - start) / (end - start);
    if (width > WIDEST_REFLECTED) {
      return byCosines(u);
    }
    return (normal(u - centre)
            + normal(u + centre)
            + normal(u + centre - 2)
            + normal(u - centre - 2)
            + normal(u - centre + 2))
        / (width * Math.sqrt(2 * Math.PI));
  }

  Measure multiply(Measure measure) {
    MeasureBuilder product = new MeasureBuilder();
    Atoms atoms = measure.atoms();
    for (int i = 0; i < atoms.times().length; i++) {
      double time = atoms.times()[i];
      double factor = Double.isFinite(time) ? at(time) : 1;
      product.atom(time, factor * atoms.weights()[i], atoms.rows()[i]);
    }
    double[] cellFactors = cellFactors(measure);
    for (DensityPiece piece : measure.density()) {
      DoubleUnaryOperator base = piece.density();
      if (piece.cell() == DensityPiece.NO_CELL) {
        DoubleUnaryOperator density = time -> at(time) * base.applyAsDouble(time);
        for (int i = 1; i < CUTS.length; i++) {
          double from = Math.max(piece.from(), cutAt(i - 1));
          product.piece(from, Math.min(piece.to(), cutAt(i)), density, piece.row(), piece.cell());
        }
      } else if (cellFactors[piece.cell()] > 0) {
        DoubleUnaryOperator density = MeasureBuilder.scaled(base, cellFactors[piece.cell()]);
        product.piece(piece.from(), piece.to(), density, piece.row(), piece.cell());
      }
    }
    return product.build();
  }

  /**
   * One factor for each cell whose time is integrated out of the likelihood. The loss of such a
   * cell is not linear in its density, so the bump must not change the density's shape.
   */
  private double[] cellFactors(Measure measure) {
    int cells = 1 + measure.density().stream().mapToInt(DensityPiece::cell).max().orElse(-1);
    double[] first = new double[cells];
    double[] last = new double[cells];
    Arrays.fill(first, Double.POSITIVE_INFINITY);
    for (DensityPiece piece : measure.density()) {
      if (piece.cell() != DensityPiece.NO_CELL) {
        first[piece.cell()] = Math.min(first[piece.cell()], piece.from());
        last[piece.cell()] = piece.to();
      }
    }
    double[] factors = new double[cells];
    Arrays.setAll(factors, cell -> at((first[cell] + last[cell]) / 2));
    return factors;
  }

  private double cutAt(int index) {
    return start + (end - start) * (centre + CUTS[index] * width);
  }

  private double normal(double distance) {
    double z = distance / width;
    return Math.abs(z) > REACH ? 0 : Math.exp(-z * z / 2);
  }

  /** The same sum of reflections as a Fourier series, which is the shorter one for a wide bump. */
  private double byCosines(double u) {
    double sum = 1;
    for (int k = 1; k * Math.PI * width <= REACH; k++) {
      double wave = k * Math.PI;
      double damping = Math.exp(-wave * width * wave * width / 2);
      sum += 2 * damping * Math.cos(wave * u) * Math.cos(wave * centre);
    }
    return sum;
  }
}
