package org.costate.imports.table.records;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.cell.Unit;
import org.costate.imports.table.column.NumberColumns;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;
import org.costate.request.check.FaultCollector;

/** The columns of a table of dose records, with what each row is. */
final class RecordTable {
  /** What a row does, in the order of EVID. */
  enum Kind {
    SAMPLE,
    DOSE,
    OTHER,
    RESET,
    RESET_AND_DOSE;

    boolean resets() {
      return this == RESET || this == RESET_AND_DOSE;
    }

    boolean doses() {
      return this == DOSE || this == RESET_AND_DOSE;
    }
  }

  private record Conversion(Unit from, Unit to) {}

  private static final Pattern CLOCK = Pattern.compile("(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d))?");
  private static final Set<String> DATE_HEADERS = Set.of("date", "dat1", "dat2", "dat3");
  private static final double MINUTES = 60;

  final HeadedTable table;
  final MeasurementsSpec options;
  final ReadingContext context;
  final double[] times;
  final Kind[] kinds;
  private final NumberColumns numbers;
  private final Map<RecordColumn, Integer> columns = new EnumMap<>(RecordColumn.class);
  private final Map<Integer, double[]> read = new HashMap<>();
  private final Map<RecordColumn, Conversion> conversions = new EnumMap<>(RecordColumn.class);
  private final BitSet used = new BitSet();

  RecordTable(HeadedTable table, MeasurementsSpec options, ReadingContext context) {
    this.table = table;
    this.options = options;
    this.context = context;
    numbers = new NumberColumns(table, options.decimal(), context);
    for (RecordColumn column : RecordColumn.values()) {
      find(column);
    }
    // Beside RATE, a column of durations is a covariate for a modelled duration, as in NONMEM.
    if (has(RecordColumn.RATE)) {
      columns.remove(RecordColumn.DUR);
    }
    columns.values().forEach(used::set);
    times = times();
    settleUnits();
    kinds = new Kind[table.size()];
    Arrays.setAll(kinds, this::kind);
  }

  private void find(RecordColumn column) {
    List<Integer> found = column.among(table.headers().all(), options);
    String stated = column.statedHeader(options);
    if (found.size() > 1) {
      throw new TableFault(
          TableFault.FILE,
          "%d columns have the header %s. Keep one."
              .formatted(found.size(), TableFault.quote(table.header(found.get(0)))));
    }
    if (found.isEmpty() && stated != null) {
      throw new TableFault(
          Objects.requireNonNull(column.option()),
          "No column has the header %s. The headers are %s."
              .formatted(TableFault.quote(stated), TableFault.quote(table.headers().all())));
    }
    found.forEach(number -> columns.put(column, number));
  }

  boolean has(RecordColumn column) {
    return columns.containsKey(column);
  }

  int column(RecordColumn column) {
    return Objects.requireNonNull(columns.get(column));
  }

  /** Whether the column is one of the layout's own. */
  boolean isReserved(int column) {
    return columns.containsValue(column);
  }

  void use(int column) {
    used.set(column);
  }

  /** The headers of the columns that hold something, and that nothing has read. */
  List<String> unusedHeaders() {
    Set<String> ignored =
        options.ignore().stream().map(RecordColumn::key).collect(Collectors.toSet());
    return IntStream.range(0, table.width())
        .filter(c -> !used.get(c) && table.hasHeader(c) && !table.sample(c).isEmpty())
        .mapToObj(table::header)
        .filter(header -> !ignored.contains(RecordColumn.key(header)))
        .toList();
  }

  /** A column's numbers, with NaN for a gap. */
  double[] numbers(int column) {
    return read.computeIfAbsent(
        column,
        key -> {
          context.reserve(table.size());
          use(column);
          return numbers.read(column);
        });
  }

  /** The number in a cell. As in NONMEM, an empty cell or a missing column means 0. */
  double number(RecordColumn column, int row) {
    double value = has(column) ? numbers(column(column))[row] : 0;
    Conversion conversion = conversions.get(column);
    if (conversion != null && value > 0) {
      return conversion.from.convert(value, conversion.to);
    }
    return Double.isNaN(value) ? 0 : value;
  }

  /** The unit of a column's cells or header; empty if it states none. */
  private String unit(RecordColumn column) {
    if (!has(column)) {
      return "";
    }
    if (column == RecordColumn.TIME && hasClockTimes()) {
      return "h";
    }
    // Reading a column settles the unit of its cells.
    numbers(column(column));
    return numbers.unit(column(column));
  }

  /** Intervals, durations and rates must be on the scale of TIME and AMT to mean anything. */
  private void settleUnits() {
    String time = unit(RecordColumn.TIME);
    convert(RecordColumn.II, time);
    convert(RecordColumn.DUR, time);
    String rate = unit(RecordColumn.RATE);
    int slash = rate.lastIndexOf('/');
    if (slash > 0) {
      String amount = unit(RecordColumn.AMT);
      convert(
          RecordColumn.RATE,
          (amount.isEmpty() ? rate.substring(0, slash) : amount)
              + "/"
              + (time.isEmpty() ? rate.substring(slash + 1) : time));
    }
  }

  private void convert(RecordColumn column, String wanted) {
    String written = unit(column);
    if (written.isEmpty() || wanted.isEmpty()) {
      return;
    }
    Conversion conversion = new Conversion(Unit.of(written), Unit.of(wanted));
    String change = "from %s to %s".formatted(TableFault.quote(written), TableFault.quote(wanted));
    if (conversion.from.differsInSizeFrom(conversion.to)) {
      conversions.put(column, conversion);
      context.warn("%s was converted %s, to suit TIME and AMT.".formatted(column, change));
    } else if (!conversion.from.convertsTo(conversion.to)) {
      context.warn(
          "%s could not be converted %s, and its numbers were taken as they stand. If those units differ, write the column in the latter."
              .formatted(column, change));
    }
  }

