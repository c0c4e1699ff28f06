package org.costate.loss;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.formula.Formula;
import org.costate.measure.DataException;
import org.costate.measure.DataException.Fault;
import org.costate.measure.Outline;
import org.costate.measure.fault.FaultSite;
import org.costate.measure.fault.FaultSite.LossSetting;
import org.costate.measure.fault.FaultSite.MeasureSetting;
import org.jspecify.annotations.Nullable;

/** Refuses data that a loss cannot hold, and warns of data that it would pass over. */
final class DataChecks {
  /** A count that was computed or printed may miss a whole number by this share of its size. */
  private static final double COUNT_TOLERANCE = 1e-9;

  /** A column that is wrong throughout should not crowd out the other faults. */
  private static final int ROWS_REPORTED = 20;

  private static final String REMEDY_UNDER_A_LOG =
      ", unless the model is 0 there whatever the unknowns. Write null to leave the reading out, or a limit such as \"<0.5\" if it was too small to detect, use"
          + " the gaussian loss, or set \"beforeEvents\" if it was drawn just before a dose";

  private final Recording recording;
  private final Loss loss;
  private final double[] weights;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  DataChecks(Recording recording, Loss loss, double[] weights) {
    this.recording = recording;
    this.loss = loss;
    this.weights = weights;
  }

  /** Checks the settings of the loss and the rows. A row of weight 0 may hold anything. */
  void checkRows(Map<String, double[]> values) {
    values.forEach(
        (name, column) -> {
          checkSettings(name);
          checkValues(name, column);
          checkSds(name, column);
        });
    warnOfGapsInExpression(values);
  }

  /** Checks the data between the rows. */
  void checkCurves(Measurements table, Map<String, Outline> outlines) {
    outlines.forEach(
        (name, outline) -> {
          double time = outline.lowestAt();
          double value = outline.function().applyAsDouble(time);
          checkBetweenRows(name, time, value, new FaultSite.MeasuredFunction(name), "");
        });
    for (String name : recording.values().keySet()) {
      if (table.curves().get(name) instanceof Curves.Sampled curve) {
        double time = curve.lowestDipAt();
        if (time != curve.pieces().knots()[0]) {
          String remedy = " Use \"linear\" interpolation.";
          FaultSite site = FaultSite.MeasurePart.WHOLE.setting(MeasureSetting.INTERPOLATION);
          checkBetweenRows(name, time, curve.at(time), site, remedy);
        }
        if (curve.last() == curve.pieces().knots()[0]) {
          warnings.add(name + " was measured at one time only, so a density does not see it.");
        }
      }
    }
  }

  void add(DataException refusal) {
    faults.addAll(refusal.faults());
  }

  /** Every fault found so far. */
  DataException refusal() {
    return new DataException(new ArrayList<>(faults));
  }

