package org.costate.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** A jump in the state, at given times or when a condition turns true. */
@Schema(
    name = "Event",
    description = "A jump in the state, at given times or when a condition turns true.")
public record EventSpec(
    @Schema(description = "A label for the reader.") @Nullable String name,
    @FormulaField
        @Schema(
            description =
                "A model time or a list of them, each a number or a formula of parameters.")
        List<String> at,
    @FormulaField
        @Schema(
            description =
                "With at: repeat after this interval, a number or a formula of parameters.")
        @Nullable String every,
    @Schema(
            description =
                "With every: the number of firings in all. By default they go on to the " + "end.",
            minimum = "1")
        @Nullable Integer count,
    @Schema(description = "With every: no firing comes after this time.") @Nullable Double until,
    @Schema(description = "A condition. The event fires each time it turns true.")
        @Nullable String when,
    @Schema(description = "With when: fire if the condition already holds at t0. False by default.")
        @Nullable Boolean fireAtStart,
    @Schema(
            description =
                "With when: the formulas see the state from before every event of that "
                    + "moment. False by default.")
        @Nullable Boolean valuesAtTrigger,
    @Schema(
            description =
                "With when: fire even if an earlier event of that moment made the condition"
                    + " false again. True by default.")
        @Nullable Boolean persistent,
    @FormulaField
        @Schema(
            description =
                "Each state to set, and its new value as a formula of the state before the "
                    + "event.")
        Map<String, String> set) {

  /** Every field left out. */
  public static final EventSpec EMPTY = RecordFields.empty(EventSpec.class);

  public EventSpec withName(@Nullable String value) {
    return RecordFields.with(this, "name", value);
  }

  public EventSpec withAt(List<String> value) {
    return RecordFields.with(this, "at", value);
  }

  public EventSpec withEvery(@Nullable String value) {
    return RecordFields.with(this, "every", value);
  }

  public EventSpec withCount(@Nullable Integer value) {
    return RecordFields.with(this, "count", value);
  }

  public EventSpec withUntil(@Nullable Double value) {
    return RecordFields.with(this, "until", value);
  }

  public EventSpec withWhen(@Nullable String value) {
    return RecordFields.with(this, "when", value);
  }

  public EventSpec withFireAtStart(@Nullable Boolean value) {
    return RecordFields.with(this, "fireAtStart", value);
  }

  public EventSpec withValuesAtTrigger(@Nullable Boolean value) {
    return RecordFields.with(this, "valuesAtTrigger", value);
  }

  public EventSpec withPersistent(@Nullable Boolean value) {
    return RecordFields.with(this, "persistent", value);
  }

  public EventSpec withSet(Map<String, String> value) {
    return RecordFields.with(this, "set", value);
  }
}
