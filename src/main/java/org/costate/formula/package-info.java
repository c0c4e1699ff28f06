/** Parses, simplifies and differentiates formulas, and compiles them to bytecode. */
@NullMarked
package org.costate.formula;

import org.jspecify.annotations.NullMarked;
