package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** How much each moment counts in the loss. */
@Schema(name = "Measure", description = "How much each moment counts in the loss.")
public record MeasureSpec(
    @Schema(
            description =
                "Points at the rows (the default), a density, rows at uncertain times, or a"
                    + " mixture of those.",
            allowableValues = {"points", "continuous", "uncertain", "mixture"})
        @Nullable String type,
    @Schema(description = "Divide the loss by the total mass of the measure. True by default.")
        @Nullable Boolean normalize,
    @FormulaField
        @Schema(description = "For continuous: a formula of the measurement time, 1 by default.")
        @Nullable String density,
    @Schema(description = "For continuous: where the density starts. The first row by default.")
        @Nullable Double from,
    @Schema(description = "For continuous: where the density ends. The last row by default.")
        @Nullable Double to,
    @Schema(
            description = "For continuous: how to read between the rows. Linear by default.",
            allowableValues = {"linear", "previous", "spline"})
        @Nullable String interpolation,
    @Schema(
            description = "For uncertain: the standard deviation of each row's time.",
            minimum = "0",
            exclusiveMinimum = true)
        @Nullable Double timeSd,
    @Schema(
            description =
                "For uncertain: integrate the true time out of the likelihood. False by "
                    + "default.")
        @Nullable Boolean marginal,
    @Schema(description = "For mixture: the measures to mix.") List<MeasureSpec> parts,
    @Schema(
            description = "For a part of a mixture: its share of the parts' weights, 1 by default.",
            minimum = "0")
        @Nullable Double weight,
    @Schema(description = "Multiply the measure by a normal bump, drawn afresh at each step.")
        @Nullable RandomSpec random) {

  /** Every field left out. */
  public static final MeasureSpec EMPTY = RecordFields.empty(MeasureSpec.class);

  public MeasureSpec withType(@Nullable String value) {
    return RecordFields.with(this, "type", value);
  }

  public MeasureSpec withNormalize(@Nullable Boolean value) {
    return RecordFields.with(this, "normalize", value);
  }
}
