package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ShiftedSolverTest {
  /** Sizes from 1 to 40 reach both the dense and the sparse solver. */
  @Property(tries = 100, seed = "1")
  void aSolutionSatisfiesItsEquations(@ForAll long seed, @ForAll boolean adjoint) {
    SplittableRandom random = new SplittableRandom(seed);
    int n = 1 + random.nextInt(random.nextBoolean() ? 5 : 40);
    int[] cells = IntStream.range(0, n * n).filter(cell -> random.nextInt(n) < 3).toArray();
    int[] rowStarts =
        IntStream.rangeClosed(0, n)
            .map(i -> (int) IntStream.of(cells).filter(cell -> cell < i * n).count())
            .toArray();
    double[] entries = random.doubles(cells.length, -1, 1).toArray();
    double[] shifts = {0.3, 0.4, 0.5, -0.7, 1.1, 0.2};
    double[][] given = new double[ShiftedSolver.PARTS][];
    Arrays.setAll(given, part -> random.doubles(n).toArray());
    double[][] solved = Arrays.stream(given).map(double[]::clone).toArray(double[][]::new);
    ShiftedSolver solver =
        Sparsity.of(rowStarts, IntStream.of(cells).map(cell -> cell % n).toArray())
            .orElseThrow()
            .newSolver();

    solver.factor(entries, shifts);
    if (adjoint) {
      solver.solveAdjoint(solved);
    } else {
      solver.solve(solved);
    }

    for (int k = 0; k < ShiftedSolver.PARTS; k += 2) {
      double[] u = solved[k];
      double[] v = solved[k + 1];
      double[] real = given[k];
      double[] imaginary = given[k + 1];
      double shift = adjoint ? -shifts[k + 1] : shifts[k + 1];
      for (int i = 0; i < n; i++) {
        real[i] -= shifts[k] * u[i] - shift * v[i];
        imaginary[i] -= shifts[k] * v[i] + shift * u[i];
      }
      for (int e = 0; e < cells.length; e++) {
        int row = adjoint ? cells[e] % n : cells[e] / n;
        int column = adjoint ? cells[e] / n : cells[e] % n;
        real[row] += entries[e] * u[column];
        imaginary[row] += entries[e] * v[column];
      }
      assertThat(real).containsExactly(new double[n], within(1e-10));
      assertThat(imaginary).containsExactly(new double[n], within(1e-10));
    }
  }

  @Test
  void anArrowMatrixIsOrderedSoThatItDoesNotFillIn() {
    int n = 300;
    int[] rowStarts = IntStream.rangeClosed(0, n).map(i -> i == 0 ? 0 : n + i - 1).toArray();
    int[] columns = IntStream.range(0, 2 * n - 1).map(e -> e < n ? e : 0).toArray();

    assertThat(Elimination.of(rowStarts, columns).orElseThrow().columns()).hasSize(3 * n - 2);
  }
}
