/** The values of a solution for output, and the times at which to take them. */
@Internal
@NullMarked
package org.costate.fit.curves;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
