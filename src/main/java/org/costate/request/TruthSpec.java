package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** True values of unknowns, in the shape of the estimates. */
@Schema(name = "Truth", description = "True values of unknowns, in the shape of the estimates.")
public record TruthSpec(
    @Schema(description = "The true initial time.") @Nullable Double t0,
    @Schema(description = "The true initial values.") Map<String, Double> initial,
    @Schema(description = "The true parameters.") Map<String, Double> parameters) {

  /** Every field left out. */
  public static final TruthSpec EMPTY = RecordFields.empty(TruthSpec.class);
}
