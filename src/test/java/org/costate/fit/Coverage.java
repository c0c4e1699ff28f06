package org.costate.fit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Fits a logistic curve to many noisy draws, and counts the intervals that hold the truth. */
public final class Coverage {
  private static final double[] TIMES = IntStream.rangeClosed(1, 15).asDoubleStream().toArray();
  private static final Map<String, Double> TRUTH =
      Map.of("parameters.r", 0.6, "parameters.K", 100.0, "initial.x", 5.0);
  private static final double LATER = 20;

  /** The noise and the loss that goes with it. */
  public enum Noise {
    SQUARED("{'type': 'squared'}"),
    GAUSSIAN("{'type': 'gaussian', 'sd': 3}"),
    LOGNORMAL("{'type': 'lognormal', 'sd': 0.1}");

    private final String loss;

    Noise(String loss) {
      this.loss = loss;
    }
  }

  private Coverage() {}

  /** The share of draws in which each interval, and the band, holds the truth. */
  public static Map<String, Double> of(Noise noise, int draws, boolean profiles) {
    Random random = new Random(1);
    DoubleUnaryOperator reading =
        x ->
            noise == Noise.LOGNORMAL
                ? x * Math.exp(0.1 * random.nextGaussian())
                : x + 3 * random.nextGaussian();
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int draw = 0; draw < draws; draw++) {
      double[] values = Arrays.stream(TIMES).map(Coverage::truth).map(reading).toArray();
      Fitted fit =
          Fitted.of(
              ("'model': {'equations': {'x': 'r*x*(1 - x/K)'}}, 'initial': {'x': {'guess': 4, 'scale': 'log'}},"
                      + " 'parameters': {'r': {'guess': 0.5}, 'K': {'guess': 90}}, 'loss': %s,"
                      + " 'uncertainty': {'profiles': %s}, 'measurements': {'times': %s, 'values': {'x': %s}}")
                  .formatted(
                      noise.loss, profiles, Arrays.toString(TIMES), Arrays.toString(values)));
      fit.uncertainty()
          .intervals()
          .forEach(
              (name, interval) -> {
                count(shares, name, interval.lower(), TRUTH.get(name), interval.upper());
                if (profiles) {
                  Profile profile = fit.uncertainty().profiles().get(name);
                  count(
                      shares,
                      "profile of " + name,
                      profile.lower(),
                      TRUTH.get(name),
                      profile.upper());
                }
              });
      Trajectory.Band band = fit.curvesAt(5, LATER).band().get("x");
      count(shares, "band at t = 5", band.lower().get(0), truth(5), band.upper().get(0));
      count(shares, "band at t = 20", band.lower().get(1), truth(LATER), band.upper().get(1));
    }
    shares.replaceAll((name, hits) -> hits / draws);
    return shares;
  }

  private static void count(
      Map<String, Double> hits, String name, double from, double x, double to) {
    hits.merge(name, from <= x && x <= to ? 1.0 : 0.0, Double::sum);
  }

  private static double truth(double time) {
    return 100 / (1 + 19 * Math.exp(-0.6 * time));
  }
}
