package org.costate.imports.table;

import java.util.List;
import java.util.Map;
import org.costate.imports.table.measurements.DatesInRequest;
import org.costate.imports.table.measurements.QueryOptions;
import org.costate.imports.table.measurements.StandaloneTable;
import org.costate.imports.table.measurements.TableExpansion;
import org.costate.imports.table.report.ReadingContext;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.jspecify.annotations.Nullable;

/** The one reader of CSV, TSV, whitespace-separated text and XLSX. */
public final class Tables {
  /** The query parameters that {@link #read} takes, each with its meaning. */
  public static final Map<String, String> QUERY_PARAMETERS = QueryOptions.MEANINGS;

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
    ReadingContext context = new ReadingContext(limits);
    Request expanded = DatesInRequest.apply(new TableExpansion(request, context).run(file));
    return new Expanded(expanded, context.warnings());
  }

  /**
   * Reads a table without a model. The answer can stand as the measurements of a request.
   *
   * @throws InvalidRequest with the row, the column and the option that settles each fault
   */
  public static MeasurementsSpec read(byte[] file, Map<String, List<String>> query, Limits limits) {
    return StandaloneTable.read(file, query, limits);
  }
}
