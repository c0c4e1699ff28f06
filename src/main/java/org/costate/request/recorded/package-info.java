/** What limits, kinds and {@code fitNoise} ask of the loss and the rows. */
@Internal
@NullMarked
package org.costate.request.recorded;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
