package org.costate.imports.table.column;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.imports.table.cell.LimitWord;
import org.costate.imports.table.cell.Unit;
import org.costate.imports.table.cell.WrittenNumber;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;

/**
 * What each column of a table is for. A role that no column has is −1.
 *
 * @param date the dates that complete a time column of clock times
 * @param names in the long form, each row's name
 * @param value in the long form, the column of values
 * @param measured each measured name's columns, or in the long form its positions in {@code names}
 */
public record ColumnRoles(
    HeaderMatcher matching,
    int time,
    int date,
    int group,
    LabelColumn names,
    int value,
    int weight,
    Map<String, List<Integer>> measured,
    DetectionLimits limits,
    Map<String, Integer> sds,
    Map<String, Integer> parameters,
    Map<String, Integer> initial) {

  private static final Set<String> NAME_HEADERS =
      Set.of("name", "variable", "observable", "observableid", "species", "state", "key", "series");
  private static final Set<String> VALUE_HEADERS = Set.of("value", "values", "measurement", "dv");

  public static ColumnRoles of(
      HeadedTable table, MeasurementsSpec options, ModelNames vocabulary, ReadingContext context) {
    HeaderMatcher columns = new HeaderMatcher(table.headers(), "column");
    int time = columns.pick(options.timeColumn(), "timeColumn", "time");
    int group = columns.pick(options.groupBy(), "groupBy", "group");
    int weight = columns.pick(options.weightColumn(), "weightColumn", "weight");
    int name = columns.pick(options.nameColumn(), "nameColumn", "name");
    int value = columns.pick(options.valueColumn(), "valueColumn", "value");
    Map<String, Integer> sds = columns.pickAll(options.sdColumns(), "sdColumns", "sd");
    Map<String, Integer> parameters =
        columns.pickAll(options.parameterColumns(), "parameterColumns", "parameter");
    Map<String, Integer> initial =
        columns.pickAll(options.initialColumns(), "initialColumns", "initial");
    List<String> ignoredNames = columns.ignore(options.ignore());
    DetectionLimits limits = new DetectionLimits(table, columns, options, vocabulary);
    if (time < 0) {
      time = guessTime(table, columns, options, vocabulary, context);
    }
    int date = DateColumn.partner(table, time, columns.free());
    if (date >= 0) {
      columns.claim(date, "time", null);
      if (table.isMostly(date, cell -> cell.contains(":"))) {
        int clock = date;
        date = time;
        time = clock;
      }
    }
    if (name < 0) {
      name = guessName(table, columns, options, vocabulary, value >= 0);
    }
    LabelColumn names = LabelColumn.single(0);
    Map<String, List<Integer>> measured = Map.of();
    if (name < 0) {
      List<Integer> free = columns.free();
      Set<Integer> data =
          Set.copyOf(vocabulary.hasModel() ? readingsAmong(table, free) : dataAmong(table, free));
      measured = columns.measured(options, vocabulary, data::contains, context);
    }
    if (group >= 0) {
      addParameters(columns, table.headers(), vocabulary, parameters, context);
    }
    if (name >= 0) {
      value = value < 0 ? guessValue(table, columns) : value;
      names = LabelColumn.read(table, name, "nameColumn", context);
      HeaderMatcher labels = new HeaderMatcher(new LabelIndex(names.labels()), "name");
      labels.ignore(ignoredNames);
      measured = labels.measured(options, vocabulary, label -> true, context);
      labels.warnOfUnused(label -> true, context);
    }
    columns.warnOfUnused(c -> !table.sample(c).isEmpty(), context);
    columns.warnOfIdleParameters(vocabulary, context);
    LabelIndex sources = name < 0 ? table.headers() : new LabelIndex(names.labels());
    Map<String, Integer> sdByName = byMeasuredName(sds, "sdColumns", measured, sources);
    limits.assign(measured, sources);
    return new ColumnRoles(
        columns,
        time,
        date,
        group,
        names,
        value,
        weight,
        measured,
        limits,
        sdByName,
        parameters,
        initial);
  }

  public boolean isLong() {
    return value >= 0;
  }

  /** Lets each column that is named after a known parameter set it. */
  public static void addParameters(
      HeaderMatcher columns,
      LabelIndex headers,
      ModelNames vocabulary,
      Map<String, Integer> parameters,
      ReadingContext context) {
    List<String> open =
        vocabulary.settable().stream().filter(name -> !parameters.containsKey(name)).toList();
    columns
        .match(open, vocabulary, "parameterColumns", "parameter")
        .forEach(
            (name, column) -> {
              parameters.put(name, column);
              context.warn(
                  "Column %s sets the parameter %s for each group."
                      .formatted(TableFault.quote(headers.all().get(column)), name));
            });
  }

  /** The keys of an option such as sdColumns may be measured names, their headers, or * for all. */
  public static <V> Map<String, V> byMeasuredName(
      Map<String, V> given,
      String option,
      Map<String, List<Integer>> measured,
      LabelIndex sources) {
    Map<String, V> byName = new LinkedHashMap<>();
    given.forEach(
        (key, column) -> {
          List<Integer> labelled = sources.find(key);
          List<String> meant =
              measured.containsKey(key)
                  ? List.of(key)
                  : measured.keySet().stream()
                      .filter(
                          name ->
                              key.equals("*")
                                  || !Collections.disjoint(
                                      labelled, measured.getOrDefault(name, List.of())))
                      .toList();
          if (meant.isEmpty()) {
            throw new TableFault(
                TableFault.entry(option, key),
                "%s is not measured. Use one of %s, or \"*\" for all."
                    .formatted(TableFault.quote(key), TableFault.quote(measured.keySet())));
          }
          meant.forEach(
              name -> byName.merge(name, column, (old, any) -> key.equals("*") ? old : any));
        });
    return byName;
  }

  private static boolean isData(HeadedTable table, int column) {
    return table.isNumeric(column) && (table.hasHeader(column) || table.headerLine() == 0);
  }

  /** The columns that hold numbers, be it with units, deviations or limits. */
  private static List<Integer> readingsAmong(HeadedTable table, List<Integer> free) {
    return free.stream()
        .filter(c -> (table.hasHeader(c) || table.headerLine() == 0) && table.holdsReadings(c))
        .toList();
  }

  /**
   * The columns to read when nothing names them. Labels such as 1a and notes such as "3 wells lost"
   * look like numbers with units, so a doubtful column counts only if there is no other, when its
   * fault is worth telling.
   */
  private static List<Integer> dataAmong(HeadedTable table, List<Integer> free) {
    List<Integer> readings = readingsAmong(table, free);
    List<Integer> sound =
        readings.stream().filter(c -> table.isNumeric(c) || isUniform(table, c)).toList();
    return sound.isEmpty() ? readings : sound;
  }

  private static boolean isUniform(HeadedTable table, int column) {
    Set<Map<String, Integer>> kinds = new HashSet<>();
    for (String cell : table.sample(column)) {
      WrittenNumber number = WrittenNumber.of(cell);
      if (number == null && LimitWord.of(cell) == null) {
        return false;
      }
      if (number != null && number.bound() == null && number.value().read(false) != 0) {
        kinds.add(Unit.of(number.unit().isEmpty() ? table.unit(column) : number.unit()).powers());
      }
    }
    return kinds.size() < 2 && table.headers().find(table.header(column)).size() == 1;
  }

  private static int guessTime(
      HeadedTable table,
      HeaderMatcher columns,
      MeasurementsSpec options,
      ModelNames vocabulary,
      ReadingContext context) {
    Set<String> spokenFor = Set.copyOf(HeaderMatcher.wantedHeaders(options, vocabulary));
    List<Integer> free =
        columns.free().stream().filter(c -> !spokenFor.contains(table.header(c))).toList();
    int time =
        TimeColumnFinder.of(
            table,
            free,
            vocabulary.timeName(),
            c -> spokenFor.stream().anyMatch(name -> table.headers().find(name).contains(c)),
            context);
    return columns.claim(time, "time", null);
  }

  /** The column of names if the table is plainly in the long form, or −1. */
  private static int guessName(
      HeadedTable table,
      HeaderMatcher columns,
      MeasurementsSpec options,
      ModelNames vocabulary,
      boolean must) {
    List<String> wanted = HeaderMatcher.wantedHeaders(options, vocabulary);
    List<Integer> free = columns.free();
    if (!must
        && wanted.stream()
            .anyMatch(
                name ->
                    table.headers().find(name).stream().anyMatch(c -> isWide(table, c, columns)))) {
      return -1;
    }
    LabelIndex known = new LabelIndex(wanted);
    boolean hasValue = must || free.stream().anyMatch(c -> isHeaded(table, c, VALUE_HEADERS));
    List<Integer> found =
        free.stream()
            .filter(c -> !table.isNumeric(c))
            .filter(
                c ->
                    table.sample(c).stream().anyMatch(cell -> !known.find(cell).isEmpty())
                        || (hasValue && isHeaded(table, c, NAME_HEADERS)))
            .toList();
    if (found.isEmpty() && must) {
      found = free.stream().filter(c -> !table.isNumeric(c)).toList();
      found =
          found.size() > 1 ? found.stream().filter(c -> !table.holdsReadings(c)).toList() : found;
    }
    if (found.size() == 1) {
      return columns.claim(found.get(0), "name", null);
    }
    if (must || found.size() > 1) {
      throw unsettled(table, "nameColumn", "names", found.isEmpty() ? free : found);
    }
    return -1;
  }

  private static boolean isWide(HeadedTable table, int column, HeaderMatcher columns) {
    return columns.use(column) == null
        && (table.sample(column).isEmpty() || table.holdsReadings(column));
  }

  private static int guessValue(HeadedTable table, HeaderMatcher columns) {
    List<Integer> numeric = columns.free().stream().filter(c -> isData(table, c)).toList();
    List<Integer> headed =
        columns.free().stream().filter(c -> isHeaded(table, c, VALUE_HEADERS)).toList();
    numeric = numeric.isEmpty() ? dataAmong(table, columns.free()) : numeric;
    List<Integer> found = headed.isEmpty() ? numeric : headed;
    if (found.size() != 1) {
      throw unsettled(table, "valueColumn", "values", found.isEmpty() ? columns.free() : found);
    }
    return columns.claim(found.get(0), "value", null);
  }

  private static boolean isHeaded(HeadedTable table, int column, Set<String> headers) {
    return headers.contains(LabelIndex.bare(table.header(column)));
  }

  private static TableFault unsettled(
      HeadedTable table, String option, String what, List<Integer> among) {
    return new TableFault(
        option,
        "It is not plain which column holds the %s. Set \"%s\". The columns left are: %s."
            .formatted(what, option, TableFault.quote(among.stream().map(table::header).toList())));
  }
}
