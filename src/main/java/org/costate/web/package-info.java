/** Controllers, event stream, errors and security. */
@NullMarked
package org.costate.web;

import org.jspecify.annotations.NullMarked;
