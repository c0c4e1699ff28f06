package org.costate.imports.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.request.GroupSpec;
import org.costate.request.MeasurementsSpec;
import org.jspecify.annotations.Nullable;

/** From a file to groups of measurements: its cells, its layout, its roles, its numbers. */
final class TableReader {
  /**
   * A table as read.
   *
   * @param groups one with the empty name, unless the table is grouped
   * @param reading how it was read, for a person to check
   */
  record Read(List<GroupSpec> groups, boolean grouped, Map<String, Object> reading) {}

  private TableReader() {}

  /** Reads the file, or if there is none the options' {@code csv}. */
  static Read read(
      byte @Nullable [] file, MeasurementsSpec options, Vocabulary vocabulary, Context context) {
    Table table =
        new Layout(source(file, options, context), context)
            .table(options, expectedHeaders(options, vocabulary));
    if (table.size() > context.limits().rows()) {
      throw new TableFault(
          TableFault.FILE,
          context.limits().breach("rows", "The table has " + table.size() + " rows"));
    }
    Roles roles = Roles.of(table, options, vocabulary, context);
    Numbers numbers = new Numbers(table, options.decimal(), context);
    List<GroupSpec> groups = new Columns(table, roles, numbers, options, context).groups();
    return new Read(groups, roles.group() >= 0, describe(table, roles, numbers));
  }

  private static Source source(byte @Nullable [] file, MeasurementsSpec options, Context context) {
    if (file != null && Workbook.isOne(file)) {
      return Workbook.read(file, options.sheet(), context.limits(), context::warn);
    }
    if (options.sheet() != null) {
      context.warn("The table is text and has no sheets, so \"sheet\" was not used.");
    }
    return file == null
        ? TextFile.read(
            Objects.requireNonNull(options.csv()), options.delimiter(), context.limits())
        : TextFile.read(file, options.encoding(), options.delimiter(), context.limits());
  }

  private static Set<String> expectedHeaders(MeasurementsSpec options, Vocabulary vocabulary) {
    Set<String> expected = new HashSet<>();
    Stream.of(options.timeColumn(), options.groupBy(), options.nameColumn(), options.valueColumn())
        .filter(Objects::nonNull)
        .forEach(header -> expected.add(Labels.bare(header)));
    (options.columns().isEmpty() ? vocabulary.measurable() : options.columns().values())
        .forEach(header -> expected.add(Labels.bare(header)));
    return expected;
  }

  private static Map<String, Object> describe(Table table, Roles roles, Numbers numbers) {
    Source source = table.source();
    Delimiter delimiter = source.delimiter();
    Map<String, Object> reading = new LinkedHashMap<>();
    reading.put("format", source.format());
    put(reading, "encoding", source.encoding());
    put(reading, "delimiter", delimiter == null ? null : String.valueOf(delimiter.mark()));
    put(reading, "sheet", source.sheet());
    reading.put("decimal", numbers.mark());
    reading.put("headerRow", table.headerLine());
    reading.put("rows", table.size());
    List<Map<String, Object>> columns = new ArrayList<>();
    for (int column = 0; column < table.width(); column++) {
      Matching.Use use = roles.matching().use(column);
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("header", table.header(column));
      entry.put("role", use == null ? "unused" : use.role());
      put(entry, "name", use == null ? null : use.name());
      put(entry, "unit", table.unit(column));
      columns.add(entry);
    }
    reading.put("columns", columns);
    return reading;
  }

  private static void put(Map<String, Object> map, String key, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      map.put(key, value);
    }
  }
}
