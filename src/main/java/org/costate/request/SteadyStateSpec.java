package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.costate.request.fields.RecordFields;

/** A first run, to the steady state, under the top-level values with these overrides. */
@Schema(
    name = "SteadyState",
    description =
        "A first run, to the steady state, under the top-level values with these " + "overrides.")
public record SteadyStateSpec(
    @Schema(description = "Parameters that differ while the model settles: numbers or formulas.")
        Map<String, Value> parameters,
    @Schema(description = "Values from which the model settles: numbers or formulas.")
        Map<String, Value> initial) {

  /** Every field left out. */
  public static final SteadyStateSpec EMPTY = RecordFields.empty(SteadyStateSpec.class);
}
