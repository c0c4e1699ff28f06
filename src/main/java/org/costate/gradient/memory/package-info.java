/** What an experiment keeps from one solve to the next: directions, error floors and steps. */
@Internal
@NullMarked
package org.costate.gradient.memory;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
