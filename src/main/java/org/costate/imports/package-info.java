/** Tables, SBML and PEtab, each translated into a request. */
@NullMarked
package org.costate.imports;

import org.jspecify.annotations.NullMarked;
