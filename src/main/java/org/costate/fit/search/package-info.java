/** One start from its guess to its outcome, and the strategies that look beyond one descent. */
@Internal
@NullMarked
package org.costate.fit.search;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
