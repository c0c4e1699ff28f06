package org.costate.fit;

/** Unwinds a start, from however deep in a solve, when a limit or its caller ends it. */
final class Interruption extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final StartOutcome.Ending ending;

  Interruption(StartOutcome.Ending ending) {
    super(null, null, false, false);
    this.ending = ending;
  }

  StartOutcome.Ending ending() {
    return ending;
  }
}