  boolean passed() {
    return faults.isEmpty();
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void checkSettings(String name) {
    LossSpec spec = loss.spec(name);
    LossType type = spec.type();
    requirePositive(spec.sd(), loss.site(name, LossSetting.SD), "sd");
    LossSetting shape = shapeSetting(type);
    requirePositive(spec.shape(), loss.site(name, shape), shape.name().toLowerCase(Locale.ROOT));
    if (type == LossType.NEGATIVE_BINOMIAL && spec.shape() == null) {
      warnings.add(
          "The negative-binomial loss has no \"dispersion\", so it is 1. Give a number, or set"
              + " \"fitNoise\": true in the loss to fit it.");
    }
    if (recording.sds().containsKey(name) && !type.usesSd()) {
      warnings.add("The " + type.label() + " loss does not use the sd column of " + name + ".");
    }
    if (recording.freshNoise() != null && (type.isForCounts() || type.isLogarithmic())) {
      faults.add(
          loss.site(name, LossSetting.TYPE)
              .fault(
                  "Readings with fresh normal noise can be negative, which the "
                      + type.label()
                      + " loss cannot hold."));
    }
  }

  /** The field of a request that {@link LossSpec#shape} comes from. */
  private static LossSetting shapeSetting(LossType type) {
    return switch (type) {
      case HUBER -> LossSetting.DELTA;
      case NEGATIVE_BINOMIAL -> LossSetting.DISPERSION;
      // These read no shape. One that is given all the same is checked as a dispersion.
      case SQUARED, GAUSSIAN, LOGNORMAL, LAPLACE, LOG_LAPLACE, POISSON, EXPRESSION ->
          LossSetting.DISPERSION;
    };
  }

  private void requirePositive(@Nullable Formula setting, FaultSite site, String label) {
    if (setting == null || !setting.names().isEmpty() || !setting.dataUses().isEmpty()) {
      return;
    }
    double value = setting.evaluate(name -> Double.NaN);
    if (!(value > 0 && Double.isFinite(value))) {
      faults.add(site.fault("\"" + label + "\" must be positive, but is " + value + "."));
    }
  }

  private void checkValues(String name, double[] column) {
    LossType type = loss.spec(name).type();
    boolean written = recording.functions().containsKey(name);
    int[] bad =
        IntStream.range(0, column.length)
            .filter(row -> weights[row] > 0 && (written || !Double.isNaN(column[row])))
            .filter(row -> !holds(type, column[row]) || isFractionalCount(type, column[row]))
            .toArray();
    report(
        bad,
        row ->
            written ? new FaultSite.MeasuredFunction(name) : new FaultSite.MeasuredValue(name, row),
        column,
        isTotals(name) ? "the change in " + name + " since the total before" : name,
        needs(type)
            + (isTotals(name)
                ? ". If a total was revised downward, write null for those before it that were too high"
                : "")
            + (type.isLogarithmic() && !written ? REMEDY_UNDER_A_LOG : ""));
  }

  private boolean isTotals(String name) {
    Intervals intervals = recording.intervals().get(name);
    return intervals != null && intervals.kind() == MeasurementKind.CUMULATIVE;
  }

  private void checkSds(String name, double[] column) {
    double[] sds = recording.sds().get(name);
    if (sds != null) {
      int[] bad =
          IntStream.range(0, column.length)
              .filter(row -> weights[row] > 0 && sds[row] <= 0 && recording.isMeasured(name, row))
              .toArray();
      report(
          bad,
          row -> new FaultSite.MeasuredSd(name, row),
          sds,
          "the sd of " + name,
          "it must be positive");
    }
  }

  private void report(
      int[] rows, IntFunction<FaultSite> siteOfRow, double[] column, String what, String rule) {
    for (int i = 0; i < Math.min(rows.length, ROWS_REPORTED); i++) {
      int row = rows[i];
      int unreported = i == ROWS_REPORTED - 1 ? rows.length - ROWS_REPORTED : 0;
      double time = recording.times()[row];
      faults.add(
          siteOfRow
              .apply(row)
              .fault(
                  "In row %d (%s), %s is %s, but %s.%s"
                      .formatted(
                          row + 1,
                          Double.isInfinite(time) ? "steady state" : "time " + time,
                          what,
                          column[row],
                          rule,
                          unreported > 0 ? " So it is in " + unreported + " more rows." : "")));
    }
  }

  private void checkBetweenRows(
      String name, double time, double value, FaultSite site, String remedy) {
    LossType type = loss.spec(name).type();
    if (!holds(type, value)) {
      faults.add(
          site.fault(
              "The curve of %s is %s at t = %s, but %s.%s"
                  .formatted(name, value, time, needs(type), remedy)));
    }
  }

  private static boolean holds(LossType type, double value) {
    return Double.isFinite(value)
        && !(type.isForCounts() && value < 0)
        && !(type.isLogarithmic() && value <= 0);
  }

  private static boolean isFractionalCount(LossType type, double value) {
    return type.isForCounts()
        && Math.abs(value - Math.rint(value)) > COUNT_TOLERANCE * Math.max(1, value);
  }

  private static String needs(LossType type) {
    String kind =
        type.isForCounts()
            ? "counts: whole numbers from 0 up"
            : type.isLogarithmic() ? "positive values" : "finite numbers";
    return "the " + type.label() + " loss needs " + kind;
  }

  private void warnOfGapsInExpression(Map<String, double[]> values) {
    for (ErrorTerm term : loss.commonExpression()) {
      for (Formula.Data use : term.error().dataUses()) {
        double[] column = values.getOrDefault(use.key(), recording.extras().get(use.key()));
        if (column == null
            || IntStream.range(0, column.length)
                .anyMatch(row -> weights[row] > 0 && Double.isNaN(column[row]))) {
          warnings.add(
              "Some rows have no value of %s. There, each summand of the loss expression that reads"
                      .formatted(use.key())
                  + " it is left out, and the others count.");
        }
      }
    }
  }
}
