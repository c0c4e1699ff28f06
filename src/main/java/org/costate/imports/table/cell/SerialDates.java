package org.costate.imports.table.cell;

import java.time.LocalDate;

/** Reads the day numbers as which spreadsheets store dates, to the millisecond. */
public final class SerialDates {
  private static final long DAY_ZERO_1900 = LocalDate.of(1899, 12, 30).toEpochDay();
  private static final long DAY_ZERO_1904 = LocalDate.of(1904, 1, 1).toEpochDay();

  /** Spreadsheets count a 29 February 1900 that never was, so earlier days are off by one. */
  private static final int FIRST_OF_MARCH_1900 = 61;

  private SerialDates() {}

  public static Moment from1900(double days) {
    return moment(days < FIRST_OF_MARCH_1900 ? DAY_ZERO_1900 + 1 : DAY_ZERO_1900, days);
  }

  public static Moment from1904(double days) {
    return moment(DAY_ZERO_1904, days);
  }

  private static Moment moment(long dayZero, double days) {
    long whole = (long) Math.floor(days);
    double seconds = Math.round((days - (double) whole) * Moment.DAY * 1000) / 1000.0;
    return new Moment(true, dayZero + whole, seconds, null);
  }
}
