/** Doubts about a result: one small class for each. */
@Internal
@NullMarked
package org.costate.fit.diagnosis;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
