package org.costate.imports.table.column;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Spelling;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;
import org.jspecify.annotations.Nullable;

/** Gives roles to headers, or to the labels of a long table, and knows which are left over. */
public final class HeaderMatcher {
  /** What a column is used for, and under which of the request's names. */
  public record Use(String role, @Nullable String name) {}

  /** Each column is compared with every name of the model, so this bounds that work. */
  private static final int MOST_BESIDE_LONE = 20;

  private final LabelIndex labels;
  private final String noun;
  private final Map<Integer, Use> uses = new HashMap<>();

  /** The noun is what messages call a label, such as "column". */
  public HeaderMatcher(LabelIndex labels, String noun) {
    this.labels = labels;
    this.noun = noun;
  }

  public @Nullable Use use(int position) {
    return uses.get(position);
  }

  List<Integer> free() {
    return IntStream.range(0, labels.all().size())
        .filter(i -> !uses.containsKey(i))
        .boxed()
        .toList();
  }

  int claim(int position, String role, @Nullable String name) {
    uses.putIfAbsent(position, new Use(role, name));
    return position;
  }

  /** The position of the label that an option names, or −1 if it names none. */
  int pick(@Nullable String wanted, String option, String role) {
    return wanted == null ? -1 : claim(find(wanted, option), role, null);
  }

  /** The position for each name in an option that maps names to labels. */
  public Map<String, Integer> pickAll(Map<String, String> wanted, String option, String role) {
    Map<String, Integer> picked = new LinkedHashMap<>();
    wanted.forEach(
        (name, label) ->
            picked.put(name, claim(find(label, TableFault.entry(option, name)), role, name)));
    return picked;
  }

  /** Marks the labels as ignored, and returns those of them that are not here. */
  public List<String> ignore(List<String> unwanted) {
    List<String> absent = new ArrayList<>();
    for (String label : unwanted) {
      List<Integer> found = labels.find(label);
      found.forEach(position -> claim(position, "unused", null));
      if (found.isEmpty()) {
        absent.add(label);
      }
    }
    return absent;
  }

  /** Pairs names with free labels: exact spellings first, then looser ones. */
  Map<String, Integer> match(
      Collection<String> names, ModelNames vocabulary, String option, String role) {
    Map<String, Integer> matched = new HashMap<>();
    List<String> left = new ArrayList<>(names);
    for (int level = 0; level < LabelIndex.LEVELS; level++) {
      Map<Integer, String> found = new HashMap<>();
      List<String> stillLeft = new ArrayList<>();
      for (String name : left) {
        List<Integer> hits = hits(name, name, level, vocabulary);
        for (String spelling : vocabulary.otherSpellings(name)) {
          hits = hits.isEmpty() ? hits(name, spelling, level, vocabulary) : hits;
        }
        String shown = vocabulary.labels().get(name);
        if (hits.isEmpty() && shown != null) {
          hits = hits(name, shown, level, vocabulary);
          hits = hits.isEmpty() ? hits(name, "[" + shown + "]", level, vocabulary) : hits;
        }
        if (hits.isEmpty()) {
          stillLeft.add(name);
        } else if (hits.size() > 1) {
          throw twice(name, hits, option);
        } else if (found.putIfAbsent(hits.get(0), name) != null) {
          throw new TableFault(
              option,
              "The %s %s could be %s or %s. Say which in \"%s\"."
                  .formatted(
                      noun,
                      TableFault.quote(text(hits.get(0))),
                      found.get(hits.get(0)),
                      name,
                      option));
        }
      }
      found.forEach((position, name) -> claim(position, role, name));
      found.forEach((position, name) -> matched.put(name, position));
      left = stillLeft;
    }
    Map<String, Integer> byName = new LinkedHashMap<>();
    names.stream()
        .filter(matched::containsKey)
        .forEach(name -> byName.put(name, matched.get(name)));
    return byName;
  }

  private List<Integer> hits(String name, String spelling, int level, ModelNames vocabulary) {
    // A column "k" is not the state K when k is a name of the model too.
    return labels.find(spelling, level).stream()
        .filter(i -> !uses.containsKey(i))
        .filter(i -> text(i).equals(name) || !vocabulary.declares(text(i)))
        .toList();
  }

