package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.formula.Formula;
import org.costate.loss.ReadingRange;
import org.costate.loss.Recording;
import org.costate.request.CensoredValue;
import org.costate.request.MeasurementsSpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Checks one run's columns and functions. The arrays are handed on, not copied. */
record MeasurementTranslator(
    LossTranslator losses, FormulaChecker formulas, FaultCollector faults) {
  private static final List<String> PLAIN =
      List.of(
          "times",
          "values",
          "weights",
          "sd",
          "timeAxis",
          "functions",
          "synthetic",
          "beforeEvents",
          "kind");

  /** The further columns that the loss makes of one with censored readings. */
  private static final long CENSORED_WEIGHT = 5;

  /** The fields that speak of a table, which has to be read into columns first. */
  static String[] tableFields(MeasurementsSpec spec) {
    return RecordFields.given(spec).stream()
        .filter(field -> !PLAIN.contains(field))
        .toArray(String[]::new);
  }

  Recording translate(MeasurementsSpec spec, String at) {
    double[] times = Objects.requireNonNullElse(spec.times(), new double[0]);
    if (spec.times() == null && !spec.values().isEmpty()) {
      faults.add(at + "/times", "the values need their \"times\".");
    }
    if (spec.values().isEmpty() && spec.functions().isEmpty() && spec.times() == null) {
      faults.add(
          at, "give \"times\" and \"values\", or else \"csv\", \"functions\" or \"synthetic\".");
    }
    long readings = times.length * ColumnChecks.weightOfCopies(spec.functions().size());
    faults.spend(
        "cells", readings, at + "/functions", "numbers in columns, as the functions count");
    ColumnChecks.checkTimes(times, at + "/times", faults);
    Map<String, double[]> values = new LinkedHashMap<>();
    Map<String, double[]> extras = new LinkedHashMap<>();
    SymbolTable names = formulas.names();
    spec.values()
        .forEach(
            (name, column) -> {
              String here = child(at + "/values", name);
              boolean extra = losses.reads(name) && !names.measurable().contains(name);
              (extra || !names.requireMeasurable(name, here) ? extras : values).put(name, column);
              ColumnChecks.checkValues(
                  column, spec.times() == null ? column.length : times.length, here, faults);
            });
    spec.sd()
        .forEach(
            (name, column) -> {
              String here = child(at + "/sd", name);
              if (!values.containsKey(name)) {
                faults.add(
                    here,
                    "there are no values of "
                        + quote(name)
                        + "."
                        + faults.suggestion(name, values.keySet()));
              }
              ColumnChecks.checkValues(column, times.length, here, faults);
            });
    double[] weights = spec.weights();
    if (weights != null) {
      if (weights.length != times.length) {
        faults.add(
            at + "/weights",
            "there are " + weights.length + " weights but " + times.length + " times.");
      }
      ColumnChecks.checkRows(
          weights,
          w -> w >= 0 && Double.isFinite(w),
          "needs a weight of 0 or more",
          at + "/weights",
          faults);
    }
    Map<String, @Nullable ReadingRange[]> censored = takeCensored(spec, values, at + "/values");
    return new Recording(
            times, values, weights, spec.sd(), functions(spec, at + "/functions"), extras, null)
        .withCensored(censored);
  }

  /** Puts a gap in each column in place of its limits, and returns their ranges. */
  private Map<String, @Nullable ReadingRange[]> takeCensored(
      MeasurementsSpec spec, Map<String, double[]> values, String at) {
    Map<String, @Nullable ReadingRange[]> censored = new LinkedHashMap<>();
    spec.censored()
        .forEach(
            (name, cells) -> {
              double[] column = values.get(name);
              if (column == null || column.length != cells.length) {
                if (!faults.anyUnder(child(at, name))) {
                  faults.add(
                      child(at, name),
                      "only the column of a state, an observable or a definition can hold a limit, and it needs a cell for each row.");
                }
                return;
              }
              double[] exact = column.clone();
              @Nullable ReadingRange[] ranges = new ReadingRange[cells.length];
              Map<CensoredValue, ReadingRange> distinct = new HashMap<>();
              for (int row = 0; row < cells.length; row++) {
                CensoredValue cell = cells[row];
                if (cell != null) {
                  ranges[row] = distinct.computeIfAbsent(cell, CensoredValue::range);
                  exact[row] = Double.NaN;
                }
              }
              if (!distinct.isEmpty()) {
                values.put(name, exact);
                censored.put(name, ranges);
                faults.spend(
                    "cells",
                    CENSORED_WEIGHT * cells.length,
                    child(at, name),
                    "numbers in columns, as a column with limits counts "
                        + (CENSORED_WEIGHT + 1)
                        + " times");
              }
            });
    return censored;
  }

  private Map<String, Formula> functions(MeasurementsSpec spec, String at) {
    Map<String, Formula> functions = new LinkedHashMap<>();
    spec.functions()
        .forEach(
            (name, text) -> {
              String here = child(at, name);
              formulas.names().requireMeasurable(name, here);
              if (spec.values().containsKey(name)) {
                faults.add(here, quote(name) + " already has a column of values.");
              }
              functions.put(name, formulas.ofTime(text, here));
            });
    return functions;
  }
}
