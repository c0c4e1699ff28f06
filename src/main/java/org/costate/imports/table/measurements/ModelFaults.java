package org.costate.imports.table.measurements;

import java.util.List;
import java.util.regex.Pattern;
import org.costate.request.Fault;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.Translator;
import org.jspecify.annotations.Nullable;

/**
 * The faults of a request whose table could not be read. They belong in the same answer, and are
 * often the cause: no column matches a state whose name is mistyped.
 */
final class ModelFaults {
  /**
   * The parts whose faults do not depend on the table. Events and t0 do, since they may hold dates.
   */
  private static final Pattern APART_FROM_DATA =
      Pattern.compile("/(model/(id|equations|definitions|observables)|initial|solver)(/.*)?");

  private ModelFaults() {}

  static List<Fault> of(Request request, Limits limits) {
    if (!request.experiments().isEmpty() || mayDeclareNames(request.measurements())) {
      return List.of();
    }
    try {
      Translator.simulation(request.withMeasurements(null), limits);
      return List.of();
    } catch (InvalidRequest wrong) {
      return wrong.faults().stream()
          .filter(fault -> APART_FROM_DATA.matcher(fault.pointer()).matches())
          .toList();
    }
  }

  private static boolean mayDeclareNames(@Nullable MeasurementsSpec table) {
    return table != null
        && (table.groupBy() != null
            || table.records() != null
            || !table.groups().isEmpty()
            || !table.parameterColumns().isEmpty()
            || !table.initialColumns().isEmpty());
  }
}
