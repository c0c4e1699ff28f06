package org.costate.model;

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
 */
public record Setup(
    Equations equations,
    Map<String, Quantity> parameters,
    Map<String, Quantity> initial,
    Quantity t0,
    boolean relativeClock,
    Map<String, Piecewise> inputs,
    List<Event> events,
    @Nullable Setup equilibration) {}
