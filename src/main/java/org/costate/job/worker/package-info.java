/** Runs queued jobs on this node, pauses slow ones, and takes over those of dead nodes. */
@Internal
@NullMarked
package org.costate.job.worker;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
