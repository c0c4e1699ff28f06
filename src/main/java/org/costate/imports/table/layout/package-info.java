/** Finds the header, the units and the rows of data among the titles and notes of a grid. */
@Internal
@NullMarked
package org.costate.imports.table.layout;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
