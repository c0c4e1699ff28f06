/** Names the part of a measure, a loss or the data that is at fault. */
@Internal
@NullMarked
package org.costate.measure.fault;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
