package org.costate.imports.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.request.GroupSpec;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.jspecify.annotations.Nullable;

/** The one reader of CSV, TSV, whitespace-separated text and XLSX. */
public final class Tables {
  /** The query parameters that {@link #read} takes, each with its meaning. */
  public static final Map<String, String> QUERY_PARAMETERS = Query.MEANINGS;

  private Tables() {}

  /** A request in which every table has become plain columns, and what was worth saying of them. */
  public record Expanded(Request request, List<String> warnings) {}

  /**
   * Reads every table of a request, matching its headers to the model's names.
   *
   * @param file the table of the top-level measurements, if one was uploaded
   * @throws InvalidRequest with the row, the column and the option that settles each fault
   */
  public static Expanded expand(Request request, byte @Nullable [] file, Limits limits) {
    Context context = new Context(limits);
    Request expanded = Calendar.apply(new Expansion(request, context).run(file));
    return new Expanded(expanded, context.warnings());
  }

  /**
   * Reads a table without a model. The answer can stand as the measurements of a request.
   *
   * @throws InvalidRequest with the row, the column and the option that settles each fault
   */
  public static MeasurementsSpec read(byte[] file, Map<String, List<String>> query, Limits limits) {
    Context context = new Context(limits);
    try {
      TableReader.Read read =
          TableReader.read(file, new Query(query).options(), Vocabulary.NO_MODEL, context);
      MeasurementsSpec first = Calendar.checked(Expansion.dataOf(read.groups().get(0)));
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
      List<GroupSpec> groups = read.groups().stream().map(Tables::withoutAxis).toList();
      return MeasurementsSpec.EMPTY
          .withGroups(groups)
          .withTimeAxis(first.timeAxis())
          .withReading(reading);
    } catch (TableFault fault) {
      throw new InvalidRequest(List.of(fault.at("/measurements")));
    }
  }

  private static GroupSpec withoutAxis(GroupSpec group) {
    MeasurementsSpec data = Expansion.dataOf(group).withTimeAxis(null);
    return new GroupSpec(group.name(), data, group.parameters(), group.initial());
  }
}
