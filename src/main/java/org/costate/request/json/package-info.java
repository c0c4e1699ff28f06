/** Reads and writes the request's records as JSON. */
@Internal
@NullMarked
package org.costate.request.json;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
