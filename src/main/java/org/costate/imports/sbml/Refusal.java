package org.costate.imports.sbml;

import java.util.Collection;
import java.util.List;
import org.costate.imports.archive.Wording;
import org.costate.request.Fault;
import org.costate.request.InvalidRequest;

/**
 * Words the faults of an uploaded file, which has no JSON pointer to give. Not part of the
 * library's stable interface.
 */
public final class Refusal {

  /** Keeps the answer to a file that is wrong throughout small. */
  private static final int MOST_FAULTS = 20;

  private Refusal() {}

  public static InvalidRequest of(String detail) {
    return new InvalidRequest("", detail);
  }

  public static InvalidRequest of(List<String> details) {
    return new InvalidRequest(
        details.stream().limit(MOST_FAULTS).map(detail -> new Fault("", detail)).toList());
  }

  /** Runs the checks of a translated request, which find such faults as circular rules. */
  public static void unlessValid(Runnable checks) {
    try {
      checks.run();
    } catch (InvalidRequest e) {
      throw of(e.faults().stream().map(fault -> "Once translated, " + fault).toList());
    }
  }

  /** The user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    return Wording.quote(text);
  }

  /** Such as {@code unknown id "gama". Did you mean "gamma"?} */
  public static String unknown(String kind, String name, Collection<String> known) {
    return Wording.unknown(kind, name, known);
  }
}
