/**
 * Gets commits onto the disk, keeps the embedded database's file small, and outlasts a full disk.
 */
@Internal
@NullMarked
package org.costate.job.disk;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
