/** The parts of {@link org.costate.bench.BestFit}. */
@NullMarked
package org.costate.bench.bestfit;

import org.jspecify.annotations.NullMarked;
