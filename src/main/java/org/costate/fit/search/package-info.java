/**
 * One start from its guess to its outcome. An {@code EscapeStrategy} leaves a minimum that fits
 * poorly, and a {@code RivalStrategy} looks for others as good, whatever the residuals.
 */
@Internal
@NullMarked
package org.costate.fit.search;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
