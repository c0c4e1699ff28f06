package org.costate.bench.bestfit;

import java.io.IOException;

/** One of the programs that are compared. */
interface Side {
  String name();

  /**
   * Runs random starts until the budget of processor seconds is spent. A start that the budget cuts
   * short keeps its time and ends at its best point so far.
   */
  Run fit(Model model) throws IOException, InterruptedException;

  /** The negative log-likelihood at the problem's nominal parameters. */
  double atNominal(Model model) throws IOException, InterruptedException;
}
