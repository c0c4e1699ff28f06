package org.costate.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything that fixes one solution, given the unknowns.
 *
 * @param parameters every parameter that a formula names
 * @param initial every state's value at t0; after an equilibration, only the states that do not
 *     take their steady value
 * @param relativeClock whether measurement times are offsets from t0, and not model times
 * @param inputs recorded drivers, as functions of the model time
 * @param equilibration a run of the same equations whose steady state starts this one. A triggered
 *     event that both runs hold carries the truth of its condition over.
 * @param beforeEvents whether a sample at the time of an event, or of a step in an input, sees what
 *     was before it. Null acts as false, but says that nobody has chosen a side.
 * @param dosing the doses; an equilibration has none
 */
public record Setup(
    Equations equations,
    Map<String, Quantity> parameters,
    Map<String, Quantity> initial,
    Quantity t0,
    boolean relativeClock,
    Map<String, Piecewise> inputs,
    List<Event> events,
    @Nullable Setup equilibration,
    @Nullable Boolean beforeEvents,
    Dosing dosing) {

  /** A setup without doses. */
  public Setup(
      Equations equations,
      Map<String, Quantity> parameters,
      Map<String, Quantity> initial,
      Quantity t0,
      boolean relativeClock,
      Map<String, Piecewise> inputs,
      List<Event> events,
      @Nullable Setup equilibration,
      @Nullable Boolean beforeEvents) {
    this(
        equations,
        parameters,
        initial,
        t0,
        relativeClock,
        inputs,
        events,
        equilibration,
        beforeEvents,
        Dosing.NONE);
  }

  /** A setup that does not say on which side of an event a sample lies. */
  public Setup(
      Equations equations,
      Map<String, Quantity> parameters,
      Map<String, Quantity> initial,
      Quantity t0,
      boolean relativeClock,
      Map<String, Piecewise> inputs,
      List<Event> events,
      @Nullable Setup equilibration) {
    this(equations, parameters, initial, t0, relativeClock, inputs, events, equilibration, null);
  }

  public Setup withBeforeEvents(@Nullable Boolean value) {
    return new Setup(
        equations,
        parameters,
        initial,
        t0,
        relativeClock,
        inputs,
        events,
        equilibration,
        value,
        dosing);
  }

  /** This setup with further parameters. Its equilibration does not get them. */
  public Setup withMoreParameters(Map<String, Quantity> more) {
    if (more.isEmpty()) {
      return this;
    }
    Map<String, Quantity> all = new LinkedHashMap<>(parameters);
    all.putAll(more);
    return new Setup(
        equations,
        all,
        initial,
        t0,
        relativeClock,
        inputs,
        events,
        equilibration,
        beforeEvents,
        dosing);
  }

  public Setup withDosing(Dosing value) {
    return new Setup(
        equations,
        parameters,
        initial,
        t0,
        relativeClock,
        inputs,
        events,
        equilibration,
        beforeEvents,
        value);
  }

  /** Whether a sample at an event's time sees the state before it. */
  public boolean samplesBeforeEvents() {
    return Boolean.TRUE.equals(beforeEvents);
  }

  /** Whether anything happens whose side {@link #beforeEvents} decides. */
  public boolean hasEventsOrSteps() {
    return !events.isEmpty()
        || !dosing.entries().isEmpty()
        || inputs.values().stream().anyMatch(Setup::isStaircase);
  }

  /** Only the interpolation {@code previous} jumps, and none of its pieces has a slope. */
  private static boolean isStaircase(Piecewise input) {
    double[] coefficients = input.coefficients();
    boolean changes = false;
    for (int c = 0; c < coefficients.length; c++) {
      if (c % 4 > 0 && coefficients[c] != 0) {
        return false;
      }
      changes |= c % 4 == 0 && coefficients[c] != coefficients[0];
    }
    return changes;
  }
}
