/** Plane rotations, triangular solves, and least squares with own and shared variables. */
@Internal
@NullMarked
package org.costate.linalg;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
