package org.costate.imports.table.measurements;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.imports.table.column.ColumnRoles;
import org.costate.imports.table.column.LabelColumn;
import org.costate.imports.table.column.MeasuredSeries;
import org.costate.imports.table.column.NumberColumns;
import org.costate.imports.table.column.SeriesReader;
import org.costate.imports.table.column.TimeColumn;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.GroupSpec;
import org.costate.request.MeasurementsSpec;

/** Turns a table whose columns have their roles into the measurements of each group. */
final class GroupAssembler {
  private final HeadedTable table;
  private final ColumnRoles roles;
  private final NumberColumns numbers;
  private final ReadingContext context;
  private final LabelColumn groups;
  private final TimeColumn times;
  private final Map<Integer, double[]> parsed = new HashMap<>();
  private final SeriesReader reader;
  private final Map<String, List<MeasuredSeries>> series = new LinkedHashMap<>();

  /** In the long form, each row's position among the rows of its label. */
  private final int[] positions;

  GroupAssembler(
      HeadedTable table,
      ColumnRoles roles,
      NumberColumns numbers,
      MeasurementsSpec options,
      ReadingContext context) {
    this.table = table;
    this.roles = roles;
    this.numbers = numbers;
    this.context = context;
    long sources = roles.measured().values().stream().mapToLong(List::size).sum();
    long perRow = roles.isLong() ? 0 : 1L + roles.measured().size() + roles.sds().size();
    context.expect(roles.isLong() ? 0 : sources * table.size());
    context.reserve((perRow + roles.parameters().size() + roles.initial().size()) * table.size());
    this.groups =
        roles.group() < 0
            ? LabelColumn.single(table.size())
            : LabelColumn.read(table, roles.group(), "groupBy", context);
    this.times = TimeColumn.read(table, roles, numbers, groups, this::series, options, context);
    this.reader = new SeriesReader(table, roles, numbers, context);
    roles.measured().forEach((name, columns) -> series.put(name, reader.read(name, columns)));
    this.positions = new int[roles.isLong() ? table.size() : 0];
    int[] counts = new int[roles.names().labels().size()];
    for (int row = 0; row < positions.length; row++) {
      positions[row] = counts[roles.names().of(row)]++;
    }
  }

  /** One group with the empty name, unless the table is grouped. */
  List<GroupSpec> groups() {
    List<GroupSpec> all = new ArrayList<>();
    List<String> empty = new ArrayList<>();
    int[][] rowsByGroup = groups.rows();
    int untimed = 0;
    for (int group = 0; group < rowsByGroup.length; group++) {
      int[] rows = rowsByGroup[group];
      int[] timed = Arrays.stream(rows).filter(this::hasTime).toArray();
      untimed += rows.length - timed.length;
      MeasurementsSpec data = roles.isLong() ? fromLong(timed) : fromWide(timed);
      String label = groups.labels().get(group);
      if (data.values().isEmpty()) {
        empty.add(label);
      } else {
        all.add(
            new GroupSpec(
                label,
                data.withTimeAxis(times.axis()),
                constants(roles.parameters(), rows),
                constants(roles.initial(), rows)));
      }
    }
    List<String> absent = new ArrayList<>(roles.measured().keySet());
    all.forEach(group -> absent.removeIf(TableExpansion.dataOf(group).values()::containsKey));
    if (all.isEmpty()) {
      throw new TableFault(
          TableFault.FILE, "The table has no values of " + TableFault.quote(absent) + ".");
    }
    if (!absent.isEmpty()) {
      context.warn("The table has no values of " + TableFault.quote(absent) + ".");
    }
    if (!empty.isEmpty()) {
      context.warn("Groups left out for having no values: " + TableFault.quote(empty) + ".");
    }
    if (untimed > 0) {
      context.warn("Rows left out for having neither a time nor a value: " + untimed + ".");
    }
    return all;
  }

  private long series(int row) {
    return (long) groups.of(row) << 32 | (roles.isLong() ? roles.names().of(row) : 0);
  }

  private boolean hasTime(int row) {
    if (!Double.isNaN(times.values()[row])) {
      return true;
    }
    if (reader.hasReading(row)) {
      throw table.fault(
          TableFault.FILE,
          row,
          roles.time(),
          "is not a time, but the row has a value. Give it a time, or remove the row.");
    }
    return false;
  }

