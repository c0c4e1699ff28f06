package org.costate.request.check;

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
import org.costate.request.Fault;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.fields.RecordFields;

/** Gathers the faults and warnings of one request, each once, within a bound on work and size. */
public final class FaultCollector {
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

  public FaultCollector(Limits limits) {
    this.limits = limits;
  }

  public Limits limits() {
    return limits;
  }

  public void add(String pointer, String detail) {
    reports++;
    faults.add(new Fault(pointer, detail));
    if (faults.size() >= MOST_FAULTS) {
      throw fatal("", "the check stopped after " + MOST_FAULTS + " faults.");
    }
  }

  public void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }

  /** The faults so far and one more, after which no check can go on. */
  public InvalidRequest fatal(String pointer, String detail) {
    faults.add(new Fault(pointer, detail));
    return new InvalidRequest(list());
  }

  /** Ends the check if the count is past the named limit, as going on would cost too much. */
  public void requireWithin(String limit, long count, String pointer, String things) {
    if (count > limits.get(limit)) {
      throw fatal(pointer, limits.breach(limit, "there are at least " + count + " " + things));
    }
  }

  /** Adds to the request's running total under the named limit. */
  public void spend(String limit, long count, String pointer, String things) {
    requireWithin(limit, spent.merge(limit, count, Long::sum), pointer, things);
  }

  /** Reports each of the named fields that the record gives, as it would have no effect. */
  public void refuse(Record record, String at, String reason, String... fields) {
    List<String> given = RecordFields.given(record);
    for (String field : fields) {
      if (given.contains(field)) {
        add(Fault.child(at, field), quote(field) + " " + reason);
      }
    }
  }

  /** Notes the place that an unknown field most likely meant. */
  public void misspelt(String pointer) {
    misspelt.add(pointer);
  }

  /** The places of the faults, and those that misspelt fields meant. */
  public List<String> places() {
    return Stream.concat(faults.stream().map(Fault::pointer), misspelt.stream()).toList();
  }

  public boolean anyUnder(String pointer) {
    return faults.stream().anyMatch(fault -> isUnder(fault.pointer(), pointer));
  }

  public static boolean isUnder(String pointer, String parent) {
    return pointer.startsWith(parent)
        && (pointer.length() == parent.length() || pointer.charAt(parent.length()) == '/');
  }

  /** A sentence with the nearest known word, after a space, or nothing. */
  public String suggestion(String word, Collection<String> known) {
    spellingBudget -= (long) known.size() * (word.length() + 4) * (word.length() + 4);
    String sentence = spellingBudget < 0 ? "" : Spelling.suggestion(word, known);
    return sentence.isEmpty() ? "" : " " + sentence;
  }

  /** Grows with every fault reported, repeated ones too. */
  public int count() {
    return reports;
  }

  List<Fault> list() {
    return new ArrayList<>(faults);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public void throwIfAny() {
    if (!faults.isEmpty()) {
      throw new InvalidRequest(list());
    }
  }

  public static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "\"" + (cut ? text.substring(0, LONGEST_QUOTE) + "…" : text) + "\"";
  }

  /** A number as its writer most likely wrote it. */
  public static String number(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }
}
