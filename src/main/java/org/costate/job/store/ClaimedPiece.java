package org.costate.job.store;

/**
 * What a lane does next.
 *
 * @param job the job as it stood at the claim, no longer attached to the database
 */
public record ClaimedPiece(JobEntity job, JobPiece piece) {}
