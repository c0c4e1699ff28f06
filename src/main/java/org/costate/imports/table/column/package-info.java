/** Decides what each column of a table is for, and reads it as numbers, times or labels. */
@Internal
@NullMarked
package org.costate.imports.table.column;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
