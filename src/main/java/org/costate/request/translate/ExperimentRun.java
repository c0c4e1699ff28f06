package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.costate.request.ExperimentSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.SteadyStateSpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/**
 * One run of the model: an experiment and its JSON pointer in the request. A request without
 * experiments has one run, which overrides nothing and has the empty name and pointer.
 *
 * @param steadyState its own, or else the request's
 * @param beforeEvents likewise; null if the request does not say
 */
record ExperimentRun(
    String name,
    String at,
    ExperimentSpec spec,
    @Nullable SteadyStateSpec steadyState,
    String steadyStateAt,
    @Nullable Boolean beforeEvents) {

  static List<ExperimentRun> of(Request request, FaultCollector faults) {
    List<ExperimentSpec> experiments = request.experiments();
    MeasurementsSpec top = request.measurements();
    // PEtab defines that a measurement at the time of a change sees the state after it.
    Boolean commonSide = side(top, request.petab() == null ? null : false);
    if (experiments.isEmpty()) {
      ExperimentSpec only = ExperimentSpec.EMPTY.withMeasurements(top);
      return List.of(
          new ExperimentRun("", "", only, request.steadyState(), "/steadyState", commonSide));
    }
    faults.requireWithin("experiments", experiments.size(), "/experiments", "experiments");
    if (top != null && !holdsOnlyDefaults(top)) {
      faults.refuse(
          request,
          "",
          "cannot stand beside \"experiments\". Give each experiment its own.",
          "measurements");
    }
    List<ExperimentRun> runs = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (ExperimentSpec spec : experiments) {
      String at = "/experiments/" + runs.size();
      String name = Objects.requireNonNullElse(spec.name(), "");
      if (name.isBlank()) {
        faults.add(at + "/name", "an experiment needs a name.");
      } else if (!names.add(name)) {
        faults.add(at + "/name", "another experiment is already named " + quote(name) + ".");
      }
      // A name that is too long is a fault already, and must not be copied into every dotted name.
      name = faults.anyUnder(at + "/name") ? String.valueOf(runs.size()) : name;
      boolean own = spec.steadyState() != null;
      runs.add(
          new ExperimentRun(
              name,
              at,
              spec,
              own ? spec.steadyState() : request.steadyState(),
              (own ? at : "") + "/steadyState",
              side(spec.measurements(), commonSide)));
    }
    return runs;
  }

  private static boolean holdsOnlyDefaults(MeasurementsSpec top) {
    List<String> given = RecordFields.given(top);
    return !given.isEmpty() && Set.of("beforeEvents", "kind").containsAll(given);
  }

  private static @Nullable Boolean side(
      @Nullable MeasurementsSpec data, @Nullable Boolean otherwise) {
    Boolean own = data == null ? null : data.beforeEvents();
    return own == null ? otherwise : own;
  }

  /** Where the request gives {@link #beforeEvents}. */
  String beforeEventsAt() {
    return (measurements().beforeEvents() == null ? "" : at) + "/measurements/beforeEvents";
  }

  MeasurementsSpec measurements() {
    return Objects.requireNonNullElse(spec.measurements(), MeasurementsSpec.EMPTY);
  }

  /** The start of a message about this run. */
  String prefix() {
    return at.isEmpty() ? "" : "Experiment " + quote(name) + ": ";
  }
}
