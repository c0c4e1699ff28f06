package org.costate.fit.diagnosis;

import static org.costate.fit.Fits.measurements;
import static org.costate.fit.diagnosis.Curves.map;
import static org.costate.fit.diagnosis.Curves.noisy;
import static org.costate.fit.diagnosis.Curves.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.costate.fit.diagnosis.Situation.Draw;

/** Fits whose model and loss are those that made the data. */
public final class SoundFits {
  public static final List<Situation> ALL =
      List.of(
          sound("growth, 10 rows", random -> growth(times(10, 15), 3, random)),
          sound("growth, 200 rows of much noise", random -> growth(times(200, 20), 15, random)),
          sound("growth, 20,000 rows", random -> growth(times(20_000, 20), 3, random)),
          sound(
              "growth, uneven times",
              random -> growth(random.doubles(30, 0, 16).toArray(), 3, random)),
          sound(
              "growth, triplicates",
              random -> growth(map(times(24, 24), t -> 2 * Math.ceil(t / 3)), 3, random)),
          sound("growth that only rises", random -> growth(times(12, 9), 0.5, random)),
          sound(
              "decay, known sd",
              random -> decay("{'loss': {'type': 'gaussian', 'sd': 20}}", random)),
          sound(
              "decay, fitted sd",
              random ->
                  decay(
                      "{'loss': {'type': 'gaussian', 'sd': 's'}, 'parameters': {'k': {'guess': 1, 'min': 0}, 's': {'guess': 5, 'scale': 'log'}}}",
                      random)),
          sound("growth that only rises, whole numbers", SoundFits::wholeNumbers),
          sound("decay, 10 rows of much noise", SoundFits::muchNoise),
          sound("decay on a large baseline", random -> onBaseline(0, random)),
          sound("decay, weights", SoundFits::weighted),
          sound("decay, laplace", SoundFits::laplace),
          sound("oral dose, lognormal", SoundFits::oral),
          sound("repeated doses, sparse", SoundFits::repeatedDoses),
          sound("epidemic, poisson", random -> epidemic(false, random)),
          sound("epidemic, negative binomial", random -> epidemic(true, random)),
          sound("small counts", SoundFits::smallCounts),
          sound("predators, with gaps", SoundFits::predators),
          sound("spring", SoundFits::spring),
          sound("eight experiments", SoundFits::experiments));

  private SoundFits() {}

  private static Situation sound(String name, Function<RandomGenerator, Draw> draws) {
    return new Situation(name, "", draws);
  }

  private static Draw growth(double[] times, double sd, RandomGenerator random) {
    double rate = random.nextDouble(0.45, 0.75);
    return new Draw(
        Map.of("parameters.r", rate, "parameters.K", 100.0, "initial.x", 5.0),
        Curves.LOGISTIC,
        measurements("x", times, noisy(map(times, t -> Curves.logistic(5, rate, t)), sd, random)));
  }

  private static Draw decay(String loss, RandomGenerator random) {
    double[] times = times(12, 10);
    return new Draw(
        Map.of("parameters.k", 0.3, "initial.x", 1000.0),
        Curves.DECAY,
        loss,
        measurements("x", times, noisy(map(times, t -> 1000 * Math.exp(-0.3 * t)), 20, random)));
  }

