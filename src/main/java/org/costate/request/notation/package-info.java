/** The keys of a model's equations as people write them: derivatives, initial values, reactions. */
@Internal
@NullMarked
package org.costate.request.notation;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
