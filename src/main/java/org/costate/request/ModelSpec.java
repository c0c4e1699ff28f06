package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Differential equations, with their definitions, inputs and events. */
@Schema(
    name = "Model",
    description = "Differential equations, with their definitions, inputs and events.")
public record ModelSpec(
    @Schema(
            description =
                "A model of the catalogue, in place of equations. The request overrides its"
                    + " defaults.")
        @Nullable String id,
    @FormulaField
        @Schema(
            description =
                "Each state and its right-hand side. A key may also be a derivative (x'', dx/dt), an initial value (x(0)) or a reaction (A + B -> C), whose value is its rate constants.")
        Map<String, String> equations,
    @FormulaField @Schema(description = "Named formulas, usable in any other, in any order.")
        Map<String, String> definitions,
    @FormulaField
        @Schema(
            description =
                "Named formulas that can be measured. States can be measured as they are.")
        Map<String, String> observables,
    @Schema(description = "Recorded drivers by name, as functions of the model time.")
        Map<String, InputSpec> inputs,
    @Schema(description = "Jumps in the state, such as a harvest.") List<EventSpec> events,
    @Schema(
            description =
                "The name of the time in formulas, t by default. Change it to use t as your"
                    + " own name.")
        @Nullable String timeName,
    @Schema(
            description =
                "Display names of states and other measurable names, by which a table's headers may go. An SBML import gives those of its species.")
        Map<String, String> labels,
    @Schema(
            description =
                "By state: the lag, the bioavailability and the modelled duration or rate of the doses into it.")
        Map<String, DoseSpec.Rule> dosing) {

  /** Every field left out. */
  public static final ModelSpec EMPTY = RecordFields.empty(ModelSpec.class);

  /** A model without display names. */
  public ModelSpec(
      @Nullable String id,
      Map<String, String> equations,
      Map<String, String> definitions,
      Map<String, String> observables,
      Map<String, InputSpec> inputs,
      List<EventSpec> events,
      @Nullable String timeName) {
    this(id, equations, definitions, observables, inputs, events, timeName, Map.of(), Map.of());
  }

  public ModelSpec withId(@Nullable String value) {
    return RecordFields.with(this, "id", value);
  }

  public ModelSpec withEquations(Map<String, String> value) {
    return RecordFields.with(this, "equations", value);
  }

  public ModelSpec withDefinitions(Map<String, String> value) {
    return RecordFields.with(this, "definitions", value);
  }

  public ModelSpec withObservables(Map<String, String> value) {
    return RecordFields.with(this, "observables", value);
  }

  public ModelSpec withInputs(Map<String, InputSpec> value) {
    return RecordFields.with(this, "inputs", value);
  }

  public ModelSpec withEvents(List<EventSpec> value) {
    return RecordFields.with(this, "events", value);
  }

  public ModelSpec withTimeName(@Nullable String value) {
    return RecordFields.with(this, "timeName", value);
  }

  public ModelSpec withLabels(Map<String, String> value) {
    return RecordFields.with(this, "labels", value);
  }

  public ModelSpec withDosing(Map<String, DoseSpec.Rule> value) {
    return RecordFields.with(this, "dosing", value);
  }
}
