package org.costate.gradient;

import java.util.List;
import java.util.function.BiConsumer;
import org.costate.loss.ErrorTerm;

/** Fills the data of a term that depend on the solution. See {@link ErrorTerm.Computed}. */
final class ComputedData {
  private final BiConsumer<double[], double[]> function;
  private final double[] arguments;
  private final double[] results;
  private final int[] positions;

  ComputedData(ErrorTerm.Computed computed, List<String> keysOfTerm) {
    function = computed.newFunction();
    arguments = new double[computed.arguments().size()];
    positions = computed.keys().stream().mapToInt(keysOfTerm::indexOf).toArray();
    results = new double[positions.length];
  }

  /** The kernel has just evaluated the error, followed by the arguments. */
  void fill(TermKernel kernel, double[] data) {
    for (int k = 0; k < arguments.length; k++) {
      arguments[k] = kernel.output(1 + k);
    }
    function.accept(arguments, results);
    for (int k = 0; k < positions.length; k++) {
      // A datum that the formulas multiply by 0 is compiled away.
      if (positions[k] >= 0) {
        data[positions[k]] = results[k];
      }
    }
  }
}
