package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** How to descend. */
@Schema(name = "Optimizer", description = "How to descend.")
public record OptimizerSpec(
    @Schema(
            description =
                "The descent. By default (auto) the service chooses, and works to escape a "
                    + "poor guess.",
            allowableValues = {"auto", "lbfgs", "gauss-newton", "adam", "gradient-descent"})
        @Nullable String method,
    @Schema(description = "The most steps of one start, 10,000 by default.", minimum = "0")
        @Nullable Integer steps,
    @Schema(
            description =
                "The relative change in the unknowns at which the descent ends; 0 runs "
                    + "every step.",
            minimum = "0")
        @Nullable Double tolerance,
    @Schema(description = "The number of starts, spread over the bounds.", minimum = "1")
        @Nullable Integer starts,
    @Schema(
            description = "Stop after this long, and keep the best point.",
            minimum = "0",
            exclusiveMinimum = true)
        @Nullable Double maxSeconds,
    @Schema(
            description = "For adam and gradient-descent: the step size.",
            minimum = "0",
            exclusiveMinimum = true)
        @Nullable Double learningRate) {

  /** Every field left out. */
  public static final OptimizerSpec EMPTY = RecordFields.empty(OptimizerSpec.class);

  public OptimizerSpec withMethod(@Nullable String value) {
    return RecordFields.with(this, "method", value);
  }

  public OptimizerSpec withSteps(@Nullable Integer value) {
    return RecordFields.with(this, "steps", value);
  }

  public OptimizerSpec withStarts(@Nullable Integer value) {
    return RecordFields.with(this, "starts", value);
  }
}
