/** The rows of jobs and of their queue, their stored formats, and the transactions on them. */
@Internal
@NullMarked
package org.costate.job.store;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
