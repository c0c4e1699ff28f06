package org.costate.fit.cost;

/** Tells the user that forward sensitivities took over from the adjoint. */
public final class AdjointFallback {
  private AdjointFallback() {}

  /** The warning, with a phrase such as " in 3 of 9 gradients", or an empty one. */
  public static String warning(String howOften) {
    return "The adjoint failed"
        + howOften
        + ", as it does on an unstable mode that nothing excites, so forward"
        + " sensitivities took over. They are as accurate, but cost a solve for each unknown."
        + " Set solver.gradient to forward to spare the failed attempts.";
  }
}
