/** The change and the mean of a curve over intervals, with their derivatives. */
@Internal
@NullMarked
package org.costate.gradient.intervals;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
