/** Recorded inputs that act after a lag. */
@Internal
@NullMarked
package org.costate.model.inputs;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
