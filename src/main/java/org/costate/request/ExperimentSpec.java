package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** One run of the model and what was measured in it. */
@Schema(name = "Experiment", description = "One run of the model and what was measured in it.")
public record ExperimentSpec(
    @Schema(description = "A name that no other experiment has.", maxLength = 300)
        @Nullable String name,
    @Schema(
            description =
                "Overrides of the parameters. An unknown given here belongs to this "
                    + "experiment alone.")
        Map<String, Value> parameters,
    @Schema(
            description =
                "Overrides of the initial values. After a steady state, the states to set "
                    + "anew.")
        Map<String, Value> initial,
    @Schema(description = "An override of the initial time.") @Nullable Value t0,
    @Schema(description = "Recorded drivers that replace the model's of the same name.")
        Map<String, InputSpec> inputs,
    @Schema(description = "Events in addition to the model's.") List<EventSpec> events,
    @Schema(description = "Start from the steady state that the model reaches under these values.")
        @Nullable SteadyStateSpec steadyState,
    @Schema(description = "The data of this experiment.") @Nullable MeasurementsSpec measurements,
    @FormulaField
        @Schema(
            description =
                "Derived quantities of this experiment, beside or in place of the request's.")
        Map<String, String> derived,
    @Schema(description = "Doses in addition to the request's.") List<DoseSpec> doses) {

  /** Every field left out. */
  public static final ExperimentSpec EMPTY = RecordFields.empty(ExperimentSpec.class);

  /** An experiment with the fields of the first release. */
  public ExperimentSpec(
      @Nullable String name,
      Map<String, Value> parameters,
      Map<String, Value> initial,
      @Nullable Value t0,
      Map<String, InputSpec> inputs,
      List<EventSpec> events,
      @Nullable SteadyStateSpec steadyState,
      @Nullable MeasurementsSpec measurements) {
    this(
        name,
        parameters,
        initial,
        t0,
        inputs,
        events,
        steadyState,
        measurements,
        Map.of(),
        List.of());
  }

  public ExperimentSpec withDerived(Map<String, String> value) {
    return RecordFields.with(this, "derived", value);
  }

  public ExperimentSpec withName(@Nullable String value) {
    return RecordFields.with(this, "name", value);
  }

  public ExperimentSpec withParameters(Map<String, Value> value) {
    return RecordFields.with(this, "parameters", value);
  }

  public ExperimentSpec withInitial(Map<String, Value> value) {
    return RecordFields.with(this, "initial", value);
  }

  public ExperimentSpec withT0(@Nullable Value value) {
    return RecordFields.with(this, "t0", value);
  }

  public ExperimentSpec withInputs(Map<String, InputSpec> value) {
    return RecordFields.with(this, "inputs", value);
  }

  public ExperimentSpec withEvents(List<EventSpec> value) {
    return RecordFields.with(this, "events", value);
  }

  public ExperimentSpec withSteadyState(@Nullable SteadyStateSpec value) {
    return RecordFields.with(this, "steadyState", value);
  }

  public ExperimentSpec withMeasurements(@Nullable MeasurementsSpec value) {
    return RecordFields.with(this, "measurements", value);
  }

  public ExperimentSpec withDoses(List<DoseSpec> value) {
    return RecordFields.with(this, "doses", value);
  }
}
