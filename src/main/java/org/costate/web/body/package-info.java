/** Reads the bodies of requests and writes those of responses. */
@Internal
@NullMarked
package org.costate.web.body;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
