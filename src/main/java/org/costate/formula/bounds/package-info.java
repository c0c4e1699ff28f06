/** Finds the stretches of time in which formulas hide no pulse or edge from a numerical rule. */
@Internal
@NullMarked
package org.costate.formula.bounds;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
