package org.costate.imports.table.column;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.imports.table.cell.TimeUnit;
import org.costate.imports.table.cell.Unit;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.jspecify.annotations.Nullable;

/** Brings the numbers of one measured name, or of one column, to a single unit. */
final class CellUnits {
  /** More different units than this in the cells of one name are labels, and no units. */
  private static final int MOST_UNITS = 100;

  private final HeadedTable table;
  private final ReadingContext context;
  private final Map<String, Unit> parsed = new HashMap<>();

  /** Each unit in the cells, in the order of first use, with the number of its cells. */
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  private final Set<Integer> columnsWithUnits = new HashSet<>();
  private final Map<Integer, String> headerUnits = new HashMap<>();
  private String name = "";
  private int firstRow;
  private int firstColumn;
  private long noted;
  private boolean isTime;
  private boolean told;

  CellUnits(HeadedTable table, ReadingContext context) {
    this.table = table;
    this.context = context;
  }

  /** Takes note of the units in these rows. */
  void note(ColumnCells cells, int[] rows) {
    for (int i = 0; i < rows.length && !cells.isPlain() && counts.size() < MOST_UNITS; i++) {
      String unit = cells.extra(rows[i]).unit();
      noted += Double.isNaN(cells.numbers()[rows[i]]) ? 0 : 1;
      if (!unit.isEmpty()) {
        if (counts.isEmpty()) {
          firstRow = rows[i];
          firstColumn = cells.column();
        }
        counts.merge(unit, 1, Integer::sum);
        columnsWithUnits.add(cells.column());
      }
    }
  }

  /**
   * Settles on the header's unit if the cells convert to it, and else on their most frequent one.
   */
  void settle(String ofHeader) {
    name = "";
    for (String unit : counts.keySet()) {
      name = counts.getOrDefault(unit, 0) > counts.getOrDefault(name, 0) ? unit : name;
    }
    if (!ofHeader.isEmpty() && (name.isEmpty() || unit(name).convertsTo(unit(ofHeader)))) {
      name = ofHeader;
    }
  }

  /**
   * Settles on a unit of time, unless the cells have none: the one given, or else hours if a cell
   * has them, or else the largest.
   */
  @Nullable TimeUnit settleTime(@Nullable TimeUnit given) {
    List<TimeUnit> used =
        counts.keySet().stream().map(TimeUnit::find).filter(Objects::nonNull).toList();
    if (used.isEmpty()) {
      return null;
    }
    // Beside other units of time, m is no metre. Beside days alone it could be a month.
    if (used.contains(TimeUnit.HOURS)
        || used.contains(TimeUnit.SECONDS)
        || used.contains(TimeUnit.MINUTES)) {
      parsed.put("m", Unit.of("min"));
    }
    TimeUnit unit =
        given != null
            ? given
            : used.contains(TimeUnit.HOURS) ? TimeUnit.HOURS : Collections.max(used);
    name = unit.plural();
    isTime = true;
    // A conversion to the unit that the request asks for needs no warning.
    told = given != null;
    return unit;
  }

  boolean hasAny() {
    return !counts.isEmpty();
  }

  /** The unit that was settled on; empty for fractions. */
  String name() {
    return isPercent() ? "" : name;
  }

  /** A cell's number, or its deviation, in the settled unit. */
  double convert(ColumnCells cells, int row, double number) {
    String written = cells.extra(row).unit();
    if (!Double.isFinite(number) || (written.isEmpty() && (counts.isEmpty() || number == 0))) {
      return number;
    }
    int column = cells.column();
    if (written.isEmpty()) {
      return convertPlain(cells, row, number);
    }
    if (!fits(written)) {
      throw table.fault(
          TableFault.FILE,
          row,
          column,
          counts.isEmpty()
              ? "has a unit that the readings beside it do not have. Write both alike."
              : "has a unit that does not convert to %s. Write the column in one unit, or list the cell in \"missing\" to leave it out."
                  .formatted(TableFault.quote(name)));
    }
    double converted = unit(written).convert(number, target());
    if (!Double.isFinite(converted)) {
      throw table.fault(
          TableFault.FILE, row, column, "is too large in " + TableFault.quote(name) + ".");
    }
    if (!told && number != 0 && (counts.size() < 2 || converted != number)) {
      tell(cells, row, number, converted);
    }
    return converted;
  }

  /** A number from an option in the settled unit; NaN if its own does not convert to that. */
  double convert(double number, String written) {
    if (written.isEmpty()) {
      return !counts.isEmpty() && isPercent() && Math.abs(number) >= 1 ? Double.NaN : number;
    }
    if (name.isEmpty() && !unit(written).isFraction()) {
      return number;
    }
    return fits(written) ? unit(written).convert(number, target()) : Double.NaN;
  }

  private double convertPlain(ColumnCells cells, int row, double number) {
    String ofHeader = headerUnits.computeIfAbsent(cells.column(), table::unit);
    if (!ofHeader.isEmpty() && fits(ofHeader)) {
      return unit(ofHeader).convert(number, target());
    }
    boolean amongUnits = columnsWithUnits.contains(cells.column());
    boolean isLimit = cells.extra(row).bound() != null;
    boolean plain =
        isPercent()
            ? amongUnits && !isLimit && Math.abs(number) < 1
            : (!amongUnits || isLimit)
                && counts.keySet().stream()
                    .noneMatch(unit -> unit(unit).differsInSizeFrom(target()));
    if (plain) {
      return number;
    }
    String remedy =
        " Write both alike, or name the unit of plain numbers in the header's brackets, or list the odd cell in \"missing\" to leave it out.";
    boolean unitIsOdd =
        amongUnits && 2L * counts.values().stream().mapToInt(count -> count).sum() < noted;
    throw unitIsOdd
        ? table.fault(
            TableFault.FILE,
            firstRow,
            firstColumn,
            "has a unit, unlike " + describe(row, cells.column()) + remedy)
        : table.fault(
            TableFault.FILE,
            row,
            cells.column(),
            "has no unit, unlike " + describe(firstRow, firstColumn) + remedy);
  }

  private String describe(int row, int column) {
    return TableFault.quote(table.cell(row, column)) + " in " + table.place(row, column) + ".";
  }

  private void tell(ColumnCells cells, int row, double number, double converted) {
    told = true;
    String header = TableFault.quote(table.header(cells.column()));
    String example =
        "%s is %s".formatted(TableFault.quote(table.cell(row, cells.column())), converted);
    if (isPercent()) {
      context.warnOnce(
          "percent",
          "Percentages, as in column %s, were read as fractions: %s.".formatted(header, example));
    } else if (converted != number || counts.size() > 1) {
      context.warn(
          "Column %s was converted to %s: %s. %s"
              .formatted(
                  header,
                  isTime ? name : TableFault.quote(name),
                  example,
                  isTime
                      ? "Set \"timeAxis\" for another unit."
                      : "For another unit, name it in the header's brackets."));
    } else if (!isTime) {
      context.warnOnce(
          "unit " + name,
          "Cells with the unit %s, as in column %s, were read as numbers in that unit."
              .formatted(TableFault.quote(name), header));
    }
  }

  private boolean fits(String written) {
    return !name.isEmpty() && unit(written).convertsTo(unit(name));
  }

  private boolean isPercent() {
    return !name.isEmpty() && unit(name).isFraction();
  }

  /** Plain numbers under a header such as "yield (%)" stay as they are, and so set the scale. */
  private Unit target() {
    return isPercent() && !counts.isEmpty() ? Unit.FRACTION : unit(name);
  }

  private Unit unit(String written) {
    return parsed.computeIfAbsent(written, Unit::of);
  }
}
