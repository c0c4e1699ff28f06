/** Bounds how many calls compute or wait at once, and the time and heap that they take. */
@Internal
@NullMarked
package org.costate.web.limits;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
