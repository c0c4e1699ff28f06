package org.costate.web.errors;

/** Checks on the values of query parameters. */
public final class ParameterChecks {
  private ParameterChecks() {}

  /** Answers 400 if the value is smaller, or is NaN. */
  public static void requireAtLeast(String name, double value, long least) {
    if (!(value >= least)) {
      throw ApiException.ofParameter(name, "must be at least " + least + ".");
    }
  }
}
