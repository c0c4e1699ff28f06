package org.costate.gradient;

import java.util.Arrays;
import org.costate.measure.DensityPiece;
import org.costate.model.Solution;
import org.costate.ode.Step;

/**
 * The cells whose loss is −m·log(∫ exp(−h)·ρ / m). A survey finds each cell's integral; the
 * gradient is then the plain one, with the density multiplied by {@link #share}.
 */
final class MarginalCells {
  private static final int MAX_PANELS = 200_000;

  double tolerance;
  private final QuadraturePanel panel;
  private final double[] masses;

  /** Each cell's integral is exp(−least)·total, as exp(−h) itself may underflow. */
  private final double[] leasts;

  private final double[] totals;
  private final double[] factors = new double[QuadraturePanel.NODES];
  private final double[] slopes = new double[QuadraturePanel.NODES];
  private int panels;
  private double narrowest;

  MarginalCells(QuadraturePanel panel, int count) {
    this.panel = panel;
    masses = new double[count];
    leasts = new double[count];
    totals = new double[count];
  }

  int count() {
    return masses.length;
  }

  boolean isEmpty() {
    return masses.length == 0;
  }

  void beginSurvey() {
    Arrays.fill(masses, 0);
    Arrays.fill(leasts, Double.POSITIVE_INFINITY);
    Arrays.fill(totals, 0);
  }

  double loss() {
    double loss = 0;
    for (int cell = 0; cell < masses.length; cell++) {
      loss +=
          masses[cell] > 0
              ? masses[cell] * (leasts[cell] - Math.log(totals[cell] / masses[cell]))
              : 0;
    }
    return loss;
  }

  /** m·exp(−h) / ∫ exp(−h)·ρ. */
  double share(int cell, double error) {
    return totals[cell] > 0 ? masses[cell] * Math.exp(leasts[cell] - error) / totals[cell] : 0;
  }

  void add(
      Solution solution,
      Step step,
      DensityPiece piece,
      double from,
      double to,
      boolean surveying,
      LossSums sums) {
    if (surveying || sums.differentiates) {
      panels = 0;
      narrowest = DensityIntegral.narrowest(from, to);
      integrate(solution, step, piece, from, to, surveying, sums);
    }
  }

  private void integrate(
      Solution solution,
      Step step,
      DensityPiece piece,
      double from,
      double to,
      boolean surveying,
      LossSums sums) {
    panel.evaluate(solution, step, piece, from, to);
    int cell = piece.cell();
    int best = 0;
    double worst = Double.NEGATIVE_INFINITY;
    for (int node = 0; node < QuadraturePanel.NODES; node++) {
      best = panel.errors[node] < panel.errors[best] ? node : best;
      worst = Math.max(worst, panel.errors[node]);
    }
    double least = panel.errors[best];
    for (int node = 0; node < QuadraturePanel.NODES; node++) {
      factors[node] =
          panel.errors[node] == Double.POSITIVE_INFINITY ? 0 : Math.exp(least - panel.errors[node]);
    }
    double mass = panel.integral(panel.ones);
    double part = panel.integral(factors);
    double known = totals[cell] > 0 ? totals[cell] * Math.exp(least - leasts[cell]) : 0;
    // Between the nodes, h may dip below the least of them by a fraction of its range.
    double range = worst - least;
    boolean negligible =
        least == Double.POSITIVE_INFINITY
            || (totals[cell] > 0
                && Math.log(mass / (tolerance * totals[cell]))
                    < least - 0.1 * range - leasts[cell]);
    double rounding = 1e-15 * Math.abs(least);
    boolean resolved =
        range < 10 + 10 * rounding
            && panel.doubt(factors) <= (tolerance + rounding) * (known + part)
            && slopeHolds(known + part, rounding);
    boolean massHolds = panel.doubt(panel.ones) <= tolerance * (masses[cell] + mass);
    if (!(((negligible || resolved) && massHolds) || to - from <= narrowest)) {
      if (++panels > MAX_PANELS) {
        throw DensityIntegral.tooRough(solution, from);
      }
      // The better half goes first, which makes most of the other negligible.
      double middle = from + (to - from) / 2;
      boolean leftFirst = 2 * best < QuadraturePanel.NODES;
      integrate(
          solution,
          step,
          piece,
          leftFirst ? from : middle,
          leftFirst ? middle : to,
          surveying,
          sums);
      integrate(
          solution,
          step,
          piece,
          leftFirst ? middle : from,
          leftFirst ? to : middle,
          surveying,
          sums);
    } else if (surveying) {
      record(cell, mass, least, part);
    } else {
      for (int node = 0; node < QuadraturePanel.NODES; node++) {
        factors[node] = share(cell, panel.errors[node]);
      }
      panel.addAsAtoms(solution, step, piece, factors, sums);
    }
  }

  /** A kink in h is a jump in its gradient, which the integral of exp(−h) alone hardly shows. */
  private boolean slopeHolds(double total, double rounding) {
    double steepest = 0;
    for (int node = 0; node < QuadraturePanel.NODES; node++) {
      slopes[node] = factors[node] * panel.slopes[node];
      steepest = Math.max(steepest, Math.abs(panel.slopes[node]));
    }
    return panel.doubt(slopes)
        <= (Math.max(tolerance, 1e-8) + rounding) * total * Math.max(steepest, 1e-3);
  }

  private void record(int cell, double mass, double least, double part) {
    masses[cell] += mass;
    if (part > 0) {
      double lower = Math.min(least, leasts[cell]);
      totals[cell] = totals[cell] * Math.exp(lower - leasts[cell]) + part * Math.exp(lower - least);
      leasts[cell] = lower;
    }
  }
}
