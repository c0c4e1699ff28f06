/** The kind of noise that a loss stands for, and where each measured value's level comes from. */
@Internal
@NullMarked
package org.costate.loss.noise;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
