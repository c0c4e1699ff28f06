package org.costate.request.recorded;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.costate.loss.MeasurementKind;
import org.costate.request.LossSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.check.FaultCollector;
import org.jspecify.annotations.Nullable;

/** Chooses a likelihood where censored readings or {@code fitNoise} need one and none is named. */
public final class LossDefaults {
  private static final String GAUSSIAN = "gaussian";

  private LossDefaults() {}

  public static LossSpec complete(
      LossSpec given, List<MeasurementsSpec> runs, FaultCollector faults) {
    boolean unnamed = given.type() == null && given.expression() == null;
    List<String> censored =
        runs.stream()
            .flatMap(run -> run.censored().keySet().stream())
            .distinct()
            .filter(name -> takesCommonType(given.byName().get(name)))
            .toList();
    if (unnamed && !censored.isEmpty()) {
      return forCensored(given, censored.get(0), faults);
    }
    boolean asked =
        Boolean.TRUE.equals(given.fitNoise())
            || given.byName().values().stream()
                .anyMatch(own -> Boolean.TRUE.equals(own.fitNoise()) && takesCommonType(own));
    if (asked && "squared".equals(given.type()) && given.expression() == null) {
      faults.warn("\"fitNoise\" needs a likelihood, so the squared loss is taken as gaussian.");
      return given.withType(GAUSSIAN);
    }
    if (unnamed && !asked) {
      warnOfCounts(given, runs, faults);
    }
    return asked && unnamed ? given.withType(GAUSSIAN) : given;
  }

  private static LossSpec forCensored(LossSpec given, String name, FaultCollector faults) {
    boolean fitsNoise = Objects.requireNonNullElse(given.fitNoise(), given.sd() == null);
    faults.warn(
        "Some readings of %s are censored, which needs a likelihood. No loss is named, so it is gaussian%s. For noise in proportion to the curve use lognormal, and for counts poisson or negative-binomial."
            .formatted(
                name, fitsNoise ? " with \"fitNoise\": true" : ", with the sd taken as known"));
    return given.withType(GAUSSIAN).withFitNoise(fitsNoise);
  }

  /** Least squares gives the peak's large counts too much weight, and errors that are too small. */
  private static void warnOfCounts(
      LossSpec given, List<MeasurementsSpec> runs, FaultCollector faults) {
    runs.stream()
        .flatMap(run -> run.kind().keySet().stream().filter(name -> holdsCounts(run, name)))
        .filter(name -> takesCommonType(given.byName().get(name)))
        .findFirst()
        .ifPresent(
            name ->
                faults.warn(
                    "The values of %s look like counts, but no loss is named, so least squares takes them all as equally noisy. If they are counts, set \"loss\": {\"type\": \"negative-binomial\", \"fitNoise\": true}."
                        .formatted(name)));
  }

  private static boolean holdsCounts(MeasurementsSpec run, String name) {
    double[] column = run.values().get(name);
    String kind = run.kind().get(name);
    return column != null
        && !run.sd().containsKey(name)
        && (MeasurementKind.INCREMENT.label().equals(kind)
            || MeasurementKind.CUMULATIVE.label().equals(kind))
        && Arrays.stream(column)
            .allMatch(value -> Double.isNaN(value) || (value >= 0 && value == Math.rint(value)));
  }

  private static boolean takesCommonType(@Nullable LossSpec own) {
    return own == null || (own.type() == null && own.expression() == null);
  }
}
