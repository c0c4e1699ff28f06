/** Equations as a compiled system with its switches and events; the catalogue. */
@NullMarked
package org.costate.model;

import org.jspecify.annotations.NullMarked;
