/** Residuals on the scale of their noise, and the statistics that test them. */
@Internal
@NullMarked
package org.costate.fit.residuals;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
