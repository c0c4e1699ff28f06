package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** The pointwise error, summed over the names measured at a time. */
@Schema(
    name = "Loss",
    description = "The pointwise error, summed over the names measured at a time.")
public record LossSpec(
    @Schema(
            description =
                "The squared error (the default), a robust one (huber), or a full negative "
                    + "log density.",
            allowableValues = {
              "squared",
              "huber",
              "gaussian",
              "lognormal",
              "laplace",
              "log-laplace",
              "poisson",
              "negative-binomial"
            })
        @Nullable String type,
    @Schema(
            description =
                "The noise level, 1 by default: a number, a formula, or an object of those "
                    + "by measured name.")
        @Nullable PerName sd,
    @Schema(
            description =
                "For huber: the residual, in units of sd, past which the error grows "
                    + "linearly. 1.345 by default.")
        @Nullable PerName delta,
    @Schema(description = "For negative-binomial: r in the variance mean + mean^2/r.")
        @Nullable PerName dispersion,
    @Schema(
            description =
                "In place of type: any formula of time, states and parameters, with "
                    + "data(NAME) for the measured value.")
        @Nullable String expression,
    @Schema(
            description =
                "A loss of its own for each of these measured names. What it leaves out "
                    + "comes from this one.")
        Map<String, LossSpec> byName,
    @Schema(
            description =
                "Whether each measured name's sd is multiplied by a fitted factor, which result.noise gives. For negative-binomial, the dispersion is fitted instead.")
        @Nullable Boolean fitNoise) {

  /** Every field left out. */
  public static final LossSpec EMPTY = RecordFields.empty(LossSpec.class);

  /** A loss that does not say whether its noise is fitted. */
  public LossSpec(
      @Nullable String type,
      @Nullable PerName sd,
      @Nullable PerName delta,
      @Nullable PerName dispersion,
      @Nullable String expression,
      Map<String, LossSpec> byName) {
    this(type, sd, delta, dispersion, expression, byName, null);
  }

  public LossSpec withType(@Nullable String value) {
    return RecordFields.with(this, "type", value);
  }

  public LossSpec withSd(@Nullable PerName value) {
    return RecordFields.with(this, "sd", value);
  }

  public LossSpec withDelta(@Nullable PerName value) {
    return RecordFields.with(this, "delta", value);
  }

  public LossSpec withDispersion(@Nullable PerName value) {
    return RecordFields.with(this, "dispersion", value);
  }

  public LossSpec withExpression(@Nullable String value) {
    return RecordFields.with(this, "expression", value);
  }

  public LossSpec withByName(Map<String, LossSpec> value) {
    return RecordFields.with(this, "byName", value);
  }

  public LossSpec withFitNoise(@Nullable Boolean value) {
    return RecordFields.with(this, "fitNoise", value);
  }
}
