/** Functions of the estimates, such as an area or a peak, with their errors. */
@Internal
@NullMarked
package org.costate.fit.derived;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
