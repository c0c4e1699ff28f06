package org.costate.imports.petab;

import static org.costate.formula.Formula.number;
import static org.costate.formula.Formula.variable;
import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.formula.Formula;
import org.costate.imports.sbml.Maths;
import org.costate.imports.sbml.Refusal;
import org.costate.imports.sbml.SbmlSystem;
import org.costate.request.LossSpec;
import org.costate.request.PerName;

/**
 * The request's observables and their losses. Each way in which the measurements fill an
 * observable's placeholders becomes one observable, but a noise that is a plain number stays with
 * its row.
 */
final class ObservableTable {
  /**
   * How one row is measured.
   *
   * @param sd the row's own noise, or NaN if the loss has it
   * @param needs the parameters that the row's experiment must set
   */
  record Reading(String name, double sd, Set<String> needs) {}

  private record Variant(String id, List<Formula> overrides, List<Formula> noiseOverrides) {}

  private final Map<String, TsvRow> rows;
  private final IdResolver scope;
  private final SbmlSystem system;
  private final int version;
  private final Map<String, ObservableRow> parsed = new HashMap<>();
  private final Map<Variant, Reading> variants = new HashMap<>();
  private final Map<String, String> plainNames = new HashMap<>();
  private final Deque<String> referenced = new ArrayDeque<>();
  private final Set<String> namesGiven = new HashSet<>();
  private final Set<String> mentioned = new HashSet<>();
  private final Map<String, String> formulas = new LinkedHashMap<>();
  private final Map<String, LossSpec> losses = new LinkedHashMap<>();

  ObservableTable(Map<String, TsvRow> rows, IdResolver scope, SbmlSystem system, int version) {
    this.rows = rows;
    this.scope = scope;
    this.system = system;
    this.version = version;
    for (TsvRow row : rows.values()) {
      TsvRow.ID
          .matcher(row.text("observableFormula") + " " + row.text("noiseFormula"))
          .results()
          .forEach(word -> mentioned.add(word.group()));
    }
  }

  Reading of(TsvRow measurement) {
    String id = measurement.required("observableId");
    if (!rows.containsKey(id)) {
      throw measurement.fault("observableId", Refusal.unknown("observable", id, rows.keySet()));
    }
    ObservableRow observable = observable(id);
    List<Formula> overrides =
        overrides(measurement, "observableParameters", observable.placeholders());
    List<Formula> noiseOverrides =
        overrides(measurement, "noiseParameters", observable.noisePlaceholders());
    Map<String, Formula> fillings = observable.fill(overrides, noiseOverrides);
    Formula noise =
        Maths.times(observable.noise().substitute(fillings), number(observable.noiseFactor()));
    boolean perRow =
        !noiseOverrides.isEmpty()
            && noise.names().isEmpty()
            && !observable.readsNoisePlaceholders();
    Variant variant = new Variant(id, overrides, perRow ? List.of() : noiseOverrides);
    Reading reading = variants.get(variant);
    if (reading == null) {
      String name = observable.hasPlaceholders() ? newName(id) : plainName(id);
      Formula formula = observable.formula().substitute(fillings);
      Formula sd = noise.substitute(Map.of(ObservableRow.SELF, variable(name)));
      formulas.put(name, system.text(formula));
      LossSpec loss = LossSpec.EMPTY.withType(observable.lossType());
      losses.put(name, perRow ? loss : loss.withSd(PerName.of(system.text(sd))));
      reading = new Reading(name, Double.NaN, conditionParametersIn(formula, sd));
      variants.put(variant, reading);
    }
    if (!perRow) {
      return reading;
    }
    double sd = noise.evaluate(name -> Double.NaN);
    if (!(sd > 0 && Double.isFinite(sd))) {
      throw measurement.fault("noiseParameters", "the noise must be a positive number.");
    }
    return new Reading(reading.name(), sd, reading.needs());
  }

  /** Every observable that is measured, or read by one that is. */
  Map<String, String> formulas() {
    while (!referenced.isEmpty()) {
      String id = referenced.pop();
      ObservableRow observable = observable(id);
      Formula formula = observable.formula();
      if (formula.names().stream().anyMatch(name -> ObservableRow.isPlaceholder(name.name()))) {
        throw observable
            .row()
            .fault(
                "observableFormula",
                "another observable reads this one, so it cannot have placeholders.");
      }
      formulas.computeIfAbsent(plainName(id), name -> system.text(formula));
    }
    return formulas;
  }

  /** Whether a measurement's override, or a formula of the table, measured or not, has this id. */
  boolean mention(String id) {
    return mentioned.contains(id);
  }

  LossSpec loss(Set<String> measured) {
    Map<String, LossSpec> byName = new LinkedHashMap<>(losses);
    byName.keySet().retainAll(measured);
    String common = byName.values().iterator().next().type();
    return LossSpec.EMPTY.withType(common).withByName(byName);
  }

  private ObservableRow observable(String id) {
    return parsed.computeIfAbsent(
        id,
        key -> ObservableRow.parse(Objects.requireNonNull(rows.get(key)), version, this::meaning));
  }

  private Formula meaning(String id, TsvRow row, String column) {
    if (!rows.containsKey(id) || scope.declares(id)) {
      return scope.meaning(id, row, column);
    }
    if (!id.equals(row.text("observableId"))) {
      referenced.add(id);
      return variable(plainName(id));
    }
    if (column.equals("observableFormula")) {
      throw row.fault(column, "the observable reads itself.");
    }
    return variable(ObservableRow.SELF);
  }

  private List<Formula> overrides(TsvRow measurement, String column, List<String> placeholders) {
    boolean none =
        placeholders.isEmpty()
            && measurement.isGap(column)
            && !scope.declares(measurement.text(column));
    List<String> given = none ? List.of() : measurement.list(column);
    if (given.size() != placeholders.size()) {
      throw measurement.fault(
          column,
          "the observable "
              + quote(measurement.text("observableId"))
              + " has "
              + placeholders.size()
              + " placeholders for this column, but the row gives "
              + given.size()
              + " values.");
    }
    return given.stream()
        .map(
            text ->
                TsvRow.isNumber(text)
                    ? number(measurement.number(column, text))
                    : scope.meaning(text, measurement, column))
        .toList();
  }

  private Set<String> conditionParametersIn(Formula... parts) {
    Set<String> needs = new HashSet<>();
    for (Formula part : parts) {
      part.names().stream()
          .map(Formula.Name::name)
          .filter(scope.conditionParameters()::contains)
          .forEach(needs::add);
    }
    mentioned.addAll(needs);
    return needs;
  }

  private String plainName(String id) {
    return plainNames.computeIfAbsent(id, this::newName);
  }

  /** The id itself the first time, unless the model has it, and a numbered one after that. */
  private String newName(String id) {
    return namesGiven.add(id) && !scope.declares(id) ? id : system.freshName(id);
  }
}
