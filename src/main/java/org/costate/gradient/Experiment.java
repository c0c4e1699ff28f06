package org.costate.gradient;

import org.costate.loss.Observations;
import org.costate.model.Setup;

/** One solution and what was measured of it. The name is empty when it is the only one. */
public record Experiment(String name, Setup setup, Observations observations) {}
