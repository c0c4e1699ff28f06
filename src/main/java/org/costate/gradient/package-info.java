/** The loss and its gradient, by the adjoint or by forward sensitivities. */
@NullMarked
package org.costate.gradient;

import org.jspecify.annotations.NullMarked;
