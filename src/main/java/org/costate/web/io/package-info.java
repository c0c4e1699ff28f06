/** The JSON mapper and the disk-backed buffer that every part of the web layer shares. */
@Internal
@NullMarked
package org.costate.web.io;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
