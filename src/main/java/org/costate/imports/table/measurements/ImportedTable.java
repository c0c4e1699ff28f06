package org.costate.imports.table.measurements;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.imports.table.column.ColumnRoles;
import org.costate.imports.table.column.HeaderMatcher;
import org.costate.imports.table.column.MeasuredSeries;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.column.SeriesReader;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.GroupSpec;
import org.costate.request.MeasurementsSpec;
import org.jspecify.annotations.Nullable;

/** Matches the columns of a table that was read without a model to the model it is posted with. */
final class ImportedTable {
  private final LabelIndex headers;
  private final ReadingContext context;
  private final Map<String, List<Integer>> measured;
  private final Map<String, Integer> sds;
  private final Map<String, Integer> parameters;
  private final Map<String, Integer> initial;

  private ImportedTable(
      List<GroupSpec> groups,
      MeasurementsSpec options,
      ModelNames vocabulary,
      ReadingContext context) {
    this.context = context;
    headers =
        new LabelIndex(
            groups.stream()
                .flatMap(group -> TableExpansion.dataOf(group).values().keySet().stream())
                .distinct()
                .toList());
    HeaderMatcher columns = new HeaderMatcher(headers, "column");
    Map<String, Integer> sdColumns = columns.pickAll(options.sdColumns(), "sdColumns", "sd");
    parameters = columns.pickAll(options.parameterColumns(), "parameterColumns", "parameter");
    initial = columns.pickAll(options.initialColumns(), "initialColumns", "initial");
    columns.ignore(options.ignore());
    measured = columns.measured(options, vocabulary, column -> true, context);
    sds = ColumnRoles.byMeasuredName(sdColumns, "sdColumns", measured, headers);
    Map<String, String> units = units(options.reading());
    measured.forEach(
        (name, positions) ->
            SeriesReader.refuseUnlikeUnits(
                name,
                positions.stream()
                    .map(position -> units.getOrDefault(headers.all().get(position), ""))
                    .toList()));
    if (!options.groups().isEmpty()) {
      ColumnRoles.addParameters(columns, headers, vocabulary, parameters, context);
    }
    columns.warnOfUnused(column -> true, context);
    columns.warnOfIdleParameters(vocabulary, context);
    context.reserve((long) groups.size() * (measured.size() + parameters.size() + initial.size()));
  }

  static TableReader.Read match(
      MeasurementsSpec posted, ModelNames vocabulary, ReadingContext context) {
    boolean grouped = !posted.groups().isEmpty();
    List<GroupSpec> groups =
        grouped ? posted.groups() : List.of(new GroupSpec("", posted, Map.of(), Map.of()));
    for (int i = 0; i < groups.size(); i++) {
      MeasurementsSpec data = groups.get(i).measurements();
      if (groups.get(i).name() == null || data == null || data.times() == null) {
        throw new TableFault(
            grouped ? "groups/" + i : "times",
            "This is not as /imports/table gave it: a name, the times or the values are missing.");
      }
    }
    if (posted.reading().get("warnings") instanceof List<?> earlier) {
      earlier.forEach(warning -> context.warn("When the table was imported: " + warning));
    }
    ImportedTable imported = new ImportedTable(groups, posted, vocabulary, context);
    List<GroupSpec> matched = new ArrayList<>();
    for (GroupSpec group : groups) {
      matched.add(imported.match(group, posted));
    }
    return new TableReader.Read(matched, grouped, posted.reading());
  }

  private GroupSpec match(GroupSpec group, MeasurementsSpec posted) {
    MeasurementsSpec data = TableExpansion.dataOf(group);
    double[] times = Objects.requireNonNull(data.times());
    Map<String, List<MeasuredSeries>> series = new LinkedHashMap<>();
    measured.forEach(
        (name, positions) -> {
          if (positions.stream().map(headers.all()::get).anyMatch(data.values()::containsKey)) {
            series.put(
                name,
                positions.stream()
                    .map(position -> series(data, name, headers.all().get(position), times.length))
                    .toList());
          }
        });
    return new GroupSpec(
        group.name(),
        Replicates.stack(times, data.weights(), series, context)
            .withKind(data.kind())
            .withTimeAxis(posted.timeAxis())
            .withBeforeEvents(data.beforeEvents()),
        constants(group, group.parameters(), parameters),
        constants(group, group.initial(), initial));
  }

  private MeasuredSeries series(MeasurementsSpec data, String name, String header, int rows) {
    double[] values = data.values().get(header);
    if (values == null) {
      context.expect(rows);
      values = new double[rows];
      Arrays.fill(values, Double.NaN);
    }
    Integer sdColumn = sds.get(name);
    double[] stated = sdColumn == null ? null : exact(data, headers.all().get(sdColumn));
    double[] sd = stated == null ? data.sd().get(header) : stated;
    if (values.length != rows || (sd != null && sd.length != rows)) {
      throw new TableFault(
          TableFault.entry("values", header),
          "This is not as /imports/table gave it: the column and its sd need a cell for each of the %d times."
              .formatted(rows));
    }
    return new MeasuredSeries(values, sd, data.censored().get(header));
  }

  /** A column that is not measured, in which a limit must not pass for a number. */
  private static double @Nullable [] exact(MeasurementsSpec data, String header) {
    if (data.censored().containsKey(header)) {
      throw new TableFault(
          TableFault.entry("values", header),
          "Column %s has cells beyond a limit, which only a measured value can. Write numbers in their place."
              .formatted(TableFault.quote(header)));
    }
    return data.values().get(header);
  }

  private static Map<String, String> units(Map<String, Object> reading) {
    Map<String, String> units = new HashMap<>();
    for (Object column : reading.get("columns") instanceof List<?> columns ? columns : List.of()) {
      if (column instanceof Map<?, ?> entry
          && entry.get("header") instanceof String header
          && entry.get("unit") instanceof String unit) {
        units.put(header, unit);
      }
    }
    return units;
  }

  private Map<String, Double> constants(
      GroupSpec group, Map<String, Double> given, Map<String, Integer> wanted) {
    Map<String, Double> all = new LinkedHashMap<>(given);
    wanted.forEach(
        (name, position) -> {
          String header = headers.all().get(position);
          double[] column =
              Objects.requireNonNullElse(
                  exact(TableExpansion.dataOf(group), header), new double[0]);
          double[] distinct =
              Arrays.stream(column).filter(Double::isFinite).distinct().limit(2).toArray();
          if (distinct.length != 1) {
            throw new TableFault(
                "groups",
                "Column %s sets %s, so it needs exactly one value in group %s. Mend it, or list it in \"ignore\"."
                    .formatted(
                        TableFault.quote(header), name, TableFault.quote("" + group.name())));
          }
          all.put(name, distinct[0]);
        });
    return all;
  }
}
