package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Noisy readings of the model at true values, to try a method on. */
@Schema(
    name = "Synthetic",
    description = "Noisy readings of the model at true values, to try a method on.")
public record SyntheticSpec(
    @Schema(
            description =
                "The true values of the unknowns. One that is left out counts at its guess.")
        @Nullable TruthSpec truth,
    @Schema(description = "The states or observables to read. The first state by default.")
        List<String> names,
    @Schema(
            description =
                "A curve with fresh noise at every step (continuous, the default), or one "
                    + "reading in each cell at an uncertain time (discrete).",
            allowableValues = {"continuous", "discrete"})
        @Nullable String readings,
    @Schema(description = "The first measurement time, 0 by default.") @Nullable Double from,
    @Schema(description = "The last measurement time, 1 by default.") @Nullable Double to,
    @Schema(
            description =
                "The number of equal cells: by default 100 for continuous readings and 20 "
                    + "for discrete ones.",
            minimum = "1")
        @Nullable Integer cells,
    @Schema(
            description = "The standard deviation of the noise on a reading, 0 by default.",
            minimum = "0")
        @Nullable Double noise,
    @Schema(
            description =
                "For discrete readings: the standard deviation of a reading's time, a sixth"
                    + " of a cell by default.",
            minimum = "0")
        @Nullable Double timeSd,
    @Schema(description = "The seed of the readings, 1 by default. It is apart from the job's.")
        @Nullable Long seed) {

  /** Every field left out. */
  public static final SyntheticSpec EMPTY = RecordFields.empty(SyntheticSpec.class);
}
