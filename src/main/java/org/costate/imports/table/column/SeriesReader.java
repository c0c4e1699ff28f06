package org.costate.imports.table.column;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.imports.table.cell.LimitWord;
import org.costate.imports.table.cell.Unit;
import org.costate.imports.table.cell.WrittenNumber;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.CensoredValue;
import org.jspecify.annotations.Nullable;

/** Reads each measured name's columns, with their units, deviations and limits. */
public final class SeriesReader {
  private final HeadedTable table;
  private final ColumnRoles roles;
  private final NumberColumns numbers;
  private final ReadingContext context;
  private final Map<Integer, ColumnCells> measuredCells = new HashMap<>();
  private final Map<Integer, ColumnCells> otherCells = new HashMap<>();

  /** The rows of each label of the long form. In the wide form, the one entry holds them all. */
  private final int[][] rowsByLabel;

  public SeriesReader(
      HeadedTable table, ColumnRoles roles, NumberColumns numbers, ReadingContext context) {
    this.table = table;
    this.roles = roles;
    this.numbers = numbers;
    this.context = context;
    this.rowsByLabel = (roles.isLong() ? roles.names() : LabelColumn.single(table.size())).rows();
  }

  /** Whether a row has a reading that would be lost without a time. */
  public boolean hasReading(int row) {
    Stream<Integer> columns =
        roles.isLong()
            ? Stream.of(roles.value())
            : roles.measured().values().stream().flatMap(List::stream);
    return columns
        .map(this::cells)
        .anyMatch(cells -> !Double.isNaN(cells.numbers()[row]) || cells.extra(row).word() != null);
  }

  /** A series for each of the name's columns, or in the long form over the rows of each label. */
  public List<MeasuredSeries> read(String name, List<Integer> sources) {
    CellUnits units = new CellUnits(table, context);
    sources.forEach(source -> units.note(cells(column(source)), rows(source)));
    units.settle(table.unit(column(sources.get(0))));
    if (!roles.isLong()) {
      sources.forEach(column -> numbers.noteUnit(column, units));
      refuseUnlikeUnits(name, sources.stream().map(numbers::unit).toList());
    }
    return sources.stream().map(source -> series(name, source, units)).toList();
  }

  /** Plain numbers are never converted, so columns that are pooled must be in one unit. */
  public static void refuseUnlikeUnits(String name, List<String> units) {
    List<String> distinct = units.stream().filter(unit -> !unit.isEmpty()).distinct().toList();
    for (String unit : distinct) {
      if (Unit.of(unit).differsInSizeFrom(Unit.of(distinct.get(0)))) {
        throw new TableFault(
            TableFault.entry("columns", name),
            "The columns of %s are in different units, %s and %s. Write them in one."
                .formatted(
                    TableFault.quote(name),
                    TableFault.quote(distinct.get(0)),
                    TableFault.quote(unit)));
      }
    }
  }

  private MeasuredSeries series(String name, int source, CellUnits units) {
    ColumnCells cells = cells(column(source));
    int[] rows = rows(source);
    Integer sdColumn = roles.sds().get(name);
    double[] values =
        cells.isPlain() && !units.hasAny() && !roles.isLong()
            ? cells.numbers()
            : inUnits(cells, rows, units);
    double[] sd = sdColumn == null ? null : inUnits(other(sdColumn), rows, units);
    @Nullable CensoredValue @Nullable [] censored = null;
    Map<LimitWord, DetectionLimits.Source> limits = new EnumMap<>(LimitWord.class);
    for (int i = 0; i < rows.length && !cells.isPlain(); i++) {
      int row = rows[i];
      ColumnCells.Extra extra = cells.extra(row);
      if (extra.word() != null) {
        DetectionLimits.Source limit =
            limits.computeIfAbsent(extra.word(), word -> limitSource(name, source, row, word));
        values[i] = limit(limit, extra.word(), row, units);
      }
      if (extra.bound() != null) {
        censored = censored == null ? new CensoredValue[rows.length] : censored;
        censored[i] = extra.bound().at(values[i]);
      }
      if (!Double.isNaN(extra.deviation()) && !Double.isNaN(values[i])) {
        if (sd == null) {
          context.reserve(rows.length);
          sd = new double[rows.length];
          Arrays.fill(sd, Double.NaN);
        }
        sd[i] = deviation(cells, row, sd[i], units);
      }
    }
    for (int i = 0; sd != null && sdColumn == null && i < rows.length; i++) {
      if (Double.isNaN(sd[i]) && !Double.isNaN(values[i])) {
        String complaint =
            "has no deviation, unlike other cells of its column, so it takes the loss's \"sd\", which is 1 unless you set it.";
        context.warnOnce(
            "deviation " + name, table.fault("", rows[i], cells.column(), complaint).detail());
        break;
      }
    }
    return new MeasuredSeries(values, sd, censored);
  }

