package org.costate.imports.table.cell;

import java.util.List;
import java.util.Locale;
import org.costate.imports.table.report.TableFault;
import org.jspecify.annotations.Nullable;

/** A unit of the model's time. */
public enum TimeUnit {
  MILLISECONDS(0.001, "millisecond", "ms"),
  SECONDS(1, "second", "s", "sec", "secs"),
  MINUTES(60, "minute", "min", "mins"),
  HOURS(3600, "hour", "h", "hr", "hrs"),
  DAYS(86_400, "day", "d"),
  WEEKS(7 * 86_400, "week", "wk"),
  YEARS(365.25 * 86_400, "year", "yr");

  private final double seconds;
  private final String spellings;

  TimeUnit(double seconds, String... spellings) {
    this.seconds = seconds;
    this.spellings = String.join(" ", spellings);
  }

  public static @Nullable TimeUnit find(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    for (TimeUnit unit : values()) {
      if (unit.plural().equals(lower) || List.of(unit.spellings.split(" ")).contains(lower)) {
        return unit;
      }
    }
    return null;
  }

  public static TimeUnit of(String text) {
    TimeUnit unit = find(text);
    if (unit == null) {
      throw new TableFault(
          "timeAxis/unit",
          TableFault.quote(text)
              + " is not a unit of time. Use milliseconds, seconds, minutes, hours, days, weeks"
              + " or years.");
    }
    return unit;
  }

  public double seconds() {
    return seconds;
  }

  public String plural() {
    return name().toLowerCase(Locale.ROOT);
  }
}
