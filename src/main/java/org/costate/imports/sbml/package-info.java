/** Translates SBML Levels 2 and 3 core into a request. */
@NullMarked
package org.costate.imports.sbml;

import org.jspecify.annotations.NullMarked;
