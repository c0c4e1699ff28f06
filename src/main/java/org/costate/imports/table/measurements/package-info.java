/** Turns a table's columns into the measurements and experiments of a request. */
@Internal
@NullMarked
package org.costate.imports.table.measurements;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
