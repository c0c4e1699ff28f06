package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** A recorded driver. It is constant outside its range. */
@Schema(name = "Input", description = "A recorded driver. It is constant outside its range.")
public record InputSpec(
    @Schema(description = "Model times, increasing.") double @Nullable [] times,
    @Schema(description = "One value for each time; null is a gap.") double @Nullable [] values,
    @Schema(
            description = "How to read between the times. Linear by default.",
            allowableValues = {"linear", "previous", "spline"})
        @Nullable String interpolation) {

  /** Every field left out. */
  public static final InputSpec EMPTY = RecordFields.empty(InputSpec.class);
}
