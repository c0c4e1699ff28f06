/** The request's records, their checks, and their translation into a problem. */
@NullMarked
package org.costate.request;

import org.jspecify.annotations.NullMarked;
