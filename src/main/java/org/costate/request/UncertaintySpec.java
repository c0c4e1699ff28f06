package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Analysis beyond the standard errors that every fit has. */
@Schema(
    name = "UncertaintyOptions",
    description = "Analysis beyond the standard errors that every fit has.")
public record UncertaintySpec(
    @Schema(
            description =
                "Profile-likelihood intervals: true for every unknown, or a list of dotted "
                    + "names such as parameters.k.")
        @Nullable Selection profiles) {

  /** Every field left out. */
  public static final UncertaintySpec EMPTY = RecordFields.empty(UncertaintySpec.class);
}
