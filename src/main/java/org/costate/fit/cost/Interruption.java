package org.costate.fit.cost;

import org.costate.fit.StartOutcome;

/** Unwinds a start, from however deep in a solve, when a limit or its caller ends it. */
public final class Interruption extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final StartOutcome.Ending ending;

  public Interruption(StartOutcome.Ending ending) {
    super(null, null, false, false);
    this.ending = ending;
  }

  public StartOutcome.Ending ending() {
    return ending;
  }
}
