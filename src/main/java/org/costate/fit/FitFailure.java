package org.costate.fit;

/** No start could be solved. The message gives the time, the state and a remedy. */
public final class FitFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  FitFailure(String message) {
    super(message);
  }
}
