package org.costate.imports.table.measurements;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.imports.table.column.ColumnRoles;
import org.costate.imports.table.column.HeaderMatcher;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.GroupSpec;
import org.costate.request.MeasurementsSpec;

/** Matches the columns of a table that was read without a model to the model it is posted with. */
final class ImportedTable {
  private final LabelIndex headers;
  private final Map<String, Integer> measured;
  private final Map<String, Integer> sds;
  private final Map<String, Integer> parameters;
  private final Map<String, Integer> initial;

  private ImportedTable(
      List<GroupSpec> groups,
      MeasurementsSpec options,
      ModelNames vocabulary,
      ReadingContext context) {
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
    measured = columns.measured(options.columns(), vocabulary, column -> true);
    sds = ColumnRoles.byMeasuredName(sdColumns, measured, headers);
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
    Map<String, double[]> sd = pick(measured, data.sd());
    sd.putAll(pick(sds, data.values()));
    return new GroupSpec(
        group.name(),
        MeasurementsSpec.of(Objects.requireNonNull(data.times()), pick(measured, data.values()))
            .withSd(sd)
            .withWeights(data.weights())
            .withTimeAxis(posted.timeAxis())
            .withBeforeEvents(data.beforeEvents()),
        constants(group, group.parameters(), parameters),
        constants(group, group.initial(), initial));
  }

  private Map<String, double[]> pick(Map<String, Integer> wanted, Map<String, double[]> columns) {
    Map<String, double[]> picked = new LinkedHashMap<>();
    wanted.forEach(
        (name, position) -> {
          double[] column = columns.get(headers.all().get(position));
          if (column != null) {
            picked.put(name, column);
          }
        });
    return picked;
  }

  private Map<String, Double> constants(
      GroupSpec group, Map<String, Double> given, Map<String, Integer> wanted) {
    Map<String, Double> all = new LinkedHashMap<>(given);
    wanted.forEach(
        (name, position) -> {
          String header = headers.all().get(position);
          double[] column =
              TableExpansion.dataOf(group).values().getOrDefault(header, new double[0]);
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
