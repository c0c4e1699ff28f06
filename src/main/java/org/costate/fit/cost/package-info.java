/** A problem as a function to minimise: coordinates, priors, tolerances and limits. */
@Internal
@NullMarked
package org.costate.fit.cost;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
