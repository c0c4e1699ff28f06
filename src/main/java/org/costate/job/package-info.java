/** Storage, queue and workers. */
@NullMarked
package org.costate.job;

import org.jspecify.annotations.NullMarked;
