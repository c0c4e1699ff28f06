/** Submits, reads, awaits and cancels jobs, through {@link org.costate.job.Jobs}. */
@NullMarked
package org.costate.job;

import org.jspecify.annotations.NullMarked;
