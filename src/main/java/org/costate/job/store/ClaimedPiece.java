package org.costate.job.store;

/**
 * The piece of a job that a task is to run next.
 *
 * @param job the job as it stood at the claim, no longer attached to the database
 */
public record ClaimedPiece(JobEntity job, JobPiece piece) {}
