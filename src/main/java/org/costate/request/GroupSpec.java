package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** The rows of a table that share one value of groupBy. */
@Schema(name = "Group", description = "The rows of a table that share one value of groupBy.")
public record GroupSpec(
    @Schema(description = "That value, which names the experiment.") @Nullable String name,
    @Schema(description = "The rows of this group.") @Nullable MeasurementsSpec measurements,
    @Schema(description = "The parameters that the group's columns set.")
        Map<String, Double> parameters,
    @Schema(description = "The initial values that the group's columns set.")
        Map<String, Double> initial) {

  /** Every field left out. */
  public static final GroupSpec EMPTY = RecordFields.empty(GroupSpec.class);
}
