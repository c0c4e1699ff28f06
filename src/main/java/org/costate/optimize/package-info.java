/** Minimises a function within bounds. Knows nothing of differential equations. */
@NullMarked
package org.costate.optimize;

import org.jspecify.annotations.NullMarked;
