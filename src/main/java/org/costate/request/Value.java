package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A parameter, an initial value or the initial time, as a request gives it. */
@Schema(
    description = "A known number, a formula of parameters, or an unknown to fit.",
    oneOf = {Double.class, String.class, Value.Unknown.class})
public sealed interface Value {

  static Value of(double number) {
    return new Known(number);
  }

  static Value of(String formula) {
    return new Expression(formula);
  }

  /** A JSON number. */
  record Known(double value) implements Value {}

  /** A JSON string: a formula of parameters. */
  record Expression(String formula) implements Value {}

  /** A JSON object. */
  @Schema(name = "Unknown", description = "A value to fit. The bounds are the search space.")
  record Unknown(
      @Schema(description = "Where to start. It may be left out when both bounds are given.")
          @Nullable Double guess,
      @Schema(description = "The lower bound.") @Nullable Double min,
      @Schema(description = "The upper bound.") @Nullable Double max,
      @Schema(
              description = "The scale on which to search. The other fields stay linear.",
              allowableValues = {"linear", "log", "log10"})
          @Nullable String scale,
      @Schema(description = "What is believed before the data.") @Nullable PriorSpec prior)
      implements Value {}
}
