package org.costate.imports.archive;

import java.util.Collection;
import org.costate.formula.Spelling;

/** Puts text from an uploaded file into a message. */
public final class Wording {
  /** Keeps the answer to a file that is wrong throughout small. */
  private static final int LONGEST_QUOTE = 80;

  private Wording() {}

  /** The user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "\"" + (cut ? text.substring(0, LONGEST_QUOTE) + "…" : text) + "\"";
  }

  /** Such as {@code unknown id "gama". Did you mean "gamma"?} */
  public static String unknown(String kind, String name, Collection<String> known) {
    return ("unknown " + kind + " " + quote(name) + ". " + Spelling.suggestion(name, known))
        .strip();
  }
}
