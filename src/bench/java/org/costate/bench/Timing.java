package org.costate.bench;

import java.util.Arrays;
import java.util.function.DoubleSupplier;

/** Medians of repeated runs. */
final class Timing {
  private Timing() {}

  static double seconds(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e9;
  }

  static double median(int runs, DoubleSupplier measurement) {
    double[] values = new double[runs];
    Arrays.setAll(values, run -> measurement.getAsDouble());
    Arrays.sort(values);
    return values[runs / 2];
  }

  /** The median seconds for one call, after the JIT has had some seconds of calls. */
  static double warmSeconds(double warmUpSeconds, Runnable work) {
    int calls = 0;
    double spent = 0;
    for (; spent < warmUpSeconds; calls++) {
      spent += seconds(work);
    }
    int batch = Math.max(1, (int) (0.1 * calls / spent));
    Runnable many =
        () -> {
          for (int call = 0; call < batch; call++) {
            work.run();
          }
        };
    return median(7, () -> seconds(many)) / batch;
  }

  static String show(double seconds) {
    if (seconds >= 1) {
      return "%.2f s".formatted(seconds);
    }
    return seconds < 1e-3 ? "%.1f µs".formatted(1e6 * seconds) : "%.2f ms".formatted(1e3 * seconds);
  }
}
