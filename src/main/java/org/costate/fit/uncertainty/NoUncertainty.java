package org.costate.fit.uncertainty;

/** Says, in words for the user, why a fit has no errors. */
final class NoUncertainty extends Exception {
  private static final long serialVersionUID = 1;

  NoUncertainty(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
