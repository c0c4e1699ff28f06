package org.costate.gradient;

import java.util.BitSet;
import java.util.List;
import org.costate.loss.Measurements;
import org.costate.measure.DensityPiece;
import org.costate.model.CompiledModel;
import org.costate.model.Solution;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;

/**
 * Integrates the error against the density over a step's dense output. The quadrature has its own
 * error control, so the solver takes the steps that the equations need and no more, however narrow
 * the density or noisy the data.
 */
final class DensityIntegral {
  private static final int MAX_PANELS = 500_000;

  final MarginalCells cells;
  private final DensityPiece[] pieces;

  /** The furthest that any piece up to each one reaches. */
  private final double[] reaches;

  private final BitSet isTail = new BitSet();
  private final CompiledTerm[] terms;
  private final DensityData data;
  private final QuadraturePanel panel;
  private final LossPulses pulses;
  private final DataEdges edges;
  private double tolerance;
  private double errorSize;
  private double slopeSize;
  private int panels;
  private double narrowest;

  DensityIntegral(
      CompiledModel model,
      CompiledTerm[] terms,
      List<DensityPiece> density,
      Measurements measurements) {
    this.terms = terms;
    pieces = density.toArray(DensityPiece[]::new);
    reaches = new double[pieces.length];
    for (int k = 0; k < pieces.length; k++) {
      reaches[k] = k == 0 ? pieces[k].to() : Math.max(reaches[k - 1], pieces[k].to());
    }
    data = new DensityData(terms, measurements);
    panel = new QuadraturePanel(terms, data);
    cells =
        new MarginalCells(
            panel, density.stream().mapToInt(DensityPiece::cell).max().orElse(-1) + 1);
    pulses = new LossPulses(terms, data);
    edges = new DataEdges(model, terms, measurements, data, cells);
    double[] peaks = new double[cells.count()];
    density.stream()
        .filter(piece -> piece.cell() != DensityPiece.NO_CELL)
        .forEach(piece -> peaks[piece.cell()] = Math.max(peaks[piece.cell()], height(piece)));
    for (int k = 0; k < pieces.length; k++) {
      isTail.set(
          k,
          pieces[k].cell() != DensityPiece.NO_CELL
              && height(pieces[k]) < 1e-4 * peaks[pieces[k].cell()]);
    }
  }

  private static double height(DensityPiece piece) {
    return Math.max(
        piece.density().applyAsDouble(piece.from()), piece.density().applyAsDouble(piece.to()));
  }

  double end() {
    return reaches[reaches.length - 1];
  }

  void setTolerance(double rtol) {
    // The estimate is that of the coarser rule, and far above the error of the finer.
    tolerance = Math.max(10 * rtol, 1e-11);
    cells.tolerance = tolerance;
  }

  private int firstReaching(double time) {
    int low = 0;
    int high = pieces.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (reaches[middle] > time) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /**
   * Adds the loss over [from, to), or while {@code surveying}, only finds the marginal cells'
   * totals.
   */
  void add(Solution solution, Step step, double from, double to, boolean surveying, LossSums sums) {
    // Tails come last, when most of them have become negligible beside their cell's core.
    add(solution, step, from, to, surveying, false, sums);
    if (!cells.isEmpty()) {
      add(solution, step, from, to, surveying, true, sums);
    }
  }

  private void add(
      Solution solution,
      Step step,
      double from,
      double to,
      boolean surveying,
      boolean tails,
      LossSums sums) {
    for (int k = firstReaching(from); k < pieces.length && pieces[k].from() < to; k++) {
      DensityPiece piece = pieces[k];
      boolean marginal = piece.cell() != DensityPiece.NO_CELL;
      double end = Math.min(to, piece.to());
      double start = Math.max(from, piece.from());
      pulses.begin(solution, step, piece);
      while (start < end && (marginal || !surveying) && isTail.get(k) == tails) {
        double next = pulses.reach(start, Math.min(end, data.nextBreak(piece, start)));
        LossSums gradient = sums.differentiates && !surveying ? sums : null;
        int found = edges.find(solution, step, piece, from, start, next, gradient);
        for (int edge = 0; edge <= found; edge++) {
          double cut = edge < found ? Math.min(edges.edge(edge), next) : next;
          if (cut > start) {
            addSmooth(solution, step, piece, start, cut, surveying, sums);
            start = cut;
          }
        }
      }
    }
  }

  private void addSmooth(
      Solution solution,
      Step step,
      DensityPiece piece,
      double from,
      double to,
      boolean surveying,
      LossSums sums) {
    if (piece.cell() != DensityPiece.NO_CELL) {
      cells.add(solution, step, piece, from, to, surveying, sums);
    } else {
      errorSize = 0;
      slopeSize = 0;
      panels = 0;
      narrowest = narrowest(from, to);
      integrate(solution, step, piece, from, to, sums);
    }
  }

  private void integrate(
      Solution solution, Step step, DensityPiece piece, double from, double to, LossSums sums) {
    panel.evaluate(solution, step, piece, from, to);
    errorSize = Math.max(errorSize, panel.absoluteIntegral(panel.errors));
    slopeSize = Math.max(slopeSize, panel.absoluteIntegral(panel.slopes));
    // Near an exact fit the residual is all rounding, and no panel would be narrow enough.
    boolean errorHolds = panel.doubt(panel.errors) <= tolerance * errorSize + 1e-14 * slopeSize;
    boolean slopeHolds =
        panel.doubt(panel.slopes) <= Math.max(tolerance, 1e-7) * slopeSize
            || errorSize < 1e-10 * slopeSize;
    if ((errorHolds && slopeHolds) || to - from <= narrowest) {
      sums.loss += panel.integral(panel.errors);
      panel.addAsAtoms(solution, step, piece, panel.ones, sums);
      return;
    }
    if (++panels > MAX_PANELS) {
      throw tooRough(solution, from);
    }
    double middle = from + (to - from) / 2;
    integrate(solution, step, piece, from, middle, sums);
    integrate(solution, step, piece, middle, to, sums);
  }

  /** The width at which the panels of a stretch are split no further. */
  static double narrowest(double from, double to) {
    return 64 * Math.ulp(Math.abs(from) + Math.abs(to)) + 1e-90;
  }

  static SolveFailure tooRough(Solution solution, double time) {
    return solution
        .failures()
        .of(
            SolveFailure.Reason.STEP_TOO_SMALL,
            "The error or the density varies too fast to be integrated",
            time,
            new double[0],
            0,
            "Check the formulas of the data, the density and the loss, or use the points measure.");
  }

  /** See {@link org.costate.model.Observer#lossRate}. Marginal cells must have been surveyed. */
  double rate(Solution solution, double dataTime, double time, double[] state) {
    double justAfter = Math.nextUp(dataTime);
    double rate = 0;
    for (int k = firstReaching(justAfter); k < pieces.length && pieces[k].from() < justAfter; k++) {
      DensityPiece piece = pieces[k];
      if (piece.to() > justAfter) {
        double error = 0;
        for (int j = 0; j < terms.length; j++) {
          if (data.load(j, piece, justAfter)) {
            terms[j].error.readState(state);
            error += terms[j].evaluate(solution, time);
          }
        }
        double gain =
            piece.cell() == DensityPiece.NO_CELL ? error : -cells.share(piece.cell(), error);
        rate += piece.density().applyAsDouble(justAfter) * gain;
      }
    }
    // An error that is infinite at one moment, as at the start of a count, has no weight there.
    return Double.isFinite(rate) ? rate : 0;
  }
}
