package org.costate.gradient.intervals;

import java.util.List;
import org.costate.model.Jump;
import org.costate.model.Solution;

/** The chains that follow one solution, as far as its jumps concern them all. */
public final class ChainSet {
  private final IntervalChain[] chains;

  public ChainSet(List<IntervalChain> chains) {
    this.chains = chains.toArray(IntervalChain[]::new);
  }

  /** See {@link org.costate.model.Observer#averaged}. */
  public double[] averaged(Solution solution, double time, double[] state) {
    double[] values = new double[chains.length];
    for (int c = 0; c < chains.length; c++) {
      double value = chains[c].isMean() ? chains[c].at(solution, time, state) : 0;
      // A curve that is infinite at one moment, as a logarithm of 0 is, has no weight there.
      values[c] = Double.isFinite(value) ? value : 0;
    }
    return values;
  }

  /** See {@link org.costate.model.Observer#jumpMoved}. */
  public void jumpMoved(Jump jump, int direction, double delay) {
    for (int c = 0; c < chains.length; c++) {
      chains[c].addDelay(jump, jump.drop(c), direction, delay);
    }
  }
}
