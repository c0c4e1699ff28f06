package org.costate.imports.table.column;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.TimeUnit;
import org.costate.imports.table.cell.Unit;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;
import org.costate.request.TimeAxis;
import org.jspecify.annotations.Nullable;

/**
 * A table's times as numbers.
 *
 * @param values NaN for a gap, +∞ for the steady state
 * @param axis what the numbers mean, where the table or the request says
 */
public record TimeColumn(double[] values, @Nullable TimeAxis axis) {
  /** The origin that starts each group's time at its own earliest row. */
  static final String EACH_GROUP = "each-group";

  private static final int HOUR = 3600;

  /** A clock that goes back has passed midnight if that makes the gap no longer than this. */
  private static final int SHORT_NIGHT = 4 * HOUR;

  /** A gap up to this long counts too, if the time is earlier than the first of its series. */
  private static final int LONG_NIGHT = 12 * HOUR;

  /**
   * Reads the time column.
   *
   * @param series a key that the rows of one series share
   */
  public static TimeColumn read(
      HeadedTable table,
      ColumnRoles roles,
      NumberColumns numbers,
      LabelColumn groups,
      IntToLongFunction series,
      MeasurementsSpec options,
      ReadingContext context) {
    boolean paired = roles.date() >= 0;
    DateColumn column = new DateColumn(table, roles.time(), paired ? null : options.dateFormat());
    TimeAxis stated = Objects.requireNonNullElse(options.timeAxis(), TimeAxis.EMPTY);
    if (!column.isOne()) {
      return ofNumbers(table, roles.time(), numbers, options.timeAxis(), context);
    }
    @Nullable Moment[] moments = column.read();
    if (column.startsInMinutes()) {
      context.warn(
          "In column %s, times of two parts were read as minutes and seconds."
              .formatted(TableFault.quote(table.header(roles.time()))));
    }
    if (paired) {
      addDates(table, roles.date(), moments, options);
    }
    Moment earliest = earliest(moments);
    if (earliest == null) {
      throw new TableFault("timeColumn", "The time column holds no times.");
    }
    if (!earliest.dated() && !column.countsMinutes()) {
      passMidnight(table, roles.time(), moments, series, context);
      earliest = Objects.requireNonNull(earliest(moments));
    }
    TimeUnit unit = unit(stated, table.unit(roles.time()), moments, column.countsMinutes());
    boolean each = EACH_GROUP.equals(stated.origin());
    Moment origin = each ? earliest : origin(stated.origin(), earliest);
    double[] values = new double[moments.length];
    Map<Integer, Moment> starts = new HashMap<>();
    for (int row = 0; each && row < values.length; row++) {
      if (moments[row] != null) {
        starts.merge(groups.of(row), moments[row], (a, b) -> b.since(a) < 0 ? b : a);
      }
    }
    for (int row = 0; row < values.length; row++) {
      Moment moment = moments[row];
      Moment start = starts.getOrDefault(groups.of(row), origin);
      values[row] = moment == null ? Double.NaN : moment.since(start) / unit.seconds();
    }
    if (stated.unit() == null || stated.origin() == null || column.isSerial()) {
      context.warn(
          "The %s in column %s were read as %s since %s. Set \"timeAxis\" for another unit or origin."
              .formatted(
                  column.isSerial()
                      ? "spreadsheet day numbers"
                      : origin.dated() ? "dates" : "clock times",
                  TableFault.quote(table.header(roles.time())),
                  unit.plural(),
                  each ? "each group's earliest row" : origin.label() + ", which is t = 0"));
    }
    return new TimeColumn(values, new TimeAxis(unit.plural(), each ? null : origin.label()));
  }

  /** Reads plain numbers, or lengths of time such as 2 h, which count from 0 as numbers do. */
  private static TimeColumn ofNumbers(
      HeadedTable table,
      int column,
      NumberColumns numbers,
      @Nullable TimeAxis axis,
      ReadingContext context) {
    TimeUnit written = TimeUnit.find(table.unit(column));
    TimeUnit stated = axis == null || axis.unit() == null ? null : TimeUnit.of(axis.unit());
    ColumnCells cells = numbers.exact(column, "steady"::equalsIgnoreCase);
    CellUnits units = numbers.unitsOf(cells);
    TimeUnit unit = units.settleTime(stated == null ? written : stated);
    if (unit != null) {
      return new TimeColumn(
          numbers.in(units, cells),
          new TimeAxis(unit.plural(), axis == null ? null : axis.origin()));
    }
    units.settle(table.unit(column));
    if (stated != null && units.hasAny()) {
      throw new TableFault(
          "timeAxis/unit",
          "The table's times are numbers of %s, which do not convert to %s. Leave the unit out."
              .formatted(TableFault.quote(units.name()), stated.plural()));
    }
    double[] times = numbers.in(units, cells);
    if (written != null && stated != null && written != stated) {
      Unit from = Unit.of(written.plural());
      Unit to = Unit.of(stated.plural());
      times = Arrays.stream(times).map(time -> from.convert(time, to)).toArray();
      context.warn(
          "The times in column %s were converted from %s to %s."
              .formatted(
                  TableFault.quote(table.header(column)), written.plural(), stated.plural()));
    }
    return new TimeColumn(times, axis);
  }

