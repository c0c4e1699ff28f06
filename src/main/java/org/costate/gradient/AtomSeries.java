package org.costate.gradient;

import java.util.Arrays;
import org.costate.loss.Measurements;
import org.costate.measure.Atoms;
import org.costate.model.Solution;
import org.costate.ode.Step;

/** The atoms at which one term has data, in flat arrays, with a cursor that walks either way. */
final class AtomSeries {
  /** A step can hold a million atoms, so a request to stop is heard after each so many. */
  private static final int ATOMS_PER_POLL = 1024;

  final double[] times;
  private final CompiledTerm term;
  private final double[] weights;
  private final double[][] data;

  /**
   * The largest datum of a bare square, which has no slope to say how many digits it needs; else 0.
   */
  private final double dataSize;

  private int cursor;

  AtomSeries(CompiledTerm term, Atoms atoms, Measurements measurements) {
    this.term = term;
    int[] rows = atoms.rows();
    double[][] columns = term.columnsIn(measurements);
    int[] kept = term.atomsWithData(atoms, columns);
    times = pick(atoms.times(), kept);
    weights = pick(atoms.weights(), kept);
    Arrays.setAll(kept, j -> rows[kept[j]]);
    data = Arrays.stream(columns).map(column -> pick(column, kept)).toArray(double[][]::new);
    dataSize =
        term.error.function.isSquaredResidual()
            ? Arrays.stream(data[0]).map(Math::abs).max().orElse(0)
            : 0;
  }

  /** The values at the indices: the same array if that is all of them in order, to save memory. */
  private static double[] pick(double[] values, int[] indices) {
    boolean same = indices.length == values.length;
    double[] picked = new double[indices.length];
    for (int j = 0; j < indices.length; j++) {
      picked[j] = values[indices[j]];
      same &= indices[j] == j;
    }
    return same ? values : picked;
  }

  /**
   * Adds the atoms in [from, to), or from there on if {@code to} is +∞. Returns the time of the
   * next atom, or +∞.
   */
  double add(Solution solution, Step step, double from, double to, LossSums sums) {
    int last = to == Double.POSITIVE_INFINITY ? times.length : seek(to);
    int first = seek(from);
    if (first < last) {
      addRange(solution, step, first, last, sums);
    }
    return last < times.length ? times[last] : Double.POSITIVE_INFINITY;
  }

  private void addRange(Solution solution, Step step, int first, int last, LossSums sums) {
    if (dataSize > 0) {
      solution.scales().resolve(term.error.states[0], dataSize);
    }
    if (term.error.states.length == 1
        && sums.information == null
        && step.degree() == 4
        && times[first] >= step.start() - 1e-9 * step.length()
        && addOverQuartic(solution, step, first, last, sums)) {
      return;
    }
    for (int j = first; j < last; j++) {
      load(j);
      double time = times[j] == Double.POSITIVE_INFINITY ? step.start() : times[j];
      sums.loss += weights[j] * term.add(solution, step, time, weights[j], sums);
      poll(solution, j);
    }
  }

  /** The first atom at or after a time, by galloping from the last one found. */
  private int seek(double time) {
    int low = cursor;
    int high = cursor;
    for (int reach = 1; low > 0 && times[low - 1] >= time; reach *= 2) {
      high = low - 1;
      low = Math.max(0, low - reach);
    }
    for (int reach = 1; high < times.length && times[high] < time; reach *= 2) {
      low = high + 1;
      high = Math.min(times.length, high + reach);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times[middle] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    cursor = low;
    return low;
  }

  private void load(int atom) {
    for (int k = 0; k < data.length; k++) {
      term.data[k] = data[k][atom];
    }
  }

  private static void poll(Solution solution, int atom) {
    if (atom % ATOMS_PER_POLL == ATOMS_PER_POLL - 1) {
      solution.poll();
    }
  }

  /**
   * The same sums for any error of one state over an explicit step. With the polynomial and its
   * cotangents in registers, a long recording takes a fraction of the time.
   *
   * @return false if the sum is not finite, so that the plain loop can name the atom at fault
   */
  private boolean addOverQuartic(Solution solution, Step step, int first, int last, LossSums sums) {
    TermKernel error = term.error;
    int i = error.states[0];
    double[][] c = step.coefficients();
    double c0 = c[0][i];
    double c1 = c[1][i];
    double c2 = c[2][i];
    double c3 = c[3][i];
    double c4 = c[4][i];
    double start = step.start();
    double perTime = 1 / step.length();
    // Where the compiled error is a bare square, calling it would double the cost of a gradient.
    double[] targets = error.function.isSquaredResidual() ? data[0] : null;
    double loss = 0;
    double m0 = 0;
    double m1 = 0;
    double m2 = 0;
    double m3 = 0;
    double m4 = 0;
    for (int j = first; j < last; j++) {
      double fraction = (times[j] - start) * perTime;
      double square = fraction * fraction;
      double state = c0 + fraction * c1 + square * (c2 + fraction * c3 + square * c4);
      double value;
      double slope;
      if (targets != null) {
        slope = 2 * (state - targets[j]);
        value = 0.25 * slope * slope;
      } else {
        value = evaluate(solution, j, state, sums);
        slope = error.byState(0);
      }
      double weighted = weights[j] * slope;
      double second = weighted * square;
      loss += weights[j] * value;
      m0 += weighted;
      m1 += weighted * fraction;
      m2 += second;
      m3 += second * fraction;
      m4 += second * square;
    }
    if (!Double.isFinite(loss)) {
      return false;
    }
    sums.loss += loss;
    if (sums.differentiates) {
      sums.cotangents[0][i] += m0;
      sums.cotangents[1][i] += m1;
      sums.cotangents[2][i] += m2;
      sums.cotangents[3][i] += m3;
      sums.cotangents[4][i] += m4;
      sums.seeded = true;
    }
    return true;
  }

  private double evaluate(Solution solution, int atom, double state, LossSums sums) {
    term.error.state[0] = state;
    load(atom);
    double value = term.evaluate(solution, times[atom]);
    term.addBySlots(solution, weights[atom], sums);
    poll(solution, atom);
    return value;
  }
}
