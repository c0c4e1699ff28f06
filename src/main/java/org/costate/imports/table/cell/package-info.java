/** Parses one cell as a gap, a number, a date, a clock time or a unit of time. */
@Internal
@NullMarked
package org.costate.imports.table.cell;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
