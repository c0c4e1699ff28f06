/** Answers every failure with an RFC 9457 problem document. */
@Internal
@NullMarked
package org.costate.web.errors;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
