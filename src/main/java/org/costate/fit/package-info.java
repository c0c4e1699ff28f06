/** A problem, its strategy, its progress, its result and its uncertainty. */
@NullMarked
package org.costate.fit;

import org.jspecify.annotations.NullMarked;
