package org.costate.request.recorded;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.costate.formula.Formula;
import org.costate.loss.LossSpec;
import org.costate.loss.noise.NoiseFamily;
import org.costate.model.Quantity;
import org.costate.request.MeasurementsSpec;
import org.jspecify.annotations.Nullable;

/** The unknowns that {@code fitNoise} adds: one factor for each measured name. */
public final class NoiseFactors {
  /** Counts of cases are mostly about this much more scattered than Poisson's. */
  private static final double USUAL_DISPERSION = 5;

  private final Map<String, Double> guesses = new LinkedHashMap<>();
  private @Nullable Map<String, Quantity> parameters;

  /** Gives a name's error its factor. */
  public LossSpec add(String name, LossSpec error, List<MeasurementsSpec> runs) {
    double guess =
        error.type().usesSd()
            ? sdFactor(name, error, runs)
            : error.shape() == null ? USUAL_DISPERSION : 1;
    guesses.put(name, guess > 0 && Double.isFinite(guess) ? guess : 1);
    return error.withNoiseTimes(Formula.variable(parameter(name)));
  }

  /**
   * The factors as parameters, which all runs share.
   *
   * @param declare makes the unknown of a measured name from its guess, at the first call
   */
  public Map<String, Quantity> parameters(BiFunction<String, Double, Quantity> declare) {
    if (parameters == null) {
      Map<String, Quantity> all = new LinkedHashMap<>();
      guesses.forEach((name, guess) -> all.put(parameter(name), declare.apply(name, guess)));
      parameters = all;
    }
    return parameters;
  }

  /** No name that a user can write has a space. */
  private static String parameter(String name) {
    return name + " NOISE";
  }

  /** The factor that makes the noise as wide as the data, which suits a curve that is far off. */
  private static double sdFactor(String name, LossSpec error, List<MeasurementsSpec> runs) {
    boolean logarithmic = NoiseFamily.of(error.type()).logarithmic();
    DoubleSummaryStatistics values =
        cells(runs, data -> data.values().get(name))
            .map(value -> logarithmic ? Math.log(value) : value)
            .filter(Double::isFinite)
            .summaryStatistics();
    Formula sd = error.sd();
    double ofLoss =
        sd == null ? 1 : sd instanceof Formula.Literal known ? known.value() : Double.NaN;
    double stated =
        cells(runs, data -> data.sd().get(name))
            .filter(level -> level > 0)
            .average()
            .orElse(ofLoss);
    return (values.getMax() - values.getMin()) / 4 / stated;
  }

  private static DoubleStream cells(
      List<MeasurementsSpec> runs, Function<MeasurementsSpec, double @Nullable []> column) {
    return runs.stream().map(column).filter(Objects::nonNull).flatMapToDouble(Arrays::stream);
  }
}
