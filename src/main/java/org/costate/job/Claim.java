package org.costate.job;

import org.jspecify.annotations.Nullable;

/**
 * What a lane does next.
 *
 * @param job the job as it stood at the claim, no longer attached to the database
 * @param piece null when the job was halted and only its conclusion is left
 */
record Claim(JobRow job, @Nullable Piece piece) {}
