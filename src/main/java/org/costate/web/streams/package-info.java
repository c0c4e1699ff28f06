/** Sends a job's progress to its listeners as server-sent events. */
@Internal
@NullMarked
package org.costate.web.streams;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