  private static Draw wholeNumbers(RandomGenerator random) {
    double[] times = times(14, 9);
    return new Draw(
        Map.of("parameters.r", 0.6, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements(
            "x",
            times,
            map(noisy(map(times, t -> Curves.logistic(5, 0.6, t)), 1, random), Math::rint)));
  }

  private static Draw muchNoise(RandomGenerator random) {
    double[] times = times(10, 10);
    return new Draw(
        Map.of("parameters.k", 0.3, "initial.x", 1000.0),
        Curves.DECAY,
        measurements("x", times, noisy(map(times, t -> 1000 * Math.exp(-0.3 * t)), 150, random)));
  }

  static Draw onBaseline(double slip, RandomGenerator random) {
    double[] times = times(30, 10);
    double[] values = noisy(map(times, t -> 101_325 + 20 * Math.exp(-0.3 * t)), 0.3, random);
    values[random.nextInt(5, 30)] += slip;
    return new Draw(
        Map.of("parameters.k", 0.3),
        """
        {'model': {'equations': {'x': '-k*(x - 101325)'}}, 'initial': {'x': {'guess': 101340}}, 'loss': {'type': 'gaussian', 'sd': 's'},
         'parameters': {'k': {'guess': 1, 'min': 0}, 's': {'guess': 1, 'scale': 'log'}}}""",
        measurements("x", times, values));
  }

  private static Draw weighted(RandomGenerator random) {
    double[] times = times(20, 10);
    double[] weights = random.doubles(20, 0.001, 0.02).toArray();
    double[] values =
        IntStream.range(0, 20)
            .mapToDouble(
                k ->
                    1000 * Math.exp(-0.3 * times[k])
                        + random.nextGaussian() / Math.sqrt(weights[k]))
            .toArray();
    return new Draw(
        Map.of("parameters.k", 0.3, "initial.x", 1000.0),
        Curves.DECAY,
        "{'loss': {'type': 'gaussian', 'sd': 1}}",
        measurements("x", times, values)
            .replace("'times'", "'weights': " + Arrays.toString(weights) + ", 'times'"));
  }

  private static Draw laplace(RandomGenerator random) {
    double[] times = times(200, 10);
    return new Draw(
        Map.of("parameters.k", 0.3, "initial.x", 1000.0),
        Curves.DECAY,
        "{'loss': {'type': 'laplace', 'sd': 20}}",
        measurements(
            "x",
            times,
            map(
                times,
                t ->
                    1000 * Math.exp(-0.3 * t)
                        + 20 * (random.nextExponential() - random.nextExponential()))));
  }

  private static Draw oral(RandomGenerator random) {
    return new Draw(
        Map.of("parameters.ka", 1.2, "parameters.ke", 0.12, "parameters.V", 30.0),
        Curves.ORAL,
        """
        {'parameters': {'ka': {'guess': 1, 'min': 0.4}, 'ke': {'guess': 0.1, 'min': 0, 'max': 0.4}, 'V': {'guess': 20, 'scale': 'log'},
          's': {'guess': 0.2, 'scale': 'log'}}, 'loss': {'type': 'lognormal', 'sd': 's'}}""",
        measurements(
            "conc",
            Curves.BLOOD_TIMES,
            map(
                Curves.BLOOD_TIMES,
                t -> Curves.oral(1.2, 0.12, 30, t) * Math.exp(0.1 * random.nextGaussian()))));
  }

  private static Draw repeatedDoses(RandomGenerator random) {
    double[] times = map(times(16, 16), k -> 13.3 * k);
    double[] values =
        map(
            times,
            t ->
                IntStream.rangeClosed(0, (int) (t / 12))
                    .mapToDouble(dose -> 12.5 * Math.exp(-0.1 * (t - 12 * dose)))
                    .sum());
    return new Draw(
        Map.of("parameters.ke", 0.1, "parameters.V", 40.0),
        """
        {'model': {'equations': {'conc': '-ke*conc'}, 'events': [{'at': 0, 'every': 12, 'count': 20, 'set': {'conc': 'conc + 500/V'}}]},
         'initial': {'conc': 0}, 'parameters': {'ke': {'guess': 0.2, 'scale': 'log'}, 'V': {'guess': 30, 'scale': 'log'}}}""",
        measurements("conc", times, noisy(values, 0.4, random)));
  }

  private static Draw epidemic(boolean overdispersed, RandomGenerator random) {
    double beta = random.nextDouble(0.4, 0.5);
    double[] times = times(60, 60);
    double[] counts =
        map(
            Curves.epidemic(beta, 50_000, times)[1],
            mean ->
                overdispersed
                    ? Curves.negativeBinomial(mean, 10, random)
                    : Curves.poisson(mean, random));
    String loss =
        overdispersed
            ? """
            {'loss': {'type': 'negative-binomial', 'dispersion': 'phi'}, 'parameters': {'beta': {'guess': 0.5, 'min': 0},
              'gamma': {'guess': 0.3, 'min': 0}, 'phi': {'guess': 3, 'scale': 'log'}}}"""
            : "{'loss': {'type': 'poisson'}}";
    return new Draw(
        Map.of("parameters.beta", beta, "parameters.gamma", 0.2),
        Curves.EPIDEMIC,
        loss,
        measurements("I", times, counts));
  }

  private static Draw smallCounts(RandomGenerator random) {
    double[] times = times(60, 30);
    return new Draw(
        Map.of("parameters.k", 0.3, "initial.x", 20.0),
        Curves.DECAY,
        "{'loss': {'type': 'poisson'}, 'initial': {'x': {'guess': 10, 'min': 0}}}",
        measurements("x", times, map(times, t -> Curves.poisson(20 * Math.exp(-0.3 * t), random))));
  }

  private static Draw predators(RandomGenerator random) {
    double[] times = times(30, 15);
    double[][] truth =
        Curves.solve(
            x -> new double[] {x[0] * (1.1 - 0.13 * x[1]), x[1] * (0.06 * x[0] - 0.9)},
            new double[] {10, 5},
            times);
    return new Draw(
        Map.of(
            "parameters.a", 1.1, "parameters.b", 0.13, "parameters.c", 0.9, "parameters.d", 0.06),
        """
        {'model': {'equations': {'u': 'a*u - b*u*v', 'v': 'd*u*v - c*v'}}, 'initial': {'u': 10, 'v': 5},
         'parameters': {'a': {'guess': 1, 'min': 0}, 'b': {'guess': 0.15, 'min': 0}, 'c': {'guess': 1, 'min': 0}, 'd': {'guess': 0.05, 'min': 0}}}""",
        Curves.measurements(
            times,
            "u",
            noisy(truth[0], 0.8, random),
            "v",
            map(
                noisy(truth[1], 0.8, random),
                value -> random.nextInt(5) == 0 ? Double.NaN : value)));
  }

  private static Draw spring(RandomGenerator random) {
    double k = random.nextDouble(60, 300);
    double[] times = times(40, 4);
    return new Draw(
        Map.of("parameters.k", k, "parameters.c", 0.5),
        """
        {'model': {'equations': {'x': 'v', 'v': '-k*x - c*v'}}, 'initial': {'x': 1, 'v': {'guess': 0}},
         'parameters': {'k': {'guess': 150, 'min': 0}, 'c': {'guess': 1, 'min': 0}}}""",
        measurements("x", times, noisy(map(times, t -> Curves.spring(k, t)), 0.02, random)));
  }

  private static Draw experiments(RandomGenerator random) {
    double[] times = times(5, 8);
    Map<String, Double> truth = new HashMap<>(Map.of("parameters.k", 0.3));
    List<String> runs = new ArrayList<>();
    for (int run = 0; run < 8; run++) {
      double start = random.nextDouble(500, 1500);
      truth.put("experiments.s" + run + ".initial.x", start);
      runs.add(
          "{'name': 's%d', 'initial': {'x': {'guess': 500}}, %s"
              .formatted(
                  run,
                  measurements(
                          "x",
                          times,
                          noisy(map(times, t -> start * Math.exp(-0.3 * t)), 20, random))
                      .substring(1)));
    }
    return new Draw(truth, Curves.DECAY, "{'initial': {}, 'experiments': " + runs + "}");
  }
}
