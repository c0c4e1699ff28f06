package org.costate.loss;

import java.util.List;
import org.costate.measure.Measure;

/**
 * One experiment's share of the loss, ∫ h dσ. Compiled code is found by the identity of a term, so
 * experiments and successive draws should share their {@link ErrorTerm} instances.
 */
public record Observations(List<ErrorTerm> terms, Measurements measurements, Measure measure) {}
