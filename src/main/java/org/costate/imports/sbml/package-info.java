/** Translates SBML Levels 2 and 3, with submodels, into a request. */
@NullMarked
package org.costate.imports.sbml;

import org.jspecify.annotations.NullMarked;
