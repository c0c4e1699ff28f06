package org.costate.bench;

import java.io.IOException;
import org.costate.bench.bestfit.Comparison;
import org.costate.bench.bestfit.Options;

/**
 * The processor time that it takes to reach the best known fit of published PEtab problems from
 * random starts: for this jar, for other jars, and for AMICI with pyPESTO and fides.
 */
public final class BestFit {
  private BestFit() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Options options;
    try {
      options = Options.parse(arguments);
    } catch (IllegalArgumentException wrong) {
      System.err.println(wrong.getMessage() + "\n\n" + Options.USAGE);
      System.exit(2);
      return;
    }
    Comparison.run(options);
  }
}
