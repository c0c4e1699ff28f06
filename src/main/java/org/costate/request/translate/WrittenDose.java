package org.costate.request.translate;

import org.costate.model.Dosing;
import org.costate.model.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * One time of a dose in a request, checked.
 *
 * @param dose null for a reset alone
 */
record WrittenDose(
    String pointer,
    Quantity at,
    Dosing.Side side,
    Dosing.@Nullable Dose dose,
    boolean steady,
    boolean resets,
    boolean superposes) {

  /** Whether it shares one steady state with the steady regimens about it. */
  boolean joins() {
    return steady && !resets && !superposes;
  }
}
