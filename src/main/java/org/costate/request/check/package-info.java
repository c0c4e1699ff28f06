/** Collects a request's faults within its limits, and holds each field to its schema. */
@Internal
@NullMarked
package org.costate.request.check;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