  /** Reads the origin of an axis. */
  public static Moment origin(String text) {
    Moment origin = Moment.parse(text);
    if (origin == null) {
      throw new TableFault(
          "timeAxis/origin",
          TableFault.quote(text)
              + " is not an origin. Write it as 2024-01-31, 2024-01-31T08:00 or 08:00.");
    }
    return origin;
  }

  private static Moment origin(@Nullable String stated, Moment earliest) {
    if (stated == null) {
      return earliest;
    }
    Moment origin = origin(stated);
    if (origin.dated() && !earliest.dated()) {
      throw new TableFault(
          "timeAxis/origin", "The table has clock times without dates, so give one too, as 08:00.");
    }
    return new Moment(
        earliest.dated(),
        origin.dated() ? origin.day() : earliest.day(),
        origin.seconds(),
        origin.offset() == null ? earliest.offset() : origin.offset());
  }

  private static TimeUnit unit(
      TimeAxis stated, String ofHeader, @Nullable Moment[] moments, boolean minutes) {
    TimeUnit written = stated.unit() == null ? TimeUnit.find(ofHeader) : TimeUnit.of(stated.unit());
    if (written != null) {
      return written;
    }
    if (Arrays.stream(moments).allMatch(m -> m == null || (m.dated() && m.seconds() == 0))) {
      return TimeUnit.DAYS;
    }
    return minutes ? TimeUnit.MINUTES : TimeUnit.HOURS;
  }

  private static @Nullable Moment earliest(@Nullable Moment[] moments) {
    Moment earliest = null;
    for (Moment moment : moments) {
      if (moment != null && (earliest == null || moment.since(earliest) < 0)) {
        earliest = moment;
      }
    }
    return earliest;
  }

  private static void addDates(
      HeadedTable table, int column, @Nullable Moment[] clocks, MeasurementsSpec options) {
    @Nullable Moment[] dates = new DateColumn(table, column, options.dateFormat()).read();
    for (int row = 0; row < clocks.length; row++) {
      Moment clock = clocks[row];
      Moment date = dates[row];
      if (clock != null) {
        if (date == null) {
          throw table.fault(TableFault.FILE, row, column, "is no date. Give each time its date.");
        }
        clocks[row] = new Moment(true, date.day(), clock.seconds(), clock.offset());
      }
    }
  }

  /** A clock that runs from late evening into early morning has passed midnight. */
  private static void passMidnight(
      HeadedTable table,
      int column,
      @Nullable Moment[] clocks,
      IntToLongFunction series,
      ReadingContext context) {
    record Run(double first, double last, int days) {}
    Map<Long, Run> runs = new HashMap<>();
    boolean warned = false;
    for (int row = 0; row < clocks.length; row++) {
      Moment clock = clocks[row];
      if (clock == null) {
        continue;
      }
      double now = clock.seconds();
      Run run = runs.getOrDefault(series.applyAsLong(row), new Run(now, now, 0));
      double overnight = now + Moment.DAY - run.last();
      boolean back = now < run.last();
      boolean plain = overnight <= SHORT_NIGHT || (overnight < LONG_NIGHT && now < run.first());
      if (back && (!plain || run.last() > Moment.DAY)) {
        throw table.fault(
            TableFault.FILE,
            row,
            column,
            "is earlier than the time before it, and could be on the same day or the next. Add a"
                + " column of dates, count the hours on past 24:00, or sort the rows.");
      }
      if (back && !warned) {
        context.warn(table.fault("", row, column, "was taken as past midnight.").detail());
        warned = true;
      }
      int days = run.days() + (back ? 1 : 0);
      runs.put(series.applyAsLong(row), new Run(run.first(), now, days));
      clocks[row] = clock.plus((double) days * Moment.DAY);
    }
  }
}
