/** Equations as a compiled system, solved across its switches and events. */
@NullMarked
package org.costate.model;

import org.jspecify.annotations.NullMarked;
