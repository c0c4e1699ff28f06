package org.costate.imports.table.records;

import static org.costate.request.check.FaultCollector.number;

import java.util.List;
import java.util.Map;
import org.costate.imports.table.report.TableFault;
import org.costate.request.DoseSpec;
import org.jspecify.annotations.Nullable;

/** Turns the rows that dose or reset into the doses of a request. */
final class RecordedDoses {
  /** SS = 3 differs from 1 only in where NONMEM starts its search. */
  private static final int HIGHEST_SS = 3;

  private static final int SUPERPOSED = 2;
  private static final int MODELLED_RATE = -1;
  private static final int MODELLED_DURATION = -2;

  private final RecordTable records;
  private final List<String> compartments;
  private final Map<String, DoseSpec.Rule> rules;

  RecordedDoses(
      RecordTable records,
      DoseSpec.Records layout,
      List<String> states,
      Map<String, DoseSpec.Rule> rules) {
    this.records = records;
    this.rules = rules;
    compartments = layout.compartments().isEmpty() ? states : layout.compartments();
    for (int i = 0; i < compartments.size(); i++) {
      String name = compartments.get(i);
      if (!states.contains(name)) {
        throw new TableFault(
            "records/compartments/" + i,
            "%s is not a state. The states are %s."
                .formatted(TableFault.quote(name), TableFault.quote(states)));
      }
    }
    if (layout.compartments().isEmpty() && states.size() > 1) {
      records.context.warn(
          "The compartments are numbered in the order of the equations: %s. Set \"compartments\" in \"records\" to state the order."
              .formatted(TableFault.quote(states)));
    }
  }

  boolean isSteady(int row) {
    return records.kinds[row].doses() && records.number(RecordColumn.SS, row) != 0;
  }

  /**
   * The dose of a row; null if it does nothing, as a placebo does.
   *
   * @param sampled on which side the samples at its time lie, if there are any
   */
  @Nullable DoseSpec of(
      int row, double time, @Nullable String sampled, Map<String, Double> covariates) {
    RecordTable.Kind kind = records.kinds[row];
    List<String> at = List.of(number(time));
    int steady =
        kind.doses()
            ? records.code(
                RecordColumn.SS,
                row,
                0,
                HIGHEST_SS,
                "Write 1 for a steady state, 2 to add one to the present state, or else 0.")
            : 0;
    boolean resets = kind.resets() || (steady > 0 && steady != SUPERPOSED);
    double amount = records.number(RecordColumn.AMT, row);
    double rate = kind.doses() ? rate(row) : 0;
    double every = records.number(RecordColumn.II, row);
    boolean isConstant = steady > 0 && amount == 0 && rate != 0;
    if (kind.doses() && !records.has(RecordColumn.AMT) && !isConstant) {
      throw records.fault(
          RecordColumn.EVID,
          row,
          "marks a dose, but the table has no column AMT. Give the amounts that header.");
    }
    if (amount == 0 && !isConstant) {
      return resets
          ? new DoseSpec(
              null, null, at, null, null, null, null, null, null, true, null, sampled, Map.of())
          : null;
    }
    int more =
        records.code(
            RecordColumn.ADDL, row, 0, Integer.MAX_VALUE - 2, "Write the number of further doses.");
    check(row, isConstant, steady > 0 || more > 0);
    String into = compartment(row);
    double duration = records.number(RecordColumn.DUR, row);
    boolean repeats = !isConstant && (steady > 0 || more > 0);
    return new DoseSpec(
        into,
        isConstant ? null : number(amount),
        at,
        repeats ? number(every) : null,
        repeats ? more + 1 : null,
        duration > 0 ? number(duration) : null,
        rate > 0 ? number(rate) : null,
        steady > 0 ? true : null,
        rate > 0 || duration > 0 ? null : modelled(row, into),
        resets ? true : null,
        (steady == SUPERPOSED && !resets) ? true : null,
        sampled,
        rules.containsKey(into) ? covariates : Map.of());
  }

  private double rate(int row) {
    double rate = records.number(RecordColumn.RATE, row);
    if (rate < 0 && rate != MODELLED_RATE && rate != MODELLED_DURATION) {
      throw records.fault(
          RecordColumn.RATE,
          row,
          "is not a rate. Write 0 for a bolus, -1 for a modelled rate, or -2 for a modelled duration.");
    }
    return rate;
  }

  private void check(int row, boolean isConstant, boolean repeats) {
    double every = records.number(RecordColumn.II, row);
    if (isConstant
        && (every != 0
            || records.number(RecordColumn.ADDL, row) != 0
            || rate(row) == MODELLED_DURATION)) {
      throw records.fault(
          RecordColumn.AMT,
          row,
          "is no amount, which makes this a steady infusion. That has no II, no ADDL and no RATE of -2. Give the amount, or empty those.");
    }
    if (!isConstant && repeats && !(every > 0)) {
      throw records.fault(
          RecordColumn.II,
          row,
          "is no interval, but SS or ADDL repeats this dose. Give II the time between doses.");
    }
    if (records.number(RecordColumn.AMT, row) < 0) {
      throw records.fault(
          RecordColumn.AMT,
          row,
          "is a negative amount. If it marks a gap, list it in \"missing\".");
    }
    if (records.number(RecordColumn.DUR, row) < 0) {
      throw records.fault(
          RecordColumn.DUR,
          row,
          "is a negative duration. If it marks a gap, list it in \"missing\".");
    }
  }

  /** A record is a bolus unless its RATE asks for the model's duration or rate. */
  private @Nullable String modelled(int row, String into) {
    DoseSpec.Rule rule = rules.getOrDefault(into, DoseSpec.Rule.EMPTY);
    double rate = rate(row);
    if (rate == 0) {
      boolean isIdle = rule.duration() != null || rule.rate() != null;
      if (isIdle && !records.has(RecordColumn.RATE)) {
        records.context.warnOnce(
            "modelled " + into,
            "The table has no column RATE, so its doses into %s are boluses. For the duration or the rate in \"dosing\", give them a RATE of -2 or -1."
                .formatted(TableFault.quote(into)));
      }
      return isIdle ? "none" : null;
    }
    String field = rate == MODELLED_RATE ? "rate" : "duration";
    if ((rate == MODELLED_RATE ? rule.rate() : rule.duration()) == null) {
      throw records.fault(
          RecordColumn.RATE,
          row,
          "asks for a modelled %1$s. Give it in the model as \"dosing\": {%2$s: {\"%1$s\": FORMULA}}."
              .formatted(field, TableFault.quote(into)));
    }
    return field;
  }

  private String compartment(int row) {
    String label = records.label(RecordColumn.CMT, row);
    if (compartments.contains(label)) {
      return label;
    }
    int number =
        label.isEmpty() ? 1 : label.matches("\\d{1,9}") ? Math.max(1, Integer.parseInt(label)) : 0;
    if (number < 1 || number > compartments.size()) {
      throw records.fault(
          RecordColumn.CMT,
          row,
          "is not a compartment. They are %s, numbered from 1. List the states in \"compartments\" in the order of CMT."
              .formatted(TableFault.quote(compartments)));
    }
    return compartments.get(number - 1);
  }
}
