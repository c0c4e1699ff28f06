/** Tables of doses and samples in NONMEM's layout, read into experiments. */
@Internal
@NullMarked
package org.costate.imports.table.records;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
