/** The mark of a package that is left out of the promise of compatibility. */
@Internal
@NullMarked
package org.costate.internal;

import org.jspecify.annotations.NullMarked;
