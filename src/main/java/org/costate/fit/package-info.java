/**
 * A problem, its result, and the entry points between them. The work is done in the sub-packages.
 */
@NullMarked
package org.costate.fit;

import org.jspecify.annotations.NullMarked;
