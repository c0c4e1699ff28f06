package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/**
 * What is believed of an unknown before the data. Its negative log density is added to the loss.
 */
@Schema(
    name = "Prior",
    description =
        "What is believed of an unknown before the data. Its negative log density "
            + "is added to the loss.")
public record PriorSpec(
    @Schema(
            description =
                "The family. For lognormal and log-laplace, mean and sd are those of the "
                    + "natural logarithm.",
            allowableValues = {"normal", "lognormal", "laplace", "log-laplace"})
        @Nullable String type,
    @Schema(description = "The centre.") @Nullable Double mean,
    @Schema(
            description = "The standard deviation; for laplace and log-laplace, the scale b.",
            minimum = "0",
            exclusiveMinimum = true)
        @Nullable Double sd,
    @Schema(description = "In place of type: any negative log density, as a formula of value.")
        @Nullable String expression) {

  /** Every field left out. */
  public static final PriorSpec EMPTY = RecordFields.empty(PriorSpec.class);
}
