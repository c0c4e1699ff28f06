/** Below every layer: the mark of an internal package, and what concerns the JVM itself. */
@Internal
@NullMarked
package org.costate.internal;

import org.jspecify.annotations.NullMarked;
