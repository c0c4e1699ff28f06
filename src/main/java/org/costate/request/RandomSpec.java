package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** A normal bump whose mean over draws is flat. */
@Schema(name = "RandomMeasure", description = "A normal bump whose mean over draws is flat.")
public record RandomSpec(
    @Schema(
            description = "The bump's standard deviation, as a fraction of the span.",
            minimum = "0",
            exclusiveMinimum = true)
        @Nullable Double width) {

  /** Every field left out. */
  public static final RandomSpec EMPTY = RecordFields.empty(RandomSpec.class);
}
