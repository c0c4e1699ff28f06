package org.costate.job.worker;

import org.costate.job.JobError;

/** The errors with which a job can fail. */
final class JobErrors {
  private JobErrors() {}

  static JobError fitFailed(String detail) {
    return new JobError("urn:costate:fit-failed", "The fit failed", 422, detail);
  }

  static JobError workerKilled(int attempts, String cause) {
    return new JobError(
        "urn:costate:worker-killed",
        "The job kept killing its worker",
        500,
        "The job killed its worker on each of %d tries. The last time, %s."
                .formatted(attempts, cause)
            + " Fit a smaller problem, or give the service more memory.");
  }

  static JobError internal() {
    return new JobError(
        "urn:costate:internal-error",
        "Internal error",
        500,
        "A fault in the service ended the job. Its log has the cause under this job's id.");
  }
}
