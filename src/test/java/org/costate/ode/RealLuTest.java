package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealLuTest {
  /** The last matrix is too large for compiled code. */
  @ParameterizedTest
  @CsvSource({"1, 1", "4, 0.6", "12, 0.2", "30, 0.1", "40, 0.9"})
  void eachSolveSatisfiesItsEquations(int size, double density) {
    SplittableRandom random = new SplittableRandom(size);
    int[] cells =
        IntStream.range(0, size * size).filter(e -> random.nextDouble() < density).toArray();
    int[] rowStarts =
        IntStream.rangeClosed(0, size)
            .map(i -> (int) Arrays.stream(cells).filter(e -> e < i * size).count())
            .toArray();
    int[] columns = Arrays.stream(cells).map(e -> e % size).toArray();
    double[] jacobian = random.doubles(cells.length, -1, 1).toArray();
    double[] solution = random.doubles(size, -1, 1).toArray();
    double shift = 1 + size * density;
    double[] given = Arrays.stream(solution).map(x -> shift * x).toArray();
    for (int e = 0; e < cells.length; e++) {
      given[cells[e] / size] -= jacobian[e] * solution[columns[e]];
    }
    double[][] block =
        Arrays.stream(given).mapToObj(b -> new double[] {b, -2 * b}).toArray(double[][]::new);
    RealLu factors = new RealLu(Sparsity.of(rowStarts, columns).orElseThrow());
    double[] found = new double[size];

    factors.factor(jacobian, shift);
    factors.solve(given, found);
    factors.solveBlock(block, IntStream.range(0, size).map(i -> 2).toArray());

    assertThat(found).containsExactly(solution, within(1e-12));
    assertThat(Arrays.stream(block).mapToDouble(row -> row[1] / -2).toArray())
        .containsExactly(solution, within(1e-12));
  }
}
