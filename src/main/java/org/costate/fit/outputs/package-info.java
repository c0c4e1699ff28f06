/** Scale factors, offsets and noise levels, which one solve is enough to fit. */
@Internal
@NullMarked
package org.costate.fit.outputs;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