  /** The headers that {@code columns} lists, replicates included. */
  public static List<String> listedHeaders(MeasurementsSpec options) {
    return Stream.concat(
            options.columns().values().stream(),
            options.replicates().values().stream().flatMap(List::stream))
        .toList();
  }

  /** The headers of the measured names: those that the options list, or else the model's. */
  public static List<String> wantedHeaders(MeasurementsSpec options, ModelNames vocabulary) {
    List<String> listed = listedHeaders(options);
    return listed.isEmpty()
        ? Stream.concat(vocabulary.measurable().stream(), vocabulary.labels().values().stream())
            .toList()
        : listed;
  }

  /**
   * The measured names, each with the positions of its replicates: those that {@code columns}
   * lists, or else those that the model has, or without a model all that are {@code usable}.
   */
  public Map<String, List<Integer>> measured(
      MeasurementsSpec options,
      ModelNames vocabulary,
      IntPredicate usable,
      ReadingContext context) {
    if (!options.columns().isEmpty() || !options.replicates().isEmpty()) {
      return listed(options, vocabulary);
    }
    Set<String> names = new LinkedHashSet<>(vocabulary.measurable());
    names.addAll(vocabulary.labels().keySet());
    Map<String, Integer> found = match(names, vocabulary, "columns", "value");
    for (int position : vocabulary.hasModel() ? List.<Integer>of() : free()) {
      if (usable.test(position)) {
        Integer earlier = found.put(text(position), claim(position, "value", text(position)));
        if (earlier != null) {
          throw twice(text(position), List.of(earlier, position), "columns");
        }
      }
    }
    if (found.isEmpty()) {
      found = lone(vocabulary, usable, context);
    }
    Map<String, List<Integer>> measured = new LinkedHashMap<>();
    found.forEach((name, position) -> measured.put(name, List.of(position)));
    return measured;
  }

  private Map<String, List<Integer>> listed(MeasurementsSpec options, ModelNames vocabulary) {
    Map<String, List<Integer>> measured = new LinkedHashMap<>();
    options
        .columns()
        .forEach(
            (name, label) -> {
              refuseReversed(name, label, vocabulary);
              addListed(
                  name,
                  List.of(find(label, TableFault.entry("columns", name))),
                  vocabulary,
                  measured);
            });
    options
        .replicates()
        .forEach(
            (name, headers) ->
                addListed(
                    name,
                    findAll(headers, TableFault.entry("columns", name)),
                    vocabulary,
                    measured));
    return measured;
  }

  private void addListed(
      String written,
      List<Integer> positions,
      ModelNames vocabulary,
      Map<String, List<Integer>> measured) {
    String name = vocabulary.nameOf(written);
    if (measured.put(name, positions) != null) {
      throw new TableFault(
          TableFault.entry("columns", written),
          name + " is given twice. Give it one list of headers.");
    }
    positions.forEach(position -> claim(position, "value", name));
  }

  /** The positions of replicates. A header that several columns have stands for them all. */
  private List<Integer> findAll(List<String> headers, String option) {
    if (headers.isEmpty()) {
      throw new TableFault(option, "The list is empty. List the header of each replicate.");
    }
    Set<Integer> positions = new LinkedHashSet<>();
    for (int i = 0; i < headers.size(); i++) {
      List<Integer> alike = labels.find(headers.get(i));
      if (alike.size() > 1 && alike.stream().map(this::text).distinct().count() == 1) {
        positions.addAll(alike);
      } else if (!positions.add(find(headers.get(i), option + "/" + i))) {
        throw new TableFault(
            option + "/" + i,
            "The %s %s is listed twice, so its readings would count twice. List it once."
                .formatted(noun, TableFault.quote(headers.get(i))));
      }
    }
    return List.copyOf(positions);
  }

