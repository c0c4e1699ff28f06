package org.costate.imports.table.report;

import java.util.Collection;
import java.util.stream.Collectors;
import org.costate.request.Fault;

/** A table that cannot be read, with the option that would settle it. */
public final class TableFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** This limit and the next keep a message short whatever the file holds. */
  private static final int LONGEST_QUOTE = 60;

  private static final int LONGEST_LIST = 20;

  /** The option to name when no option helps, and the file itself must be corrected. */
  public static final String FILE = "csv";

  private final String option;

  /** The option is a path below the measurements, such as {@code columns/I}. */
  public TableFault(String option, String message) {
    super(message, null, false, false);
    this.option = option;
  }

  /** This as a fault of the request, given the pointer of the measurements that hold the table. */
  public Fault at(String measurements) {
    return new Fault(option.isEmpty() ? measurements : measurements + "/" + option, detail());
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  /** The option's entry for a name, escaped as in a JSON pointer. */
  public static String entry(String option, String name) {
    return Fault.child(option, name);
  }

  /** A piece of the file, cut to a length that suits a message. */
  public static String quote(String text) {
    String cut =
        text.codePointCount(0, text.length()) > LONGEST_QUOTE
            ? text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "…"
            : text;
    return '"' + cut.replaceAll("\\p{Cntrl}", " ") + '"';
  }

  public static String quote(Collection<String> texts) {
    String listed =
        texts.stream().limit(LONGEST_LIST).map(TableFault::quote).collect(Collectors.joining(", "));
    int more = texts.size() - LONGEST_LIST;
    return more > 0 ? listed + " and " + more + " more" : listed;
  }
}
