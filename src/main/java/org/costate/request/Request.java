package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.annotation.JsonSerialize;

/** A model, what is known and unknown in it, and the measurements to fit it to. */
@JsonSerialize(using = RequestJson.Serializer.class)
@Schema(
    name = "Request",
    description =
        "A model, what is known and unknown in it, and the measurements to fit it " + "to.")
public record Request(
    @Schema(description = "A label for the job.", maxLength = 200) @Nullable String name,
    @Schema(description = "Free text, such as the credit for the data.")
        @Nullable String description,
    @Schema(description = "The equations, or the id of a catalogue model.")
        @Nullable ModelSpec model,
    @Schema(
            description =
                "Each parameter: a number is known, a string is a formula of parameters, "
                    + "and an object is an unknown to fit.")
        Map<String, Value> parameters,
    @Schema(
            description =
                "Each state's value at t0: a number, a formula of parameters, or an " + "unknown.")
        Map<String, Value> initial,
    @Schema(
            description =
                "The initial time: a number, a formula of parameters, or an unknown. By "
                    + "default 0 on the relative clock, and the first measurement on the absolute"
                    + " one.")
        @Nullable Value t0,
    @Schema(
            description =
                "What measurement times mean: model times (absolute, the default) or "
                    + "offsets from t0 (relative).",
            allowableValues = {"absolute", "relative"})
        @Nullable String clock,
    @Schema(description = "Start from the steady state that the model reaches under these values.")
        @Nullable SteadyStateSpec steadyState,
    @Schema(description = "The data. Leave it out when there are experiments.")
        @Nullable MeasurementsSpec measurements,
    @Schema(
            description =
                "Several runs of the model, each with its own measurements. Top-level "
                    + "unknowns are shared.")
        List<ExperimentSpec> experiments,
    @Schema(description = "The pointwise error. The squared error by default.")
        @Nullable LossSpec loss,
    @Schema(description = "How much each moment counts. One point at each row by default.")
        @Nullable MeasureSpec measure,
    @Schema(description = "How to descend. The defaults suit most fits.")
        @Nullable OptimizerSpec optimizer,
    @Schema(description = "How to solve and differentiate. The defaults suit most models.")
        @Nullable SolverSpec solver,
    @Schema(description = "Further analysis of the estimates.")
        @Nullable UncertaintySpec uncertainty,
    @Schema(description = "Makes a job repeatable. A job without one reports the one it drew.")
        @Nullable Long seed,
    @Schema(
            description =
                "For /simulate: the times at which to give values; \"steady\" is the steady "
                    + "state. A job ignores them.")
        double @Nullable [] times,
    @Schema(
            description =
                "The tables that an imported PEtab problem came from. The fit does not read"
                    + " them.")
        @Nullable PetabOrigin petab,
    @FormulaField
        @Schema(
            description =
                "Quantities to report with their errors, as formulas of the unknowns. They may use"
                    + " at(X, time), integral(X, from, to), peak(X, from, to) and peakTime(X, from, to).")
        Map<String, String> derived,
    @Schema(description = "Boluses and infusions. Every experiment gets these.")
        List<DoseSpec> doses) {

  /** Every field left out. */
  public static final Request EMPTY = RecordFields.empty(Request.class);

  /** A request with the fields of the first release. */
  public Request(
      @Nullable String name,
      @Nullable String description,
      @Nullable ModelSpec model,
      Map<String, Value> parameters,
      Map<String, Value> initial,
      @Nullable Value t0,
      @Nullable String clock,
      @Nullable SteadyStateSpec steadyState,
      @Nullable MeasurementsSpec measurements,
      List<ExperimentSpec> experiments,
      @Nullable LossSpec loss,
      @Nullable MeasureSpec measure,
      @Nullable OptimizerSpec optimizer,
      @Nullable SolverSpec solver,
      @Nullable UncertaintySpec uncertainty,
      @Nullable Long seed,
      double @Nullable [] times,
      @Nullable PetabOrigin petab) {
    this(
        name,
        description,
        model,
        parameters,
        initial,
        t0,
        clock,
        steadyState,
        measurements,
        experiments,
        loss,
        measure,
        optimizer,
        solver,
        uncertainty,
        seed,
        times,
        petab,
        Map.of(),
        List.of());
  }

  public Request withDerived(Map<String, String> value) {
    return RecordFields.with(this, "derived", value);
  }

  public Request withName(@Nullable String value) {
    return RecordFields.with(this, "name", value);
  }

  public Request withDescription(@Nullable String value) {
    return RecordFields.with(this, "description", value);
  }

  public Request withModel(@Nullable ModelSpec value) {
    return RecordFields.with(this, "model", value);
  }

  public Request withParameters(Map<String, Value> value) {
    return RecordFields.with(this, "parameters", value);
  }

  public Request withInitial(Map<String, Value> value) {
    return RecordFields.with(this, "initial", value);
  }

  public Request withT0(@Nullable Value value) {
    return RecordFields.with(this, "t0", value);
  }

  public Request withClock(@Nullable String value) {
    return RecordFields.with(this, "clock", value);
  }

  public Request withSteadyState(@Nullable SteadyStateSpec value) {
    return RecordFields.with(this, "steadyState", value);
  }

  public Request withMeasurements(@Nullable MeasurementsSpec value) {
    return RecordFields.with(this, "measurements", value);
  }

  public Request withExperiments(List<ExperimentSpec> value) {
    return RecordFields.with(this, "experiments", value);
  }

  public Request withLoss(@Nullable LossSpec value) {
    return RecordFields.with(this, "loss", value);
  }

  public Request withMeasure(@Nullable MeasureSpec value) {
    return RecordFields.with(this, "measure", value);
  }

  public Request withOptimizer(@Nullable OptimizerSpec value) {
    return RecordFields.with(this, "optimizer", value);
  }

  public Request withSolver(@Nullable SolverSpec value) {
    return RecordFields.with(this, "solver", value);
  }

  public Request withUncertainty(@Nullable UncertaintySpec value) {
    return RecordFields.with(this, "uncertainty", value);
  }

  public Request withSeed(@Nullable Long value) {
    return RecordFields.with(this, "seed", value);
  }

  public Request withTimes(double @Nullable [] value) {
    return RecordFields.with(this, "times", value);
  }

  public Request withPetab(@Nullable PetabOrigin value) {
    return RecordFields.with(this, "petab", value);
  }

  public Request withDoses(List<DoseSpec> value) {
    return RecordFields.with(this, "doses", value);
  }
}