  private MeasurementsSpec fromWide(int[] rows) {
    return assemble(rows, column -> rows);
  }

  /**
   * Joins the names measured at one time into one row, so that the loss is that of a wide table.
   */
  private MeasurementsSpec fromLong(int[] unsorted) {
    Comparator<Integer> byMoment =
        Comparator.<Integer>comparingDouble(row -> times.values()[row])
            .thenComparingDouble(this::weight);
    int[] rows = Arrays.stream(unsorted).boxed().sorted(byMoment).mapToInt(row -> row).toArray();
    int[] joined = new int[rows.length];
    int[] firsts = new int[rows.length];
    Map<Integer, Integer> repeats = new HashMap<>();
    int size = 0;
    for (int i = 0, start = 0; i < rows.length; i++) {
      if (i > 0 && byMoment.compare(rows[i - 1], rows[i]) != 0) {
        start = size;
        repeats = new HashMap<>();
      }
      joined[i] = start + repeats.merge(roles.names().of(rows[i]), 1, Integer::sum) - 1;
      if (joined[i] == size) {
        firsts[size++] = rows[i];
      }
    }
    context.reserve((1L + roles.measured().size() + roles.sds().size()) * size);
    context.expect(
        (roles.measured().values().stream().mapToLong(List::size).sum() - roles.measured().size())
            * size);
    Map<Integer, int[]> byLabel = new HashMap<>();
    for (List<Integer> ofName : roles.measured().values()) {
      for (int label : ofName) {
        int[] gaps = new int[size];
        Arrays.fill(gaps, -1);
        byLabel.put(label, gaps);
      }
    }
    for (int i = 0; i < rows.length; i++) {
      int[] picked = byLabel.get(roles.names().of(rows[i]));
      if (picked != null) {
        picked[joined[i]] = positions[rows[i]];
      }
    }
    return assemble(
        Arrays.copyOf(firsts, size), label -> Objects.requireNonNull(byLabel.get(label)));
  }

  /** The function gives, for a column or a label, the positions in its series of these rows. */
  private MeasurementsSpec assemble(int[] rows, IntFunction<int[]> picked) {
    Map<String, List<MeasuredSeries>> values = new LinkedHashMap<>();
    series.forEach(
        (name, all) -> {
          List<Integer> sources = Objects.requireNonNull(roles.measured().get(name));
          values.put(
              name,
              IntStream.range(0, all.size())
                  .mapToObj(i -> all.get(i).pick(picked.apply(sources.get(i))))
                  .toList());
        });
    values.values().removeIf(all -> all.stream().allMatch(MeasuredSeries::isEmpty));
    double[] weights =
        roles.weight() < 0 ? null : Arrays.stream(rows).mapToDouble(this::weight).toArray();
    for (int i = 0; weights != null && i < rows.length; i++) {
      int position = i;
      if (!(weights[i] >= 0)) {
        if (values.values().stream()
            .flatMap(List::stream)
            .anyMatch(one -> !Double.isNaN(one.values()[position]))) {
          throw table.fault(
              TableFault.FILE, rows[i], roles.weight(), "is not a weight. Write 0 or more.");
        }
        weights[i] = 0;
      }
    }
    return Replicates.stack(pick(times.values(), rows), weights, values, context);
  }

  private double weight(int row) {
    return roles.weight() < 0 ? 1 : column(roles.weight())[row];
  }

  /** The one value that each of these columns has in a group's rows. */
  private Map<String, Double> constants(Map<String, Integer> columns, int[] rows) {
    Map<String, Double> constants = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          double[] values = column(column);
          int[] filled = Arrays.stream(rows).filter(row -> !Double.isNaN(values[row])).toArray();
          if (filled.length == 0) {
            throw table.fault(
                TableFault.FILE,
                rows[0],
                column,
                "gives its group no value of " + name + ". Fill it in.");
          }
          for (int row : filled) {
            if (values[row] != values[filled[0]]) {
              throw table.fault(
                  TableFault.FILE,
                  row,
                  column,
                  ("differs from %s, but %s has one value in a group. Make them equal, or list"
                          + " the column in \"ignore\".")
                      .formatted(table.place(filled[0], column), name));
            }
          }
          constants.put(name, values[filled[0]]);
        });
    return constants;
  }

  private double[] column(int column) {
    return parsed.computeIfAbsent(column, numbers::read);
  }

  private static double[] pick(double[] column, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
  }
}
