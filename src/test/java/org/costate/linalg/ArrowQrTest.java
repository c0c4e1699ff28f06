package org.costate.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class ArrowQrTest {
  private final Random random = new Random(3);

  private RootTerm part(int[] unknowns) {
    double[][] root = new double[unknowns.length][unknowns.length];
    for (int row = 0; row < root.length; row++) {
      for (int k = row; k < root.length; k++) {
        root[row][k] = row == k ? 1 + random.nextDouble() : random.nextGaussian();
      }
    }
    return new RootTerm(unknowns, root);
  }

  private static ArrowQr factor(List<RootTerm> parts, double[] priors, Runnable watchdog) {
    double[] sizes = new double[priors.length];
    Arrays.fill(sizes, 1);
    return new ArrowQr(parts, priors, sizes, 1e-9, watchdog);
  }

  @Test
  void itGivesTheDenseInverseForAnyPatternOfSharing() {
    for (int trial = 0; trial < 100; trial++) {
      int n = 1 + random.nextInt(8);
      List<RootTerm> parts = new ArrayList<>();
      RealMatrix dense = MatrixUtils.createRealMatrix(n, n);
      for (int count = 1 + random.nextInt(4); count > 0; count--) {
        RootTerm part = part(IntStream.range(0, n).filter(i -> random.nextInt(3) == 0).toArray());
        parts.add(part);
        for (double[] row : part.root()) {
          for (int i = 0; i < row.length; i++) {
            for (int k = 0; k < row.length; k++) {
              dense.addToEntry(part.variables()[i], part.variables()[k], row[i] * row[k]);
            }
          }
        }
      }
      double[] priors = new double[n];
      for (int i = 0; i < n; i++) {
        priors[i] = dense.getEntry(i, i) == 0 || random.nextBoolean() ? 0.5 : 0;
        dense.addToEntry(i, i, priors[i] * priors[i]);
      }
      ArrowQr root = factor(parts, priors, () -> {});
      RealMatrix inverse = MatrixUtils.inverse(dense);
      for (int i = 0; i < n; i++) {
        for (int k = 0; k < n; k++) {
          assertThat(root.image(i).dot(root.image(k)))
              .isCloseTo(inverse.getEntry(i, k), within(1e-8));
        }
      }
    }
  }

  @Test
  void tenThousandSubjectsTakeStepsInProportionAndEachErrorStaysLocal() {
    int subjects = 10_000;
    List<RootTerm> parts =
        IntStream.range(0, subjects)
            .mapToObj(s -> part(new int[] {0, 1, 2 + 2 * s, 3 + 2 * s}))
            .toList();
    AtomicLong steps = new AtomicLong();
    ArrowQr root = factor(parts, new double[2 + 2 * subjects], steps::incrementAndGet);
    assertThat(root.rank()).isEqualTo(2 + 2 * subjects);
    assertThat(steps.get()).isLessThan(5L * subjects);
    assertThat(root.image(777).own().length + root.image(777).shared().length).isEqualTo(4);
  }
}
