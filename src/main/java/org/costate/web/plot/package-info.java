/** Charts as SVG text, in plain Java. */
@NullMarked
package org.costate.web.plot;

import org.jspecify.annotations.NullMarked;
