/** Translates a zipped PEtab problem into a request, and a job's results into PEtab tables. */
@NullMarked
package org.costate.imports.petab;

import org.jspecify.annotations.NullMarked;
