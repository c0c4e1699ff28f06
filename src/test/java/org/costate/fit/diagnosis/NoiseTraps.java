package org.costate.fit.diagnosis;

import static org.costate.fit.Fits.measurements;
import static org.costate.fit.diagnosis.Curves.map;
import static org.costate.fit.diagnosis.Curves.noisy;
import static org.costate.fit.diagnosis.Curves.times;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.costate.fit.diagnosis.Situation.Draw;

/** Fits whose curve may be right while the loss is wrong about the noise. */
public final class NoiseTraps {
  public static final List<Situation> ALL =
      List.of(
          new Situation(
              "running totals, 80 days", "correlated-residuals", random -> totals(80, random)),
          new Situation(
              "running totals, 20 rows", "correlated-residuals", random -> totals(20, random)),
          new Situation("what running totals leave", "correlated-residuals", NoiseTraps::remaining),
          new Situation(
              "running totals, negative binomial",
              "correlated-residuals",
              NoiseTraps::dispersedTotals),
          new Situation(
              "slow drift under quick noise", "correlated-residuals", NoiseTraps::slowDrift),
          new Situation(
              "replicate series with offsets", "correlated-residuals", NoiseTraps::offsetSeries),
          new Situation("drifting noise", "correlated-residuals", NoiseTraps::drift),
          new Situation(
              "replicates of one sample", "correlated-residuals", NoiseTraps::falseReplicates),
          new Situation("overdispersed counts", "noise-mismatch", NoiseTraps::overdispersed),
          new Situation(
              "unstated sd",
              "noise-mismatch",
              random -> decay("{'loss': {'type': 'gaussian'}}", 20, random)),
          new Situation(
              "sd stated too small, 10 rows",
              "noise-mismatch",
              random -> decay("{'loss': {'type': 'gaussian', 'sd': 10}}", 10, random)),
          new Situation("unequal columns", "unequal-noise", NoiseTraps::unequalColumns),
          new Situation("proportional noise", "changing-noise", NoiseTraps::proportional),
          new Situation("one noisy experiment", "unequal-noise", NoiseTraps::noisyExperiment),
          new Situation("slipped decimal point", "outlier", random -> slips(1, random)),
          new Situation("three slips", "outlier", random -> slips(3, random)),
          new Situation(
              "a slip on a large baseline", "outlier", random -> SoundFits.onBaseline(5, random)),
          new Situation("wrong model", "poor-fit", NoiseTraps::wrongModel),
          new Situation("fitted sd on exact data", "noise-collapsed", NoiseTraps::exact));

  private NoiseTraps() {}

  private static Draw totals(int rows, RandomGenerator random) {
    double beta = random.nextDouble(0.38, 0.5);
    double[] times = times(rows, 80);
    return new Draw(
        Map.of("parameters.beta", beta, "parameters.gamma", 0.2),
        Curves.EPIDEMIC,
        measurements("C", times, counted(beta, times, random)));
  }

  private static double[] counted(double beta, double[] times, RandomGenerator random) {
    double[] cases = Curves.epidemic(beta, 50_000, times)[2];
    double[] totals = new double[times.length];
    Arrays.setAll(
        totals,
        k ->
            k == 0
                ? Curves.poisson(cases[0], random)
                : totals[k - 1] + Curves.poisson(cases[k] - cases[k - 1], random));
    return totals;
  }

  private static Draw remaining(RandomGenerator random) {
    double[] times = times(20, 80);
    return new Draw(
        Map.of("parameters.beta", 0.42, "parameters.gamma", 0.2),
        Curves.EPIDEMIC,
        measurements("S", times, map(counted(0.42, times, random), total -> 49_990 - total)));
  }

  private static Draw dispersedTotals(RandomGenerator random) {
    double[] times = times(60, 60);
    return new Draw(
        Map.of("parameters.beta", 0.42, "parameters.gamma", 0.2),
        Curves.EPIDEMIC,
        "{'loss': {'type': 'negative-binomial', 'dispersion': 20}}",
        measurements("C", times, counted(0.42, times, random)));
  }

  private static Draw slowDrift(RandomGenerator random) {
    double[] times = times(1000, 20);
    double[] drift = new double[times.length];
    Arrays.setAll(
        drift,
        k -> k == 0 ? random.nextGaussian() : 0.97 * drift[k - 1] + 0.243 * random.nextGaussian());
    double[] values = new double[times.length];
    Arrays.setAll(
        values, k -> Curves.logistic(5, 0.6, times[k]) + drift[k] + 3 * random.nextGaussian());
    return new Draw(
        Map.of("parameters.r", 0.6, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, values));
  }

  private static Draw offsetSeries(RandomGenerator random) {
    double[] once = times(15, 15);
    double[] offsets = noisy(new double[4], 4, random);
    double[] times = IntStream.range(0, 60).mapToDouble(k -> once[k % 15]).toArray();
    double[] values =
        IntStream.range(0, 60)
            .mapToDouble(k -> Curves.logistic(5, 0.6, times[k]) + offsets[k / 15])
            .toArray();
    return new Draw(
        Map.of("parameters.r", 0.6, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, noisy(values, 1, random)));
  }

