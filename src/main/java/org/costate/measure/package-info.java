/** The measure σ over time: atoms and densities. */
@NullMarked
package org.costate.measure;

import org.jspecify.annotations.NullMarked;
