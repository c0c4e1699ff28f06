package org.costate.request;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.formula.Spelling;

/** Gathers the faults and warnings of one request, each once, within a bound on work and size. */
final class Faults {
  private static final int MOST_FAULTS = 1000;
  private static final int MOST_WARNINGS = 100;
  private static final int LONGEST_QUOTE = 80;

  private final Limits limits;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<String, Long> spent = new HashMap<>();
  private final Set<String> misspelt = new HashSet<>();
  private int reports;

  /** Letters left to compare for suggestions, whose cost is the square of a request's size. */
  private long spellingBudget = 50_000_000;

  Faults(Limits limits) {
    this.limits = limits;
  }

  Limits limits() {
    return limits;
  }

  void add(String pointer, String detail) {
    reports++;
    faults.add(new Fault(pointer, detail));
    if (faults.size() >= MOST_FAULTS) {
      throw fatal("", "the check stopped after " + MOST_FAULTS + " faults.");
    }
  }

  void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }

  /** The faults so far and one more, after which no check can go on. */
  InvalidRequest fatal(String pointer, String detail) {
    faults.add(new Fault(pointer, detail));
    return new InvalidRequest(list());
  }

  /** Ends the check if the count is past the named limit, as going on would cost too much. */
  void requireWithin(String limit, long count, String pointer, String things) {
    if (count > limits.get(limit)) {
      throw fatal(pointer, limits.breach(limit, "there are at least " + count + " " + things));
    }
  }

  /** Adds to the request's running total under the named limit. */
  void spend(String limit, long count, String pointer, String things) {
    requireWithin(limit, spent.merge(limit, count, Long::sum), pointer, things);
  }

  /** Reports each of the named fields that the record gives, as it would have no effect. */
  void refuse(Record record, String at, String reason, String... fields) {
    List<String> given = Records.given(record);
    for (String field : fields) {
      if (given.contains(field)) {
        add(Fault.child(at, field), quote(field) + " " + reason);
      }
    }
  }

  /** Notes the place that an unknown field most likely meant. */
  void misspelt(String pointer) {
    misspelt.add(pointer);
  }

  /** The places of the faults, and those that misspelt fields meant. */
  List<String> places() {
    return Stream.concat(faults.stream().map(Fault::pointer), misspelt.stream()).toList();
  }

  boolean anyUnder(String pointer) {
    return faults.stream().anyMatch(fault -> isUnder(fault.pointer(), pointer));
  }

  static boolean isUnder(String pointer, String parent) {
    return pointer.startsWith(parent)
        && (pointer.length() == parent.length() || pointer.charAt(parent.length()) == '/');
  }

  /** A sentence with the nearest known word, after a space, or nothing. */
  String suggestion(String word, Collection<String> known) {
    spellingBudget -= (long) known.size() * (word.length() + 4) * (word.length() + 4);
    String sentence = spellingBudget < 0 ? "" : Spelling.suggestion(word, known);
    return sentence.isEmpty() ? "" : " " + sentence;
  }

  /** Grows with every fault reported, repeated ones too. */
  int count() {
    return reports;
  }

  List<Fault> list() {
    return new ArrayList<>(faults);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  void throwIfAny() {
    if (!faults.isEmpty()) {
      throw new InvalidRequest(list());
    }
  }

  static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "\"" + (cut ? text.substring(0, LONGEST_QUOTE) + "…" : text) + "\"";
  }

  /** A number as its writer most likely wrote it. */
  static String number(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }
}