  private static Draw noisyExperiment(RandomGenerator random) {
    double[] times = times(15, 10);
    List<String> runs =
        IntStream.range(0, 3)
            .mapToObj(
                run ->
                    "{'name': 's%d', %s"
                        .formatted(
                            run,
                            measurements(
                                    "x",
                                    times,
                                    noisy(
                                        map(times, t -> 1000 * Math.exp(-0.3 * t)),
                                        run == 0 ? 50 : 5,
                                        random))
                                .substring(1)))
            .toList();
    return new Draw(Map.of("parameters.k", 0.3), Curves.DECAY, "{'experiments': " + runs + "}");
  }

  private static Draw drift(RandomGenerator random) {
    double[] times = times(100, 20);
    double[] errors = new double[times.length];
    Arrays.setAll(
        errors,
        k ->
            k == 0 ? 2 * random.nextGaussian() : 0.8 * errors[k - 1] + 1.2 * random.nextGaussian());
    double[] values = new double[times.length];
    Arrays.setAll(values, k -> Curves.logistic(5, 0.6, times[k]) + errors[k]);
    return new Draw(
        Map.of("parameters.r", 0.6, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, values));
  }

  private static Draw falseReplicates(RandomGenerator random) {
    double[] once = times(15, 15);
    double[] samples = noisy(map(once, t -> Curves.logistic(5, 0.6, t)), 3, random);
    double[] times = IntStream.range(0, 60).mapToDouble(k -> once[k / 4]).toArray();
    double[] values =
        noisy(IntStream.range(0, 60).mapToDouble(k -> samples[k / 4]).toArray(), 0.5, random);
    return new Draw(
        Map.of("parameters.r", 0.6, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, values));
  }

  private static Draw overdispersed(RandomGenerator random) {
    double beta = random.nextDouble(0.38, 0.5);
    double[] times = times(60, 60);
    double[] counts =
        map(
            Curves.epidemic(beta, 50_000, times)[1],
            mean -> Curves.negativeBinomial(mean, 10, random));
    return new Draw(
        Map.of("parameters.beta", beta, "parameters.gamma", 0.2),
        Curves.EPIDEMIC,
        "{'loss': {'type': 'poisson'}}",
        measurements("I", times, counts));
  }

  private static Draw decay(String loss, int rows, RandomGenerator random) {
    double k = random.nextDouble(0.2, 0.4);
    double[] times = times(rows, 10);
    return new Draw(
        Map.of("parameters.k", k, "initial.x", 1000.0),
        Curves.DECAY,
        loss,
        measurements("x", times, noisy(map(times, t -> 1000 * Math.exp(-k * t)), 30, random)));
  }

  private static Draw unequalColumns(RandomGenerator random) {
    double[] times = times(120, 12);
    double[] a = noisy(map(times, t -> 2000 * Math.exp(-0.3 * t)), 40, random);
    Arrays.setAll(a, k -> k % 10 == 9 ? a[k] : Double.NaN);
    double[] b = noisy(map(times, t -> 2 - 2 * Math.exp(-0.5 * t)), 0.04, random);
    return new Draw(
        Map.of("parameters.k", 0.3, "parameters.q", 0.5),
        """
        {'model': {'equations': {'A': '-k*A', 'B': 'q*(2 - B)'}}, 'initial': {'A': 2000, 'B': 0},
         'parameters': {'k': {'guess': 1, 'min': 0}, 'q': {'guess': 1, 'min': 0}}}""",
        Curves.measurements(times, "A", a, "B", b));
  }

  private static Draw proportional(RandomGenerator random) {
    double[] times = times(40, 12);
    return new Draw(
        Map.of("parameters.k", 0.3, "initial.x", 1000.0),
        Curves.DECAY,
        measurements(
            "x",
            times,
            map(times, t -> 1000 * Math.exp(-0.3 * t) * (1 + 0.1 * random.nextGaussian()))));
  }

  private static Draw slips(int count, RandomGenerator random) {
    double[] times = times(25, 15);
    double[] values = noisy(map(times, t -> Curves.logistic(5, 0.6, t)), 2, random);
    random.ints(8, 25).distinct().limit(count).forEach(k -> values[k] /= 10);
    return new Draw(
        Map.of("parameters.r", 0.6, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, values));
  }

  private static Draw wrongModel(RandomGenerator random) {
    double[] times = times(30, 20);
    double[] values =
        noisy(
            map(times, t -> Curves.logistic(5, 0.9, t) * Math.exp(-0.15 * Math.max(0, t - 9))),
            3,
            random);
    return new Draw(
        Map.of("parameters.r", 0.9, "parameters.K", 100.0),
        Curves.LOGISTIC,
        measurements("x", times, values));
  }

  private static Draw exact(RandomGenerator random) {
    double k = random.nextDouble(0.2, 0.4);
    double[] times = times(12, 10);
    return new Draw(
        Map.of("parameters.k", k, "parameters.s", 0.0),
        Curves.DECAY,
        "{'parameters': {'k': {'guess': 1, 'min': 0}, 's': {'guess': 10, 'scale': 'log'}}, 'loss': {'type': 'gaussian', 'sd': 's'}}",
        measurements("x", times, map(times, t -> 1000 * Math.exp(-k * t))));
  }
}
