/** Reads the files of an uploaded zip, for the SBML and PEtab importers. */
@Internal
@NullMarked
package org.costate.imports.archive;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
