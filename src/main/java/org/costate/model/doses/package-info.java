/** Doses as a solve meets them, and the steady state of a regimen. */
@Internal
@NullMarked
package org.costate.model.doses;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
