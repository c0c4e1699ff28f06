package org.costate.measure;

import java.util.function.DoubleUnaryOperator;

/**
 * A stretch of measurement time on which the density is smooth, and wide enough in its features
 * that seven quadrature nodes see them all. Pieces may overlap, and are sorted by {@code from}.
 *
 * @param row the row whose values hold over the whole piece, or {@link #CURVES}
 * @param cell the cell in which this piece is marginalised, or {@link #NO_CELL}. The pieces of a
 *     cell together add −m·log(∫ exp(−h)·ρ dτ / m) to the loss, where m = ∫ ρ dτ over the cell.
 *     Cells are numbered from 0.
 */
public record DensityPiece(double from, double to, DoubleUnaryOperator density, int row, int cell) {
  /** The data are the measurements' curves. */
  public static final int CURVES = -1;

  /** The piece adds ∫ h·ρ dτ. */
  public static final int NO_CELL = -1;
}
