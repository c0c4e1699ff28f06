package org.costate.model;

import java.util.Arrays;
import org.costate.formula.Differentiable;
import org.costate.formula.Kernel;

/**
 * The derivative of the rates along all the directions of a solve at once. It is the product of two
 * sparse matrices, ∂f/∂slots and the directions, whose terms are listed once for each solve.
 */
final class Forcing {
  /** With more terms than this, the tangents' own kernel is no slower and needs no memory. */
  private static final int MAX_TERMS = 1 << 18;

  private final Differentiable.Jacobian bySlots;
  private final Kernel kernel;

  /** The entries of J, followed by those of ∂f/∂slots. */
  private final double[] values;

  private final int firstOwn;

  /** Each term adds weight·values[entry] to one direction; those of one state lie together. */
  private final int[] starts;

  private int[] entries = new int[64];
  private int[] directions = new int[64];
  private double[] weights = new double[64];
  private int terms;

  Forcing(Differentiable.Jacobian bySlots, int jacobianEntries) {
    this.bySlots = bySlots;
    kernel = bySlots.values().newKernel();
    firstOwn = jacobianEntries;
    values = new double[firstOwn + bySlots.columns().length];
    starts = new int[bySlots.rowStarts().length];
  }

  /**
   * Lists the terms for the first {@code count} directions. Returns whether they were few enough.
   */
  boolean setDirections(double[][] slotTangents, int count) {
    terms = 0;
    for (int i = 0; i + 1 < starts.length; i++) {
      for (int e = bySlots.rowStarts()[i]; e < bySlots.rowStarts()[i + 1]; e++) {
        int slot = bySlots.columns()[e];
        for (int d = 0; d < count; d++) {
          if (slotTangents[d][slot] != 0) {
            list(firstOwn + e, d, slotTangents[d][slot]);
          }
        }
        if (terms > MAX_TERMS) {
          return false;
        }
      }
      starts[i + 1] = terms;
    }
    return true;
  }

  private void list(int entry, int direction, double weight) {
    if (terms == entries.length) {
      entries = Arrays.copyOf(entries, 2 * terms);
      directions = Arrays.copyOf(directions, 2 * terms);
      weights = Arrays.copyOf(weights, 2 * terms);
    }
    entries[terms] = entry;
    directions[terms] = direction;
    weights[terms++] = weight;
  }

  /** See {@link org.costate.ode.OdeSystem#markForced}. */
  void mark(double[][] marks) {
    for (int i = 0; i + 1 < starts.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        marks[i][directions[k]] = 1;
      }
    }
  }

  /** See {@link org.costate.ode.OdeSystem#jacobianAndForcing}. */
  void add(
      double time,
      double[] state,
      double[] slots,
      double[] jacobian,
      double[][] forcing,
      int[] columnOf) {
    kernel.run(
        time, state, slots, ModelSystem.NOTHING, ModelSystem.NOTHING, values, ModelSystem.NOTHING);
    System.arraycopy(values, 0, jacobian, 0, firstOwn);
    for (int i = 0; i + 1 < starts.length; i++) {
      double[] row = forcing[i];
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        row[columnOf[directions[k]]] += weights[k] * values[entries[k]];
      }
    }
  }
}
