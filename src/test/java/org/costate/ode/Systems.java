package org.costate.ode;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Systems written by hand, each with its dense Jacobian. */
final class Systems {
  interface Rates {
    double[] at(double time, double[] x);
  }

  interface Jacobian {
    double[][] at(double[] x);
  }

  private Systems() {}

  static OdeSystem of(int size, Rates rates, Jacobian jacobian) {
    int[] rowStarts = IntStream.rangeClosed(0, size).map(i -> i * size).toArray();
    Optional<Sparsity> sparsity =
        Sparsity.of(rowStarts, IntStream.range(0, size * size).map(e -> e % size).toArray());
    return new OdeSystem() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public void rates(double time, double[] state, double[] out) {
        System.arraycopy(rates.at(time, state), 0, out, 0, size);
      }

      @Override
      public void tangent(
          int direction, double time, double[] state, double[] tangent, double[] out) {
        double[][] matrix = jacobian.at(state);
        Arrays.setAll(
            out, i -> IntStream.range(0, size).mapToDouble(j -> matrix[i][j] * tangent[j]).sum());
      }

      @Override
      public void reverse(
          double time, double[] state, double[] seed, double[] out, boolean counts) {
        double[][] matrix = jacobian.at(state);
        Arrays.setAll(
            out, j -> IntStream.range(0, size).mapToDouble(i -> matrix[i][j] * seed[i]).sum());
      }

      @Override
      public Optional<Sparsity> sparsity() {
        return sparsity;
      }

      @Override
      public void jacobian(double time, double[] state, double[] entries) {
        double[][] matrix = jacobian.at(state);
        Arrays.setAll(entries, e -> matrix[e / size][e % size]);
      }
    };
  }
}
