package org.costate.request.translate;

import java.util.List;
import java.util.regex.Pattern;
import org.costate.request.Fault;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.check.FaultCollector;

/**
 * Checks the meaning of a request that could only partly be read, so that one answer names every
 * fault. A fault that may merely follow from an unread part is left out.
 */
public final class PartialRequestCheck {
  /**
   * The parts that declare names. If one was not read, every use of its names would be a false
   * fault.
   */
  private static final Pattern DECLARATIONS =
      Pattern.compile(
          "|/model(/(id|equations|definitions|observables|inputs|timeName))?|/experiments"
              + "|(/experiments/\\d+)?(/parameters|/inputs)?");

  private PartialRequestCheck() {}

  public static void addFaults(Request partial, FaultCollector faults) {
    List<String> unread = faults.places();
    MeasurementsSpec table = partial.measurements();
    if (unread.stream().anyMatch(DECLARATIONS.asMatchPredicate())
        || (table != null
            && (table.groupBy() != null || table.records() != null || !table.groups().isEmpty()))) {
      return;
    }
    for (Fault fault : RequestTranslator.faultsOf(partial, faults.limits())) {
      String at = fault.pointer();
      if (unread.stream()
          .noneMatch(
              place -> FaultCollector.isUnder(at, place) || FaultCollector.isUnder(place, at))) {
        faults.add(at, fault.detail());
      }
    }
  }
}
