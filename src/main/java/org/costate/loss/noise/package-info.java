/** Where the noise level of each measured value comes from. */
@Internal
@NullMarked
package org.costate.loss.noise;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
