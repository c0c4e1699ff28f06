package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** What the numbers on the time axis mean, when a table holds dates or clock times. */
@Schema(
    name = "TimeAxis",
    description =
        "What the numbers on the time axis mean, when a table holds dates or clock " + "times.")
public record TimeAxis(
    @Schema(
            description = "The length of one unit of time, such as days or hours.",
            allowableValues = {
              "milliseconds",
              "seconds",
              "minutes",
              "hours",
              "days",
              "weeks",
              "years"
            })
        @Nullable String unit,
    @Schema(description = "The date, timestamp or clock time that is time 0.")
        @Nullable String origin) {

  /** Every field left out. */
  public static final TimeAxis EMPTY = RecordFields.empty(TimeAxis.class);
}
