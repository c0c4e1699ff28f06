/** Measurements and the pointwise error h. */
@NullMarked
package org.costate.loss;

import org.jspecify.annotations.NullMarked;
