package org.costate.job;

/**
 * What a lane does next.
 *
 * @param job the job as it stood at the claim, no longer attached to the database
 */
record Claim(JobRow job, Piece piece) {}
