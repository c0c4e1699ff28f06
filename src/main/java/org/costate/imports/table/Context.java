package org.costate.imports.table;

import java.util.ArrayList;
import java.util.List;
import org.costate.request.Limits;

/** What the tables of one request share: the limits and the warnings. */
final class Context {
  private static final int MOST_WARNINGS = 50;

  private final Limits limits;
  private final List<String> warnings = new ArrayList<>();
  private String subject = "";
  private int unlisted;
  private long cells;

  Context(Limits limits) {
    this.limits = limits;
  }

  Limits limits() {
    return limits;
  }

  /** Sets the words that begin later warnings. */
  void speakOf(String newSubject) {
    subject = newSubject;
  }

  void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(subject + warning);
    } else {
      unlisted++;
    }
  }

  List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (unlisted > 0) {
      all.add("There are " + unlisted + " more warnings about the tables.");
    }
    return all;
  }

  /** Counts numbers before room is made for them, since a small file can be mostly gaps. */
  void reserve(long numbers) {
    cells += numbers;
    if (cells > limits.cells()) {
      throw new TableFault(
          TableFault.FILE,
          limits.breach("cells", "The tables make at least " + cells + " numbers"));
    }
  }
}