  /** Gives the only column of data to the model's only state, where no header has matched. */
  private Map<String, Integer> lone(
      ModelNames vocabulary, IntPredicate usable, ReadingContext context) {
    if (!vocabulary.hasModel()) {
      throw new TableFault("columns", "The table has no column of numbers beside the time.");
    }
    List<Integer> data = free().stream().filter(usable::test).toList();
    String state = vocabulary.loneState();
    if (state != null && data.size() <= MOST_BESIDE_LONE) {
      data = data.stream().filter(position -> !vocabulary.resembles(text(position))).toList();
    }
    if (state != null && data.size() == 1 && noun.equals("column")) {
      context.warn(
          "Column %s was taken as %s, since it is the only column of data and %2$s the only state. Set \"columns\" to confirm it."
              .formatted(TableFault.quote(text(data.get(0))), state));
      return Map.of(state, claim(data.get(0), "value", state));
    }
    String left = TableFault.quote(free().stream().map(this::text).toList());
    throw new TableFault(
        "columns",
        ("No %s is named after a state or an observable (%s). Set \"columns\" to say which"
                + " %s holds which, as {\"NAME\": \"HEADER\"}%s. The table has %s.")
            .formatted(
                noun,
                TableFault.quote(vocabulary.measurable()),
                noun,
                data.size() > 1
                    ? ", or for replicates as {\"NAME\": [\"HEADER\", \"HEADER\"]}"
                    : "",
                left.isEmpty() ? "no other" : left));
  }

  private void refuseReversed(String name, String label, ModelNames vocabulary) {
    if (vocabulary.measurable().contains(label)
        && labels.find(label).isEmpty()
        && !vocabulary.declares(name)
        && !labels.find(name).isEmpty()) {
      throw new TableFault(
          TableFault.entry("columns", name),
          "The model's name comes first, and then the table's: write {%s: %s}."
              .formatted(TableFault.quote(label), TableFault.quote(name)));
    }
  }

  /** Warns of the labels that nothing uses, among those that hold anything. */
  public void warnOfUnused(IntPredicate holdsAnything, ReadingContext context) {
    List<String> unused = free().stream().filter(holdsAnything::test).map(this::text).toList();
    if (!unused.isEmpty()) {
      context.warn(
          "Unused %s%s: %s. To use one, name it in \"columns\", \"groupBy\" or the like; to leave it out quietly, list it in \"ignore\"."
              .formatted(noun, unused.size() == 1 ? "" : "s", TableFault.quote(unused)));
    }
  }

  /** Warns of unused columns that a reader would take to set a parameter, such as the dose. */
  public void warnOfIdleParameters(ModelNames vocabulary, ReadingContext context) {
    for (String name : vocabulary.settable()) {
      for (int position : labels.find(name)) {
        if (!uses.containsKey(position)) {
          context.warn(
              "Column %1$s does not set the parameter %2$s. If it should, add \"parameterColumns\": {\"%2$s\": %1$s}."
                  .formatted(TableFault.quote(text(position)), name));
        }
      }
    }
  }

  int find(String wanted, String option) {
    List<Integer> found = labels.find(wanted);
    if (found.size() > 1) {
      throw twice(wanted, found, option);
    }
    if (found.size() == 1) {
      return found.get(0);
    }
    if (wanted.matches("(?i)column [1-9]\\d{0,4}")) {
      int position = Integer.parseInt(wanted.substring("column ".length())) - 1;
      if (position < labels.all().size()) {
        return position;
      }
    }
    throw new TableFault(
        option,
        "There is no %s %s. The table has %s. %s"
            .formatted(
                noun,
                TableFault.quote(wanted),
                TableFault.quote(labels.all()),
                Spelling.suggestion(wanted, labels.all()))
            .strip());
  }

  private TableFault twice(String name, List<Integer> positions, String option) {
    return new TableFault(
        option,
        "%s could be any of the %ss %s. Rename one, or pick one by its place, as \"column %d\".%s"
            .formatted(
                TableFault.quote(name),
                noun,
                TableFault.quote(positions.stream().map(this::text).toList()),
                positions.get(0) + 1,
                option.startsWith("columns")
                    ? " If they are replicates, give their headers as a list in \"columns\"."
                    : ""));
  }

  private String text(int position) {
    return labels.all().get(position);
  }
}
