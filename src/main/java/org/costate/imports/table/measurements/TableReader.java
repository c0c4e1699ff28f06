package org.costate.imports.table.measurements;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.imports.table.column.ColumnRoles;
import org.costate.imports.table.column.HeaderMatcher;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.column.NumberColumns;
import org.costate.imports.table.file.Delimiter;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.file.TextFile;
import org.costate.imports.table.file.Workbook;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.layout.TableFinder;
import org.costate.imports.table.records.UnmarkedRecords;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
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
      byte @Nullable [] file,
      MeasurementsSpec options,
      ModelNames vocabulary,
      ReadingContext context) {
    TableFile source = source(file, options, context);
    return UnmarkedRecords.guard(
        source,
        options,
        vocabulary.measurable(),
        context,
        () -> ordinary(source, options, vocabulary, context));
  }

  private static Read ordinary(
      TableFile source, MeasurementsSpec options, ModelNames vocabulary, ReadingContext context) {
    HeadedTable table =
        new TableFinder(source, context).table(options, expectedHeaders(options, vocabulary));
    if (table.size() > context.limits().rows()) {
      throw new TableFault(
          TableFault.FILE,
          context.limits().breach("rows", "The table has " + table.size() + " rows"));
    }
    ColumnRoles roles = ColumnRoles.of(table, options, vocabulary, context);
    NumberColumns numbers = new NumberColumns(table, options.decimal(), context);
    List<GroupSpec> groups = new GroupAssembler(table, roles, numbers, options, context).groups();
    return new Read(groups, roles.group() >= 0, describe(table, roles, numbers));
  }

  static TableFile source(
      byte @Nullable [] file, MeasurementsSpec options, ReadingContext context) {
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

  private static Set<String> expectedHeaders(MeasurementsSpec options, ModelNames vocabulary) {
    Set<String> expected = new HashSet<>();
    Stream.of(options.timeColumn(), options.groupBy(), options.nameColumn(), options.valueColumn())
        .filter(Objects::nonNull)
        .forEach(header -> expected.add(LabelIndex.bare(header)));
    HeaderMatcher.wantedHeaders(options, vocabulary)
        .forEach(header -> expected.add(LabelIndex.bare(header)));
    return expected;
  }

  private static Map<String, Object> describe(
      HeadedTable table, ColumnRoles roles, NumberColumns numbers) {
    TableFile source = table.source();
    Delimiter delimiter = source.delimiter();
    Map<String, Object> reading = new LinkedHashMap<>();
    reading.put("format", source.format());
    put(reading, "encoding", source.encoding());
    put(reading, "delimiter", delimiter == null ? null : String.valueOf(delimiter.mark()));
    put(reading, "sheet", source.sheet());
    reading.put("decimal", numbers.mark());
    reading.put(table.isTransposed() ? "timeRow" : "headerRow", table.headerLine());
    reading.put("rows", table.size());
    List<Map<String, Object>> columns = new ArrayList<>();
    for (int column = 0; column < table.width(); column++) {
      HeaderMatcher.Use use = roles.matching().use(column);
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("header", table.header(column));
      entry.put("role", use == null ? "unused" : use.role());
      put(entry, "name", use == null ? null : use.name());
      put(entry, "unit", numbers.unit(column));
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
