/** Tables as people save them, translated into the measurements of a request. */
@NullMarked
package org.costate.imports.table;

import org.jspecify.annotations.NullMarked;
