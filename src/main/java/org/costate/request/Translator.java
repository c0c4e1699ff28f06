package org.costate.request;

import org.costate.request.translate.RequestPurpose;
import org.costate.request.translate.RequestTranslator;

/**
 * Checks a request and translates it into a problem, in time and memory linear in its size. The
 * numerical packages trust these checks. A table must have been read into columns before.
 *
 * <p>Each method throws {@link InvalidRequest} with every fault.
 */
public final class Translator {
  private Translator() {}

  /** For a fit, which needs measurements and an unknown. A seed that is left out is 0. */
  public static Translation job(Request request, Limits limits) {
    return RequestTranslator.translate(request, RequestPurpose.JOB, limits);
  }

  /** For the loss and its gradient at the guesses, which needs measurements. */
  public static Translation gradient(Request request, Limits limits) {
    return RequestTranslator.translate(request, RequestPurpose.GRADIENT, limits);
  }

  /** For the solution at the guesses, which needs times or measurements. */
  public static Translation simulation(Request request, Limits limits) {
    return RequestTranslator.translate(request, RequestPurpose.SIMULATION, limits);
  }
}
