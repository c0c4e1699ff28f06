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
  /**
   * Letters to compare for all suggestions, whose cost could reach the square of a request's size.
   */
  private static final long SPELLING_BUDGET = 50_000_000;

  /** Added to the length of a word, so that a comparison of short words also counts. */
  private static final int SPELLING_OVERHEAD = 4;

  /** Below this a double holds every whole number exactly. */
  private static final double LARGEST_WHOLE = 1e15;

  /** This limit and the next two keep the answer to a request that is wrong throughout small. */
  private static final int MOST_FAULTS = 1000;

  private static final int MOST_WARNINGS = 100;
  private static final int LONGEST_QUOTE = 80;

  private final Limits limits;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<String, Long> spent = new HashMap<>();
  private final Set<String> misspelt = new HashSet<>();
  private final Map<String, String> redirects = new HashMap<>();
  private int reports;

  private long spellingBudget = SPELLING_BUDGET;

  public FaultCollector(Limits limits) {
    this.limits = limits;
  }

  public Limits limits() {
    return limits;
  }

  public void add(String pointer, String detail) {
    reports++;
    faults.add(new Fault(redirects.getOrDefault(pointer, pointer), detail));
    if (faults.size() >= MOST_FAULTS) {
      throw fatal("", "the check stopped after " + MOST_FAULTS + " faults.");
    }
  }

  /** Reports later faults of a value that has been moved at the place where it was written. */
  public void redirect(String pointer, String written) {
    redirects.put(pointer, written);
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

  /** Notes the pointer of the field that an unknown field is most likely a misspelling of. */
  public void misspelt(String pointer) {
    misspelt.add(pointer);
  }

  /** The pointers of the faults, and of the fields that are missing because they were misspelt. */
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

  /** A space and "Did you mean …?", or the empty string if no known word is near. */
  public String suggestion(String word, Collection<String> known) {
    spellingBudget -=
        (long) known.size()
            * (word.length() + SPELLING_OVERHEAD)
            * (word.length() + SPELLING_OVERHEAD);
    String sentence = spellingBudget < 0 ? "" : Spelling.suggestion(word, known);
    return sentence.isEmpty() ? "" : " " + sentence;
  }

  /**
   * How often a fault was reported, repeats included, so that a caller can tell whether a check
   * added one.
   */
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
    boolean whole = value == Math.rint(value) && Math.abs(value) < LARGEST_WHOLE;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }
}
