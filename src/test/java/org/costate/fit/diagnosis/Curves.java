package org.costate.fit.diagnosis;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** True curves from closed forms or a plain Runge–Kutta rule, and noise to lay on them. */
final class Curves {
  static final String LOGISTIC =
      """
      {'model': {'equations': {'x': 'r*x*(1 - x/K)'}}, 'initial': {'x': {'guess': 2, 'scale': 'log'}},
       'parameters': {'r': {'guess': 1, 'min': 0}, 'K': {'guess': 50, 'min': 0}}}""";
  static final String EPIDEMIC =
      """
      {'model': {'equations': {'S': '-beta*S*I/50000', 'I': 'beta*S*I/50000 - gamma*I', 'C': 'beta*S*I/50000'}},
       'initial': {'S': 49990, 'I': 10, 'C': 0},
       'parameters': {'beta': {'guess': 0.5, 'min': 0}, 'gamma': {'guess': 0.3, 'min': 0}}}""";
  static final String DECAY =
      """
      {'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': {'guess': 500, 'min': 0}},
       'parameters': {'k': {'guess': 1, 'min': 0}}}""";
  static final String ORAL =
      "{'model': {'equations': {'gut': '-ka*gut', 'conc': 'ka*gut/V - ke*conc'}}, 'initial': {'gut': 100, 'conc': 0}}";
  static final double[] BLOOD_TIMES = {0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 18, 24};

  private static final int SUBSTEPS = 40;

  private Curves() {}

  /** So many times, evenly spaced up to an end, without 0. */
  static double[] times(int count, double end) {
    return IntStream.rangeClosed(1, count).mapToDouble(k -> k * end / count).toArray();
  }

  static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }

  static double[] noisy(double[] values, double sd, RandomGenerator random) {
    return map(values, value -> value + sd * random.nextGaussian());
  }

  static double logUniform(double low, double high, RandomGenerator random) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  static double poisson(double mean, RandomGenerator random) {
    int count = 0;
    for (double sum = random.nextExponential(); sum < mean; sum += random.nextExponential()) {
      count++;
    }
    return count;
  }

  static double negativeBinomial(double mean, int dispersion, RandomGenerator random) {
    return poisson(
        mean * DoubleStream.generate(random::nextExponential).limit(dispersion).sum() / dispersion,
        random);
  }

  static double logistic(double start, double rate, double time) {
    return 100 / (1 + (100 / start - 1) * Math.exp(-rate * time));
  }

  static double oral(double ka, double ke, double volume, double time) {
    return time < 0
        ? 0
        : 100 * ka / volume / (ka - ke) * (Math.exp(-ke * time) - Math.exp(-ka * time));
  }

  /** Let go from 1 at rest, under x″ = −k·x − 0.5·x′. */
  static double spring(double k, double time) {
    double frequency = Math.sqrt(k - 0.0625);
    return Math.exp(-time / 4)
        * (Math.cos(frequency * time) + Math.sin(frequency * time) / (4 * frequency));
  }

  /** The susceptible, the infected and the total of cases, with a recovery rate of 0.2. */
  static double[][] epidemic(double beta, double people, double[] times) {
    return solve(
        x -> {
          double cases = beta * x[0] * x[1] / people;
          return new double[] {-cases, cases - 0.2 * x[1], cases};
        },
        new double[] {people - 10, 10, 0},
        times);
  }

  /** By state, then by time. */
  static double[][] solve(UnaryOperator<double[]> rates, double[] start, double[] times) {
    double[][] states = new double[start.length][times.length];
    double[] x = start;
    for (int k = 0; k < times.length; k++) {
      double h = (times[k] - (k == 0 ? 0 : times[k - 1])) / SUBSTEPS;
      for (int step = 0; step < SUBSTEPS; step++) {
        double[] a = rates.apply(x);
        double[] b = rates.apply(plus(x, h / 2, a));
        double[] c = rates.apply(plus(x, h / 2, b));
        double[] d = rates.apply(plus(x, h, c));
        x = plus(plus(plus(plus(x, h / 6, a), h / 3, b), h / 3, c), h / 6, d);
      }
      for (int i = 0; i < x.length; i++) {
        states[i][k] = x[i];
      }
    }
    return states;
  }

  /** Two measured names, with NaN for a gap. */
  static String measurements(double[] times, String first, double[] a, String second, double[] b) {
    return "{'measurements': {'times': %s, 'values': {'%s': %s, '%s': %s}}}"
        .formatted(Arrays.toString(times), first, Arrays.toString(a), second, Arrays.toString(b))
        .replace("NaN", "null");
  }

  private static double[] plus(double[] x, double factor, double[] change) {
    double[] sum = new double[x.length];
    Arrays.setAll(sum, i -> x[i] + factor * change[i]);
    return sum;
  }
}
