package org.costate.request;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Checks the meaning of a request that could only partly be read, so that one answer names every
 * fault. A fault that may merely follow from an unread part is left out.
 */
final class FurtherFaults {
  /** Without one of these, names would seem undeclared all over the request. */
  private static final Pattern DECLARATIONS =
      Pattern.compile(
          "|/model(/(id|equations|definitions|observables|inputs|timeName))?|/experiments"
              + "|(/experiments/\\d+)?(/parameters|/inputs)?");

  private FurtherFaults() {}

  static void add(Request partial, Faults faults) {
    List<String> unread = faults.places();
    MeasurementsSpec table = partial.measurements();
    if (unread.stream().anyMatch(DECLARATIONS.asMatchPredicate())
        || (table != null && (table.groupBy() != null || !table.groups().isEmpty()))) {
      return;
    }
    for (Fault fault : Translator.faultsOf(partial, faults.limits())) {
      String at = fault.pointer();
      if (unread.stream()
          .noneMatch(place -> Faults.isUnder(at, place) || Faults.isUnder(place, at))) {
        faults.add(at, fault.detail());
      }
    }
  }
}
