package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Noisy readings of the model at true values, to try a method on. */
@Schema(
    name = "Synthetic",
    description = "Noisy readings of the model at true values, to try a method on.")
public record SyntheticSpec(
    @Schema(
            description =
                "A curve with fresh noise at every reading (continuous), or one reading in "
                    + "each cell at an uncertain time (discrete).",
            allowableValues = {"continuous", "discrete"})
        @Nullable String type,
    @Schema(description = "The states or observables to read.") List<String> names,
    @Schema(description = "The true parameters. One that is left out counts at its value or guess.")
        Map<String, Double> parameters,
    @Schema(
            description =
                "The true initial values. One that is left out counts at its value or " + "guess.")
        Map<String, Double> initial,
    @Schema(description = "The true initial time.") @Nullable Double t0,
    @Schema(
            description = "The standard deviation of the noise on a reading, 0 by default.",
            minimum = "0")
        @Nullable Double noise,
    @Schema(description = "The first measurement time, 0 by default.") @Nullable Double from,
    @Schema(description = "The last measurement time, 1 by default.") @Nullable Double to,
    @Schema(description = "The number of equal cells.", minimum = "1") @Nullable Integer cells,
    @Schema(
            description =
                "For discrete readings: the standard deviation of a reading's time about "
                    + "the centre of its cell.",
            minimum = "0")
        @Nullable Double timeSd) {

  /** Every field left out. */
  public static final SyntheticSpec EMPTY = Records.empty(SyntheticSpec.class);
}
