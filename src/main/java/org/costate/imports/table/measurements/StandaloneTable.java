package org.costate.imports.table.measurements;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.GroupSpec;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;

/** Reads a table without a model, into measurements that {@link ImportedTable} can match later. */
public final class StandaloneTable {
  private StandaloneTable() {}

  public static MeasurementsSpec read(byte[] file, Map<String, List<String>> query, Limits limits) {
    ReadingContext context = new ReadingContext(limits);
    try {
      TableReader.Read read =
          TableReader.read(file, new QueryOptions(query).options(), ModelNames.NO_MODEL, context);
      MeasurementsSpec first = DatesInRequest.checked(TableExpansion.dataOf(read.groups().get(0)));
      Map<String, Object> reading = new LinkedHashMap<>(read.reading());
      reading.put("warnings", context.warnings());
      GroupSpec only = read.groups().get(0);
      if (!read.grouped() && only.parameters().isEmpty() && only.initial().isEmpty()) {
        return first.withReading(reading);
      }
      if (!read.grouped()) {
        throw new TableFault(
            "groupBy", "Columns set values for each group, so set \"groupBy\" too.");
      }
      List<GroupSpec> groups = read.groups().stream().map(StandaloneTable::withoutAxis).toList();
      return MeasurementsSpec.EMPTY
          .withGroups(groups)
          .withTimeAxis(first.timeAxis())
          .withReading(reading);
    } catch (TableFault fault) {
      throw new InvalidRequest(List.of(fault.at("/measurements")));
    }
  }

  private static GroupSpec withoutAxis(GroupSpec group) {
    MeasurementsSpec data = TableExpansion.dataOf(group).withTimeAxis(null);
    return new GroupSpec(group.name(), data, group.parameters(), group.initial());
  }
}
