package org.costate.optimize;

import java.util.Arrays;

/**
 * Adam (Kingma and Ba, ICLR 2015), with steps relative to each variable's size. At a fixed rate it
 * circles a minimum for ever, so the rate is halved when the cost has stopped falling, or falls as
 * 1/√step when the cost is stochastic and its values cannot be compared.
 */
final class Adam extends FixedRateDescent {
  private static final double MEAN_DECAY = 0.9;
  private static final double SQUARE_DECAY = 0.99;
  private static final int PATIENCE = 50;

  private final double firstRate;
  private final boolean stochastic;
  private final double[] mean;
  private final double[] square;
  private double rate;
  private double meanBias;
  private double squareBias;
  private double lowest;
  private int waited;

  Adam(Cost cost, Space space, double rate, boolean stochastic) {
    super(cost, space);
    this.firstRate = rate;
    this.stochastic = stochastic;
    mean = new double[n];
    square = new double[n];
  }

  @Override
  void propose(double[] proposed) {
    adaptRate();
    meanBias = meanBias < 1e-20 ? 0 : meanBias * MEAN_DECAY;
    squareBias = squareBias < 1e-20 ? 0 : squareBias * SQUARE_DECAY;
    double factor = rate * Math.sqrt(1 - squareBias) / (1 - meanBias);
    for (int i = 0; i < n; i++) {
      mean[i] += (1 - MEAN_DECAY) * (gradient[i] - mean[i]);
      square[i] += (1 - SQUARE_DECAY) * (gradient[i] * gradient[i] - square[i]);
      if (Double.isInfinite(square[i])) {
        square[i] = Double.MAX_VALUE;
      }
      proposed[i] = square[i] > 0 ? -factor * size(i) * mean[i] / Math.sqrt(square[i]) : 0;
    }
  }

  private void adaptRate() {
    waited++;
    if (stochastic) {
      rate = firstRate / Math.sqrt(1 + (double) waited / PATIENCE);
    } else if (value < lowest) {
      lowest = value;
      waited = 0;
    } else if (waited >= PATIENCE) {
      rate *= 0.5;
      lowest = value;
      waited = 0;
    }
  }

  @Override
  void forget() {
    Arrays.fill(mean, 0);
    Arrays.fill(square, 0);
    rate = firstRate;
    meanBias = 1;
    squareBias = 1;
    waited = 0;
  }

  @Override
  void resume() {
    super.resume();
    lowest = Double.POSITIVE_INFINITY;
  }
}
