package org.costate.imports.table.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.TimeUnit;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.DataRows;
import org.costate.imports.table.file.Delimiter;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;

/** Makes a table of a file whose times run along a row, with a row for each series. */
final class TransposedTable {
  /** As many as an upright table can have columns. */
  private static final int MOST_SERIES = 16_384;

  private final TableFile source;
  private final CellGrid grid;
  private final RowNotes notes;
  private final TimeRow times;
  private final MeasurementsSpec options;
  private final Set<String> expected;

  TransposedTable(
      TableFile source,
      RowNotes notes,
      TimeRow times,
      MeasurementsSpec options,
      Set<String> expected) {
    this.source = source;
    this.grid = source.grid();
    this.notes = notes;
    this.times = times;
    this.options = options;
    this.expected = expected;
  }

  HeadedTable table() {
    int top = top();
    int end = end(top);
    refuseOtherTables(end);
    int[] series =
        IntStream.range(top, end).filter(row -> row != times.row() && isSeries(row)).toArray();
    if (series.length == 0) {
      throw new TableFault(
          "timeRow",
          "There are no readings under the times in row %d.".formatted(grid.line(times.row())));
    }
    if (series.length > MOST_SERIES) {
      throw CellGrid.tooLarge(MOST_SERIES + " series");
    }
    TableFinder.checkSize((times.first() + 2L) * series.length, times.size());
    checkWidths(series);
    if (options.timeRow() == null) {
      notes
          .context()
          .warn(
              "The times were read along row %d, with a series in each row beside it."
                  .formatted(grid.line(times.row())));
    }
    notes.skip(IntStream.range(0, top), "above the table");
    notes.skip(
        IntStream.range(top, end).filter(row -> row != times.row() && !isSeries(row)),
        "for having no readings");
    notes.skip(IntStream.range(end, grid.rows()), "below the table");
    List<String> labelHeaders = labelHeaders(top);
    boolean unpivot =
        Stream.of(options.groupBy(), options.nameColumn())
            .anyMatch(
                header -> header != null && !new LabelIndex(labelHeaders).find(header).isEmpty());
    List<String> headers = new ArrayList<>(unpivot ? labelHeaders : List.of());
    List<String> units = new ArrayList<>(Collections.nCopies(headers.size(), ""));
    int header = times.header(grid, options.timeColumn());
    headers.add(header < 0 ? "time" : grid.cell(times.row(), header));
    units.add(timeUnit());
    headers.addAll(unpivot ? List.of("value") : names(series));
    CellMap cells =
        unpivot
            ? new CellMap.Unpivoted(times.row(), series, times.first(), times.size())
            : new CellMap.Transposed(
                IntStream.concat(IntStream.of(times.row()), Arrays.stream(series)).toArray(),
                times.first(),
                times.size());
    return new HeadedTable(
        source, grid.line(times.row()), headers, units, cells, options.missing());
  }

  /**
   * The first row of the table. Series such as the number of the cycle may stand over the times.
   */
  private int top() {
    int top = times.row();
    while (top > 0
        && !notes.followsGap(top)
        && !DataRows.isComment(grid, top - 1)
        && hasLabel(top - 1)
        && grid.width(top - 1) <= times.end()
        && (times.isFilledBy(grid, top - 1)
            || (times.isExpected(grid, top - 1, expected) && !headsLabels(top - 1)))) {
      top--;
    }
    return top;
  }

  /** Whether a row has a header over each of several labels, as BMG's "Well, Content" has. */
  private boolean headsLabels(int row) {
    return times.labels(grid, row).stream().filter(label -> !label.isEmpty()).count() > 1
        || times.cells(grid, row).filter(cell -> !cell.isEmpty()).distinct().count() < 2;
  }

  /**
   * The row behind the table, which goes on past a gap or a heading only with more of its series.
   */
  private int end(int top) {
    Set<List<String>> leading =
        IntStream.range(top, times.row())
            .mapToObj(row -> times.labels(grid, row))
            .collect(Collectors.toSet());
    int end = times.row() + 1;
    boolean interrupted = false;
    boolean begun = false;
    for (int row = end; row < grid.rows(); row++) {
      String label = grid.row(row).stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
      interrupted |= notes.followsGap(row);
      if (repeatsTimes(row)
          || (interrupted && leading.contains(times.labels(grid, row)))
          || (begun && !isSeries(row) && BlockEnd.isResultsTitle(label))) {
        break;
      }
      if (!isSeries(row)) {
        interrupted = true;
        continue;
      }
      boolean belongs =
          times.cells(grid, row).anyMatch(Cells::isReading)
              && (times.isExpected(grid, row, expected)
                  || (hasLabel(row) && times.isFilledBy(grid, row) && !BlockEnd.isSummary(label)));
      if (begun && interrupted && !belongs) {
        break;
      }
      begun = true;
      interrupted = false;
      end = row + 1;
    }
    return end;
  }

