/** Lists, copies and builds the request's records by their declared fields. */
@Internal
@NullMarked
package org.costate.request.fields;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
