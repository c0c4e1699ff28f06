package org.costate.imports.table;

import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.TimeUnit;

/** Turns model times back into the dates or clock times of the table that they came from. */
public final class TimeLabels {
  private final TimeUnit unit;
  private final Moment origin;

  private TimeLabels(TimeUnit unit, Moment origin) {
    this.unit = unit;
    this.origin = origin;
  }

  /**
   * Labels for a request's {@code timeAxis}.
   *
   * @throws IllegalArgumentException for an axis that {@link Tables#expand} would have refused
   */
  public static TimeLabels of(String unit, String origin) {
    TimeUnit known = TimeUnit.find(unit);
    Moment start = Moment.parse(origin);
    if (known == null || start == null) {
      throw new IllegalArgumentException("Not a time axis: " + unit + " from " + origin);
    }
    return new TimeLabels(known, start);
  }

  /** ISO 8601, or the empty string for a time that no calendar holds, such as the steady state. */
  public String label(double time) {
    return origin.plus(time * unit.seconds()).label();
  }
}