  private double deviation(ColumnCells cells, int row, double ofColumn, CellUnits units) {
    double deviation = units.convert(cells, row, cells.extra(row).deviation());
    if (deviation == 0) {
      throw table.fault(
          TableFault.FILE,
          row,
          cells.column(),
          "has a deviation of 0, which would outweigh every other reading. Write the precision of the measurement in its place. If it is a known starting value, give it in \"initial\" and leave the cell empty.");
    }
    if (!Double.isNaN(ofColumn) && ofColumn != deviation) {
      throw table.fault(
          "sdColumns",
          row,
          cells.column(),
          "has a deviation, and \"sdColumns\" gives it another. Keep one of them.");
    }
    return deviation;
  }

  private DetectionLimits.Source limitSource(String name, int source, int row, LimitWord word) {
    String label = roles.isLong() ? roles.names().labels().get(source) : table.header(source);
    DetectionLimits.Source limit = roles.limits().of(name, label, word, context);
    if (limit == null) {
      boolean over = word == LimitWord.OVER;
      throw table.fault(
          DetectionLimits.option(word),
          row,
          column(source),
          "lies %s a limit that is not given. Set \"%s\" to that limit, or to the header of a column that holds it, or write the cell as %s. If nothing was measured, list it in \"missing\"."
              .formatted(
                  over ? "above" : "below", DetectionLimits.option(word), over ? ">50" : "<0.5"));
    }
    return limit;
  }

  private double limit(DetectionLimits.Source source, LimitWord word, int row, CellUnits units) {
    WrittenNumber number = source.number();
    if (number != null) {
      double limit =
          units.convert(number.value().read(number.value().digits().needsComma()), number.unit());
      if (!Double.isFinite(limit)) {
        throw new TableFault(
            DetectionLimits.option(word),
            "The limit is not in the unit of the readings. Write it with their unit, as \"0.5 ng/mL\" or \"5 %\".");
      }
      return limit;
    }
    // A column of limits may write each with its sign.
    ColumnCells cells = cells(source.column());
    if (Double.isNaN(cells.numbers()[row])) {
      throw table.fault(
          TableFault.FILE,
          row,
          source.column(),
          "is no limit, but the reading needs one. Fill it in.");
    }
    String ofHeader = cells.extra(row).unit().isEmpty() ? table.unit(source.column()) : "";
    double converted =
        ofHeader.isEmpty() ? Double.NaN : units.convert(cells.numbers()[row], ofHeader);
    return Double.isFinite(converted) ? converted : units.convert(cells, row, cells.numbers()[row]);
  }

  private static double[] inUnits(ColumnCells cells, int[] rows, CellUnits units) {
    return Arrays.stream(rows)
        .mapToDouble(row -> units.convert(cells, row, cells.numbers()[row]))
        .toArray();
  }

  private int column(int source) {
    return roles.isLong() ? roles.value() : source;
  }

  private int[] rows(int source) {
    return rowsByLabel[roles.isLong() ? source : 0];
  }

  private ColumnCells cells(int column) {
    return measuredCells.computeIfAbsent(column, key -> numbers.cells(key, cell -> false));
  }

  private ColumnCells other(int column) {
    return otherCells.computeIfAbsent(column, key -> numbers.exact(key, cell -> false));
  }
}
