package org.costate.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class ArrowMatrixTest {

  @Test
  void solvesAsADenseFactorisationDoesForRandomPatterns() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int n = 1 + random.nextInt(12);
      RealMatrix dense = MatrixUtils.createRealMatrix(n, n);
      List<RootTerm> terms = new ArrayList<>();
      for (int count = random.nextInt(6); count > 0; count--) {
        terms.add(randomTerm(random, n, dense));
      }
      ArrowMatrix matrix = new ArrowMatrix(n, terms, () -> {});
      double[] v = random.doubles(n).toArray();
      double[] product = new double[n];
      matrix.multiply(v, product);
      assertThat(product).containsExactly(dense.operate(v), within(1e-11));

      double[] damping = random.doubles(n, 0.01, 1).toArray();
      boolean[] fixed = new boolean[n];
      double[] right = v.clone();
      for (int i = 0; i < n; i++) {
        fixed[i] = random.nextInt(4) == 0;
        if (fixed[i]) {
          dense.setRow(i, new double[n]);
          right[i] = 0;
        }
        dense.addToEntry(i, i, damping[i]);
      }
      double[] expected =
          new LUDecomposition(dense)
              .getSolver()
              .solve(MatrixUtils.createRealVector(right))
              .toArray();
      matrix.solve(damping, fixed, v);
      assertThat(v).as("seed %d", seed).containsExactly(expected, within(1e-9));
    }
  }

  @Test
  void fiftyThousandSubjectsNeedNoDenseMatrix() {
    int subjects = 50_000;
    List<RootTerm> terms = new ArrayList<>();
    for (int i = 1; i <= subjects; i++) {
      terms.add(new RootTerm(new int[] {0, i}, new double[][] {{1, 1}, {0, 2}}));
      terms.add(new RootTerm(new int[] {i}, new double[][] {{1}}));
    }
    ArrowMatrix matrix = new ArrowMatrix(subjects + 1, terms, () -> {});
    double[] expected = new Random(1).doubles(subjects + 1).toArray();
    double[] v = new double[subjects + 1];
    matrix.multiply(expected, v);
    matrix.solve(new double[subjects + 1], new boolean[subjects + 1], v);
    assertThat(v).containsExactly(expected, within(1e-9));
  }

  @Test
  void aWideFactorisationCanBeStopped() {
    RootTerm wide = new RootTerm(IntStream.range(0, 100).toArray(), new double[0][]);
    ArrowMatrix matrix =
        new ArrowMatrix(
            100,
            List.of(wide),
            () -> {
              throw new CancellationException();
            });
    assertThatThrownBy(() -> matrix.solve(new double[100], new boolean[100], new double[100]))
        .isInstanceOf(CancellationException.class);
  }

  private static RootTerm randomTerm(Random random, int n, RealMatrix sum) {
    int[] variables = IntStream.range(0, n).filter(i -> random.nextInt(3) == 0).toArray();
    double[][] root = new double[1 + random.nextInt(5)][];
    for (int k = 0; k < root.length; k++) {
      root[k] = random.doubles(variables.length, -1, 1).toArray();
      for (int i = 0; i < variables.length; i++) {
        for (int j = 0; j < variables.length; j++) {
          sum.addToEntry(variables[i], variables[j], root[k][i] * root[k][j]);
        }
      }
    }
    return new RootTerm(variables, root);
  }
}
