package org.costate.fit.derived;

/** A quantity that cannot be worked out. The message says why, in whole sentences. */
final class NoValue extends RuntimeException {
  private static final long serialVersionUID = 1;

  NoValue(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
