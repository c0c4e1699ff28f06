/** The faults, warnings and size limits that every stage of reading a table reports to. */
@Internal
@NullMarked
package org.costate.imports.table.report;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
