package org.costate.gradient;

import java.util.Arrays;
import org.costate.loss.Curve;
import org.costate.loss.Measurements;
import org.costate.measure.DensityPiece;
import org.jspecify.annotations.Nullable;

/** Gives the terms their data under a density: from the piece's row, or from the curves. */
final class DensityData {
  private final CompiledTerm[] terms;
  private final double[] @Nullable [][] columns;
  private final @Nullable Curve[][] curves;
  private final Curve[] distinctCurves;

  DensityData(CompiledTerm[] terms, Measurements measurements) {
    this.terms = terms;
    columns =
        Arrays.stream(terms)
            .map(
                term ->
                    term.keys.stream().map(measurements.columns()::get).toArray(double[][]::new))
            .toArray(double[][][]::new);
    curves =
        Arrays.stream(terms)
            .map(term -> term.keys.stream().map(measurements.curves()::get).toArray(Curve[]::new))
            .toArray(Curve[][]::new);
    distinctCurves = measurements.curves().values().toArray(Curve[]::new);
  }

  /** Fills the data of term number {@code j}, and returns whether the term counts there. */
  boolean load(int j, DensityPiece piece, double time) {
    double[] data = terms[j].data;
    for (int k = 0; k < data.length; k++) {
      if (piece.row() == DensityPiece.CURVES) {
        Curve curve = curves[j][k];
        data[k] = curve == null ? Double.NaN : curve.at(time);
      } else {
        double[] column = columns[j][k];
        data[k] = column == null ? Double.NaN : column[piece.row()];
      }
    }
    return terms[j].hasData();
  }

  /** The end of the smooth stretch of data that starts at a time. */
  double nextBreak(DensityPiece piece, double time) {
    double next = Double.POSITIVE_INFINITY;
    for (int k = 0; k < distinctCurves.length && piece.row() == DensityPiece.CURVES; k++) {
      next = Math.min(next, distinctCurves[k].nextBreak(time));
    }
    return next;
  }
}
