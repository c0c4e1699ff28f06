/** Splits text files and XLSX workbooks into a grid of cells. */
@Internal
@NullMarked
package org.costate.imports.table.file;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