  private void refuseOtherTables(int end) {
    int[] starts =
        IntStream.concat(
                IntStream.of(times.row()),
                IntStream.range(end, grid.rows()).filter(this::repeatsTimes))
            .toArray();
    if (starts.length > 1 && options.timeRow() == null) {
      throw notes.severalTables("timeRow", starts);
    }
  }

  private boolean repeatsTimes(int row) {
    int header = times.header(grid, options.timeColumn());
    return header >= 0
        ? grid.cell(row, header).equals(grid.cell(times.row(), header))
            && times.isFilledBy(grid, row)
        : times.labels(grid, row).equals(times.labels(grid, times.row()))
            && times.cells(grid, row).toList().equals(times.cells(grid, times.row()).toList());
  }

  private boolean isSeries(int row) {
    return !DataRows.isComment(grid, row)
        && times.cells(grid, row).anyMatch(cell -> !cell.isEmpty());
  }

  private boolean hasLabel(int row) {
    return times.labels(grid, row).stream().anyMatch(label -> !label.isEmpty());
  }

  /** A cell too many or too few moves every later reading of its row to another time. */
  private void checkWidths(int[] series) {
    int width = grid.width(times.row());
    for (int row : series) {
      if (grid.width(row) > width
          || (source.isSplitBy(Delimiter.SPACES) && grid.width(row) < width)) {
        throw new TableFault(
            TableFault.FILE,
            "Row %d (%s) has %d cells where the row of times has %d. Give each reading its time, write NA for a gap, and put quotes around a cell that holds the delimiter."
                .formatted(grid.line(row), notes.show(row), grid.width(row), width));
      }
    }
    if (width > times.end()) {
      notes
          .context()
          .warn(
              "Not read, behind the last time: %s."
                  .formatted(TableFault.quote(grid.row(times.row()).subList(times.end(), width))));
    }
    int last = times.first() - 1;
    if (last > Math.max(0, times.header(grid, options.timeColumn()))
        && !grid.cell(times.row(), last).equalsIgnoreCase(options.groupBy())
        && Cells.isReading(grid.cell(series[0], last))) {
      notes
          .context()
          .warn(
              "Row %d, column %d: %s is no time, so the numbers under it are not readings."
                  .formatted(
                      grid.line(times.row()),
                      last + 1,
                      TableFault.quote(grid.cell(times.row(), last))));
    }
  }

  private List<String> labelHeaders(int top) {
    List<String> headers = new ArrayList<>(times.labels(grid, times.row()));
    int time = times.header(grid, options.timeColumn());
    for (int column = 0; column < headers.size(); column++) {
      if (column == time || headers.get(column).isEmpty()) {
        boolean headed = top == times.row() && top > 0 && !notes.followsGap(top);
        String above = headed ? grid.cell(times.row() - 1, column) : "";
        headers.set(column, above.isEmpty() ? "column " + (column + 1) : above);
      }
    }
    return headers;
  }

  /** The unit of time among the labels of the times, or in a heading over them. */
  private String timeUnit() {
    return Stream.concat(
            times.labels(grid, times.row()).stream(),
            times.row() == 0
                ? Stream.empty()
                : grid.row(times.row() - 1).stream().filter(cell -> TimeHeaders.rank(cell) > 0))
        .map(
            label ->
                TimeHeaders.rank(label) == 0 && TimeUnit.find(label) != null
                    ? label
                    : LabelIndex.unit(label))
        .filter(unit -> TimeUnit.find(unit) != null)
        .findFirst()
        .orElse("");
  }

  /** The labels that the request speaks of, or else the first that tell the series apart. */
  private List<String> names(int[] series) {
    List<List<String>> choices = new ArrayList<>();
    // A well's row and column may stand apart.
    if (times.first() > 1
        && Arrays.stream(series)
            .allMatch(
                row ->
                    grid.cell(row, 0).matches("[A-P]")
                        && grid.cell(row, 1).matches("\\d\\d?(\\.0)?"))) {
      choices.add(
          Arrays.stream(series)
              .mapToObj(row -> grid.cell(row, 0) + grid.cell(row, 1).replace(".0", ""))
              .toList());
    }
    for (int column = 0; column < times.first(); column++) {
      int labels = column;
      choices.add(Arrays.stream(series).mapToObj(row -> grid.cell(row, labels)).toList());
    }
    List<String> joined =
        Arrays.stream(series)
            .mapToObj(row -> String.join(" ", times.labels(grid, row)).strip())
            .toList();
    choices.add(joined);
    List<String> names =
        choices.stream()
            .filter(
                choice ->
                    choice.stream().anyMatch(name -> expected.contains(LabelIndex.bare(name))))
            .findFirst()
            .or(
                () ->
                    choices.stream()
                        .filter(
                            choice ->
                                !choice.contains("") && Set.copyOf(choice).size() == series.length)
                        .findFirst())
            .orElse(joined);
    return IntStream.range(0, series.length)
        .mapToObj(i -> names.get(i).isEmpty() ? "row " + grid.line(series[i]) : names.get(i))
        .toList();
  }
}
