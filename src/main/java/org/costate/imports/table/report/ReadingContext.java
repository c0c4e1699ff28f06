package org.costate.imports.table.report;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;

/** What the tables of one request share: the limits and the warnings. */
public final class ReadingContext {

  /** Further warnings are only counted, so that the answer stays small. */
  private static final int MOST_WARNINGS = 50;

  /** Each column that the options list is looked up among the headers, so this bounds that work. */
  private static final int MOST_LISTED = 20_000;

  private final Limits limits;
  private final List<String> warnings = new ArrayList<>();
  private final Set<String> topics = new HashSet<>();
  private String subject = "";
  private int unlisted;
  private long cells;
  private long names;

  public ReadingContext(Limits limits) {
    this.limits = limits;
  }

  public Limits limits() {
    return limits;
  }

  /** Sets the words that begin later warnings. */
  public void speakOf(String newSubject) {
    subject = newSubject;
  }

  public void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(subject + warning);
    } else {
      unlisted++;
    }
  }

  /** Warns unless this table has had a warning on the topic, as a plate would for every well. */
  public void warnOnce(String topic, String warning) {
    if (topics.add(subject + topic)) {
      warn(warning);
    }
  }

  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (unlisted > 0) {
      all.add("There are " + unlisted + " more warnings about the tables.");
    }
    return all;
  }

  /** Counts the names that one more table's headers must be compared with. */
  public void admit(MeasurementsSpec options, int modelNames) {
    long listed =
        Stream.of(
                    options.columns(),
                    options.sdColumns(),
                    options.parameterColumns(),
                    options.initialColumns())
                .mapToLong(Map::size)
                .sum()
            + options.replicates().values().stream().mapToLong(List::size).sum()
            + options.ignore().size();
    if (listed > MOST_LISTED) {
      throw new TableFault("", "The options are past the limit of " + MOST_LISTED + " columns.");
    }
    names += modelNames;
    if (names > limits.modelSize()) {
      throw new TableFault(
          "",
          limits.breach("modelSize", "The tables times the model's names are at least " + names));
    }
  }

  /** Checks that there would be room for numbers that are counted later. */
  public void expect(long numbers) {
    reserve(numbers);
    cells -= numbers;
  }

  /** Counts numbers before room is made for them, since a small file can be mostly gaps. */
  public void reserve(long numbers) {
    cells += numbers;
    if (cells > limits.cells()) {
      throw new TableFault(
          TableFault.FILE,
          limits.breach("cells", "The tables make at least " + cells + " numbers"));
    }
  }
}
