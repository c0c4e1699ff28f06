/** The probability that a reading lies within a range, under each likelihood. */
@Internal
@NullMarked
package org.costate.loss.ranges;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
