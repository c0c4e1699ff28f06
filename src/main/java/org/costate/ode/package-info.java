/** Steppers, step control, dense output and linear solves. Knows nothing of fitting. */
@NullMarked
package org.costate.ode;

import org.jspecify.annotations.NullMarked;
