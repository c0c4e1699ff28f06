package org.costate.imports.table.records;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Notices dose records that were sent as an ordinary table, and says what to add. */
public final class UnmarkedRecords {
  private static final String REMEDY =
      " To read its doses, send the file with the request and add to \"measurements\": \"records\":"
          + " {\"compartments\": [the states in the order of CMT], \"measured\": the name that DV"
          + " measures}.";

  private static final String LOOKS =
      "The table has the headers of dose records in NONMEM's layout";

  private final CellGrid grid;
  private final MeasurementsSpec options;
  private final List<String> headers;
  private final int[] rows;

  private UnmarkedRecords(CellGrid grid, MeasurementsSpec options, int header, int[] rows) {
    this.grid = grid;
    this.options = options;
    List<String> cells = grid.row(header);
    this.headers =
        cells.get(0).equals("#") && grid.written(rows[0]) < cells.size()
            ? cells.subList(1, cells.size())
            : cells;
    this.rows = rows;
  }

  /**
   * Reads an ordinary table, unless it holds dose records that this would misread. A single dose
   * that the request accounts for in another way stays valid, and gets a warning.
   */
  public static <T> T guard(
      TableFile source,
      MeasurementsSpec given,
      Set<String> measurable,
      ReadingContext context,
      Supplier<T> reading) {
    // A column that the request measures is its own, whatever it is called.
    MeasurementsSpec options =
        RecordFields.with(
            given,
            "ignore",
            Stream.of(given.ignore(), given.columns().values(), measurable)
                .flatMap(Collection::stream)
                .filter(header -> !RecordColumn.key(header).equals("dv"))
                .toList());
    RecordFinder finder = new RecordFinder(source, options);
    int header = finder.headerRow(2);
    List<String> cells = header == RecordFinder.NONE ? List.of() : source.grid().row(header);
    boolean hasDoses =
        Stream.of(RecordColumn.AMT, RecordColumn.EVID, RecordColumn.MDV)
            .anyMatch(column -> !column.among(cells, options).isEmpty());
    int[] rows = hasDoses ? finder.dataRows(header) : new int[0];
    if (rows.length == 0) {
      return reading.get();
    }
    String loss = new UnmarkedRecords(source.grid(), options, header, rows).loss();
    if (loss != null) {
      throw new TableFault(
          "records",
          LOOKS
              + ", and as an ordinary table it would be misread: "
              + loss
              + "."
              + REMEDY
              + " To read it as it is, list that column in \"ignore\".");
    }
    try {
      T read = reading.get();
      context.warn(LOOKS + ", but was read as an ordinary table." + REMEDY);
      return read;
    } catch (TableFault fault) {
      throw new TableFault(
          "records",
          LOOKS + "." + REMEDY + " As an ordinary table it cannot be read: " + fault.detail());
    }
  }

  /** What an ordinary reading would get wrong, if anything. */
  private @Nullable String loss() {
    int value = column(RecordColumn.DV);
    for (RecordColumn flag : List.of(RecordColumn.MDV, RecordColumn.EVID)) {
      OptionalInt row =
          setRows(flag)
              .filter(one -> value >= 0 && Cells.isValue(grid.cell(one, value)))
              .findFirst();
      if (row.isPresent()) {
        return "row %d would be fitted although its %s is not 0"
            .formatted(grid.line(row.getAsInt()), flag);
      }
    }
    // An amount in every row is a property of the subject, as the dose in a table of single doses
    // is.
    if (setRows(RecordColumn.AMT).count() < rows.length) {
      int id = column(RecordColumn.ID);
      Set<String> dosed = new HashSet<>();
      for (int row : setRows(RecordColumn.AMT).toArray()) {
        if (!dosed.add(id < 0 ? "" : grid.cell(row, id))) {
          return "the second dose in AMT, in row %d, would be dropped".formatted(grid.line(row));
        }
      }
    }
    for (RecordColumn column : List.of(RecordColumn.ADDL, RecordColumn.SS, RecordColumn.CENS)) {
      OptionalInt row = setRows(column).findFirst();
      if (row.isPresent()) {
        return "%s in row %d would have no effect".formatted(column, grid.line(row.getAsInt()));
      }
    }
    return null;
  }

  private int column(RecordColumn column) {
    return column.among(headers, options).stream().findFirst().orElse(-1);
  }

  /** The rows with a number other than 0 in a column. */
  private IntStream setRows(RecordColumn named) {
    int column = column(named);
    return IntStream.of(column < 0 ? new int[0] : rows)
        .filter(
            row -> {
              Numeral number = Numeral.of(grid.cell(row, column));
              return Math.abs(number.withPoint()) > 0 || Math.abs(number.withComma()) > 0;
            });
  }
}
