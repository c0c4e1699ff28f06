package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** A bolus or an infusion, given once, repeatedly or at steady state. */
@Schema(
    name = "Dose",
    description = "A bolus or an infusion, given once, repeatedly or at steady state.")
public record DoseSpec(
    @Schema(description = "The state that the dose is added to.") @Nullable String into,
    @FormulaField
        @Schema(description = "The amount of each dose, a number or a formula of parameters.")
        @Nullable String amount,
    @FormulaField
        @Schema(
            description =
                "A model time or a list of them, each a number or a formula of parameters.")
        List<String> at,
    @FormulaField
        @Schema(description = "Repeat after this interval, a number or a formula of parameters.")
        @Nullable String every,
    @Schema(
            description =
                "With every: the number of doses from at on. By default they go on to the end.",
            minimum = "1")
        @Nullable Integer count,
    @FormulaField @Schema(description = "For an infusion: how long it lasts. 0 makes a bolus.")
        @Nullable String duration,
    @FormulaField
        @Schema(description = "For an infusion: the amount per unit of time. 0 makes a bolus.")
        @Nullable String rate,
    @Schema(
            description =
                "Whether the regimen has run at its interval for ever before at. With a rate and no amount, a constant infusion that ends at at.")
        @Nullable Boolean steady,
    @Schema(
            description =
                "Which field of model.dosing makes this an infusion. By default the one that is there, if any.",
            allowableValues = {"duration", "rate", "none"})
        @Nullable String modelled,
    @Schema(
            description =
                "Whether every state first returns to its initial value, and earlier doses end. It may stand with at alone.")
        @Nullable Boolean reset,
    @Schema(
            description =
                "With steady: add this regimen's own steady state to the present state, as NONMEM's SS = 2 does.")
        @Nullable Boolean superpose,
    @Schema(
            description =
                "Whether samples at the time at were drawn before or after this dose, whatever beforeEvents says.",
            allowableValues = {"before", "after"})
        @Nullable String sampled,
    @Schema(
            description =
                "The value, for this dose, of each input that its formulas or model.dosing read.")
        Map<String, Double> covariates) {

  /** Every field left out. */
  public static final DoseSpec EMPTY = RecordFields.empty(DoseSpec.class);

  /** What the model does to every dose into one state. */
  @Schema(
      name = "Dosing",
      description =
          "What the model does to every dose into one state. Each is a number or a formula of parameters and covariates.")
  public record Rule(
      @FormulaField @Schema(description = "How long after its time a dose starts. 0 by default.")
          @Nullable String lag,
      @FormulaField
          @Schema(
              description = "The share of a dose that arrives: its bioavailability. 1 by default.")
          @Nullable String fraction,
      @FormulaField
          @Schema(
              description =
                  "The duration of a dose that gives neither a duration nor a rate, or has RATE = -2.")
          @Nullable String duration,
      @FormulaField
          @Schema(
              description =
                  "The rate of a dose that gives neither a duration nor a rate, or has RATE = -1.")
          @Nullable String rate) {

    /** Every field left out. */
    public static final Rule EMPTY = RecordFields.empty(Rule.class);

    /** The text of each formula that is given. */
    public List<String> formulas() {
      return Stream.of(lag, fraction, duration, rate).flatMap(Stream::ofNullable).toList();
    }
  }

  /** How to read a table of doses and samples in NONMEM's layout. */
  @Schema(
      name = "Records",
      description = "How to read a table of doses and samples in NONMEM's layout.")
  public record Records(
      @Schema(description = "The states in the order of CMT. By default that of the equations.")
          List<String> compartments,
      @Schema(
              description =
                  "The name that DV measures, or names by DVID: an object, or a list from DVID 1 on.")
          @Nullable Object measured,
      @Schema(
              description =
                  "Which row's covariates hold between two rows: the next, as in NONMEM and by default, or the previous.",
              allowableValues = {"next", "previous"})
          @Nullable String interpolation) {

    /** Every field left out. */
    public static final Records EMPTY = RecordFields.empty(Records.class);
  }

  /** The text of each formula that is given. */
  public List<String> formulas() {
    return Stream.concat(
            at.stream(), Stream.of(amount, every, duration, rate).flatMap(Stream::ofNullable))
        .toList();
  }

  public DoseSpec withAt(List<String> value) {
    return RecordFields.with(this, "at", value);
  }
}
