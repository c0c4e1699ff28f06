/** Checks the meaning of a request and turns it into a problem. */
@Internal
@NullMarked
package org.costate.request.translate;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
