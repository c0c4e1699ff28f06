package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.formula.Formula;
import org.costate.loss.Recording;
import org.costate.request.MeasurementsSpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.RecordFields;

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
    faults.refuse(spec, at, "is not supported.", "kind");
    if (!spec.censored().isEmpty()) {
      faults.add(at + "/values", "censored values are not supported.");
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
    return new Recording(
        times, values, weights, spec.sd(), functions(spec, at + "/functions"), extras, null);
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