  private boolean hasClockTimes() {
    return table.isMostly(column(RecordColumn.TIME), cell -> cell.contains(":"));
  }

  static boolean isDate(String header) {
    return DATE_HEADERS.contains(RecordColumn.key(header));
  }

  /** A number that must be one of some codes. */
  int code(RecordColumn column, int row, int least, int most, String meanings) {
    double value = number(column, row);
    if (value != Math.rint(value) || value < least || value > most) {
      throw fault(column, row, "is not a code of " + column + ". " + meanings);
    }
    return (int) value;
  }

  /** A cell as a label, with 1.0 and 1.0000E+00 written as 1; empty for a gap. */
  String label(RecordColumn column, int row) {
    String cell = has(column) ? table.cell(row, column(column)) : "";
    if (table.isMissing(cell)) {
      return "";
    }
    if (cell.indexOf('.') < 0
        && cell.indexOf(',') < 0
        && !cell.contains("e+")
        && !cell.contains("E+")) {
      return cell;
    }
    Numeral numeral = Numeral.of(cell);
    double value = cell.indexOf('.') < 0 ? numeral.withComma() : numeral.withPoint();
    return value == Math.rint(value) ? FaultCollector.number(value) : cell;
  }

  TableFault fault(RecordColumn column, int row, String complaint) {
    return has(column)
        ? table.fault(TableFault.FILE, row, column(column), complaint)
        : new TableFault(
            TableFault.FILE,
            "Row %d: the table has no column %s, and an empty cell %s"
                .formatted(table.line(row), column, complaint));
  }

  private double[] times() {
    int column = column(RecordColumn.TIME);
    double[] values = hasClockTimes() ? hours(column) : numbers(column);
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        throw fault(
            RecordColumn.TIME,
            row,
            "is not a time. Give every record its time, as a number or as hours:minutes throughout.");
      }
    }
    return values;
  }

  private double[] hours(int column) {
    for (String header : table.headers().all()) {
      if (isDate(header)) {
        throw new TableFault(
            TableFault.FILE,
            "Dose records with dates (column %s) and clock times are not read. Give TIME as the time since the first dose."
                .formatted(TableFault.quote(header)));
      }
    }
    context.warn("TIME has clock times, which were read as hours.");
    double[] hours = new double[table.size()];
    for (int row = 0; row < hours.length; row++) {
      Matcher clock = CLOCK.matcher(table.cell(row, column));
      if (clock.matches()) {
        double seconds = clock.group(3) == null ? 0 : Double.parseDouble(clock.group(3));
        hours[row] =
            Double.parseDouble(clock.group(1))
                + (Double.parseDouble(clock.group(2)) + seconds / MINUTES) / MINUTES;
      } else {
        hours[row] = Double.NaN;
      }
    }
    return hours;
  }

  private Kind kind(int row) {
    boolean hasAmount = number(RecordColumn.AMT, row) != 0;
    if (label(RecordColumn.EVID, row).isEmpty()) {
      boolean isSteadyInfusion =
          number(RecordColumn.SS, row) != 0 && number(RecordColumn.RATE, row) != 0;
      return hasAmount || isSteadyInfusion ? Kind.DOSE : Kind.SAMPLE;
    }
    Kind kind =
        Kind.values()[
            code(
                RecordColumn.EVID,
                row,
                0,
                Kind.values().length - 1,
                "Write 0 for a sample, 1 for a dose, 2 for another event, 3 for a reset, or 4 for a reset and a dose.")];
    if (hasAmount && !kind.doses()) {
      throw fault(
          RecordColumn.AMT,
          row,
          "is an amount, but EVID %s makes this row no dose. Empty the cell, or give the dose a row of its own with EVID 1."
              .formatted(label(RecordColumn.EVID, row)));
    }
    if (kind == Kind.OTHER && label(RecordColumn.CMT, row).startsWith("-")) {
      throw fault(
          RecordColumn.CMT,
          row,
          "turns a compartment off, which is not supported. Empty the state with an event, or measure it with \"kind\": \"increment\".");
    }
    return kind;
  }

  /** Each subject's rows in the file's order, by its ID. Without that column there is one. */
  Map<String, List<Integer>> subjects() {
    Map<String, List<Integer>> subjects = new LinkedHashMap<>();
    for (int row = 0; row < table.size(); row++) {
      String id = has(RecordColumn.ID) ? label(RecordColumn.ID, row) : "1";
      if (id.isEmpty()) {
        throw fault(RecordColumn.ID, row, "is no ID. Give every record that of its subject.");
      }
      List<Integer> rows = subjects.computeIfAbsent(id, key -> new ArrayList<>());
      if (!rows.isEmpty() && rows.get(rows.size() - 1) != row - 1) {
        context.warnOnce(
            "returning ID",
            fault(
                    RecordColumn.ID,
                    row,
                    "comes back after another ID, and was read as the same subject, where NONMEM would start a new one. If it is another, give it its own ID.")
                .detail());
      }
      rows.add(row);
      if (subjects.size() > context.limits().experiments()) {
        throw new TableFault(
            TableFault.FILE,
            context
                .limits()
                .breach("experiments", "The table has at least " + subjects.size() + " subjects"));
      }
    }
    return subjects;
  }
}
