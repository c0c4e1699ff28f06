/** Information, identifiability, intervals, profiles and bands. */
@Internal
@NullMarked
package org.costate.fit.uncertainty;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
