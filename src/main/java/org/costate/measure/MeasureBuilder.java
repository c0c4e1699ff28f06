package org.costate.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.costate.model.Piecewise;

/** Collects atoms and pieces in any order, and sorts them as a {@link Measure} requires. */
final class MeasureBuilder {
  private double[] times = new double[16];
  private double[] weights = new double[16];
  private int[] rows = new int[16];
  private int atoms;
  private final List<DensityPiece> pieces = new ArrayList<>();
  private int cells;

  /** Adds an atom, unless it has no mass. */
  void atom(double time, double weight, int row) {
    if (!(weight > 0)) {
      return;
    }
    if (atoms == times.length) {
      times = Arrays.copyOf(times, 2 * atoms);
      weights = Arrays.copyOf(weights, 2 * atoms);
      rows = Arrays.copyOf(rows, 2 * atoms);
    }
    times[atoms] = time;
    weights[atoms] = weight;
    rows[atoms++] = row;
  }

  /** Adds a piece, unless it has no width. */
  void piece(double from, double to, DoubleUnaryOperator density, int row, int cell) {
    if (to > from) {
      pieces.add(new DensityPiece(from, to, density, row, cell));
      cells = Math.max(cells, cell + 1);
    }
  }

  /** The number of a cell that has no piece yet. */
  int freeCell() {
    return cells;
  }

  /** Adds a multiple of a measure, whose cells stay apart from those already here. */
  MeasureBuilder add(Measure measure, double factor) {
    Atoms added = measure.atoms();
    for (int i = 0; i < added.times().length; i++) {
      atom(added.times()[i], factor * added.weights()[i], added.rows()[i]);
    }
    int firstCell = cells;
    for (DensityPiece piece : measure.density()) {
      int cell = piece.cell() == DensityPiece.NO_CELL ? piece.cell() : firstCell + piece.cell();
      piece(piece.from(), piece.to(), scaled(piece.density(), factor), piece.row(), cell);
    }
    return this;
  }

  static DoubleUnaryOperator scaled(DoubleUnaryOperator density, double factor) {
    return factor == 1 ? density : time -> factor * density.applyAsDouble(time);
  }

  Measure build() {
    int[] order = IntStream.range(0, atoms).toArray();
    Piecewise.sortByTime(order, times);
    pieces.sort(Comparator.comparingDouble(DensityPiece::from));
    numberCellsInOrder();
    return new Measure(
        new Atoms(
            Arrays.stream(order).mapToDouble(i -> times[i]).toArray(),
            Arrays.stream(order).mapToDouble(i -> weights[i]).toArray(),
            Arrays.stream(order).map(i -> rows[i]).toArray()),
        List.copyOf(pieces));
  }

  /** Renumbers the cells from 0, since a cell that was dropped leaves a gap in the numbers. */
  private void numberCellsInOrder() {
    int[] numbers = new int[cells];
    Arrays.fill(numbers, DensityPiece.NO_CELL);
    int next = 0;
    for (int i = 0; i < pieces.size(); i++) {
      DensityPiece piece = pieces.get(i);
      int cell = piece.cell();
      if (cell != DensityPiece.NO_CELL) {
        if (numbers[cell] == DensityPiece.NO_CELL) {
          numbers[cell] = next++;
        }
        pieces.set(
            i,
            new DensityPiece(
                piece.from(), piece.to(), piece.density(), piece.row(), numbers[cell]));
      }
    }
  }
}
