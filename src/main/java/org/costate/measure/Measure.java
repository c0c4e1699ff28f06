package org.costate.measure;

import java.util.List;

/** How much each moment counts in the loss: point masses plus a density. It is not normalised. */
public record Measure(Atoms atoms, List<DensityPiece> density) {}
