package org.costate.linalg;

import java.util.Arrays;
import java.util.List;

/**
 * Sorts the variables of a sum of terms into each term's own, which occur in no other, and the
 * shared ones. With the shared ones last, the sum is block diagonal with a border: an arrow. A
 * term's own variables are eliminated within it, and what is left of it is rotated into one
 * triangle for the shared ones, the corner. The cost then grows in proportion to the number of
 * terms.
 */
public final class ArrowLayout {
  /** The owner of a variable that stands in several terms, or in none. */
  static final int SHARED = -1;

  private final int[] owners;
  private final int[] shared;
  private final int[] cornerColumns;
  private final double[] row;

  /** The layout of so many variables, given those of each term. */
  public ArrowLayout(int size, List<int[]> terms) {
    owners = new int[size];
    int[] uses = new int[size];
    Arrays.fill(owners, SHARED);
    for (int term = 0; term < terms.size(); term++) {
      for (int variable : terms.get(term)) {
        owners[variable] = ++uses[variable] == 1 ? term : SHARED;
      }
    }
    cornerColumns = new int[size];
    int[] found = new int[size];
    int count = 0;
    for (int variable = 0; variable < size; variable++) {
      if (owners[variable] == SHARED) {
        cornerColumns[variable] = count;
        found[count++] = variable;
      }
    }
    shared = Arrays.copyOf(found, count);
    row = new double[count];
  }

  /** The variables of the corner, increasing. */
  public int[] shared() {
    return shared;
  }

  int owner(int variable) {
    return owners[variable];
  }

  int cornerColumn(int variable) {
    return cornerColumns[variable];
  }

  int countOwn(int[] variables) {
    int own = 0;
    for (int variable : variables) {
      own += owners[variable] == SHARED ? 0 : 1;
    }
    return own;
  }

  /** The positions in a term's list of its own variables, followed by those of its shared ones. */
  int[] ownFirst(int[] variables) {
    int[] order = new int[variables.length];
    int nextOwn = 0;
    int nextShared = countOwn(variables);
    for (int k = 0; k < variables.length; k++) {
      order[owners[variables[k]] == SHARED ? nextShared++ : nextOwn++] = k;
    }
    return order;
  }

  /** Rotates a row into the corner. Its entries from {@code from} on are of shared variables. */
  void foldIntoCorner(double[][] corner, int[] variables, double[] entries, int from) {
    for (int k = from; k < variables.length; k++) {
      row[cornerColumns[variables[k]]] = entries[k];
    }
    Triangles.fold(corner, row, 0);
  }
}
