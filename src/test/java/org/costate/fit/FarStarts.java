package org.costate.fit;

import java.util.Random;
import java.util.stream.IntStream;
import org.costate.fit.search.Start;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Lotka–Volterra on [0, 3] with all rates 10: the prey is measured 61 times with noise 0.05, and
 * each rate is guessed up to 4 times off. Every seed has its own noise and guesses.
 */
public final class FarStarts {
  private static final double[] TIMES =
      IntStream.rangeClosed(0, 60).mapToDouble(k -> k / 20.0).toArray();
  private static final double[] PREY = solve();

  /** The ways of descending that are compared. */
  public enum Way {
    LBFGS("{'optimizer': {'method': 'lbfgs'}}", 0),
    GAUSS_NEWTON("{'optimizer': {'method': 'gauss-newton'}}", 0),
    RANDOM("{'optimizer': {'method': 'gauss-newton'}, 'measure': {'random': {'width': 0.05}}}", 0),
    GROWING("{}", 1),
    AUTO("{}", Integer.MAX_VALUE);

    private final String options;
    private final int attempts;

    Way(String options, int attempts) {
      this.options = options;
      this.attempts = attempts;
    }
  }

  private final String data;
  private final String guesses;
  private final double bestLoss;

  public FarStarts(long seed) {
    Random random = new Random(new Random(seed).nextLong());
    double[] noisy =
        IntStream.range(0, PREY.length)
            .mapToDouble(k -> PREY[k] + 0.05 * random.nextGaussian())
            .toArray();
    data = Fits.measurements("u", TIMES, noisy);
    guesses = request(seed, random.doubles(4, -1, 1).map(x -> 10 * Math.pow(4, x)).toArray());
    bestLoss = Fits.loss(Fits.run(request(seed, 10, 10, 10, 10), data, Way.GAUSS_NEWTON.options));
  }

  public Problem problem(String options) {
    return Fits.problem(guesses, data, options);
  }

  public StartOutcome run(Way way) {
    return Start.fromGuess(problem(way.options), Checkpoint.fresh(0), () -> false, way.attempts);
  }

  /** Whether an outcome is as low as the minimum next to the true rates. */
  public boolean isBest(StartOutcome outcome) {
    return outcome.ending() == StartOutcome.Ending.CONVERGED
        && Fits.loss(outcome) <= bestLoss * (1 + 1e-6);
  }

  private static String request(long seed, double... rates) {
    return """
        {'model': {'equations': {'u': '(a - b*v)*u', 'v': '(d*u - c)*v'}},
         'parameters': {'a': {'guess': %s, 'min': 1, 'max': 100}, 'b': {'guess': %s, 'min': 1, 'max': 100},
                        'c': {'guess': %s, 'min': 1, 'max': 100}, 'd': {'guess': %s, 'min': 1, 'max': 100}},
         'initial': {'u': 0.5, 'v': 0.5}, 't0': 0, 'seed': %s}"""
        .formatted(rates[0], rates[1], rates[2], rates[3], seed);
  }

  private static double[] solve() {
    OrdinaryDifferentialEquation equations =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return 2;
          }

          @Override
          public double[] computeDerivatives(double t, double[] x) {
            return new double[] {10 * (1 - x[1]) * x[0], 10 * (x[0] - 1) * x[1]};
          }
        };
    double[] prey = new double[TIMES.length];
    ODEState state = new ODEState(0, new double[] {0.5, 0.5});
    prey[0] = 0.5;
    for (int k = 1; k < prey.length; k++) {
      state =
          new DormandPrince853Integrator(0, 1, 1e-11, 1e-11).integrate(equations, state, TIMES[k]);
      prey[k] = state.getPrimaryState()[0];
    }
    return prey;
  }
}
