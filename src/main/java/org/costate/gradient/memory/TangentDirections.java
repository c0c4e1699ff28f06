package org.costate.gradient.memory;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.model.Solution;

/**
 * The directions in which an experiment's unknowns are varied, each as long as its unknown is
 * large. Those that move the solution come first; the others, such as a noise level, need no
 * tangent.
 */
public final class TangentDirections {
  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  /** The position among the experiment's unknowns that each direction varies. */
  public final int[] positions;

  public final int dynamic;
  public final double[] lengths;
  private final double[] typicalSizes;
  private final double[] probeWeights;
  private final double[] vector;

  public TangentDirections(double[] typicalSizes, IntPredicate isDynamic) {
    this.typicalSizes = typicalSizes;
    int count = typicalSizes.length;
    positions =
        IntStream.concat(
                IntStream.range(0, count).filter(isDynamic),
                IntStream.range(0, count).filter(isDynamic.negate()))
            .toArray();
    dynamic = (int) IntStream.range(0, count).filter(isDynamic).count();
    lengths = new double[count];
    vector = new double[count];
    probeWeights = new double[count];
    // Weights without a pattern, so that no two unknowns cancel in the probe.
    for (int d = 0; d < dynamic; d++) {
      probeWeights[d] =
          (0.5 + (d + 1) * GOLDEN_RATIO % 1) * (Integer.bitCount(d) % 2 == 0 ? 1 : -1);
    }
  }

  public int count() {
    return positions.length;
  }

  public void scaleTo(double[] values) {
    for (int d = 0; d < positions.length; d++) {
      double size = Math.abs(values[positions[d]]);
      lengths[d] =
          size == 0
              ? typicalSizes[positions[d]]
              : Math.max(size, 1e-3 * typicalSizes[positions[d]]);
    }
  }

  /** Gives the solution one direction for each unknown. */
  public void setEach(Solution solution) {
    Arrays.fill(vector, 0);
    for (int d = 0; d < positions.length; d++) {
      vector[positions[d]] = lengths[d];
      solution.setDirection(d, vector);
      vector[positions[d]] = 0;
    }
  }

  /** Gives the solution one direction in which all unknowns vary. */
  public void setProbe(Solution solution) {
    for (int d = 0; d < positions.length; d++) {
      vector[positions[d]] = probeWeights[d] * lengths[d];
    }
    solution.setDirection(0, vector);
  }
}
