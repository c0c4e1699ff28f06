package org.costate.job;

import io.swagger.v3.oas.annotations.media.Schema;

/** Why a job failed, as an RFC 9457 problem document. */
@Schema(description = "Why the job failed, as an RFC 9457 problem document.")
public record JobError(
    @Schema(description = "The kind of failure, as a URI.") String type,
    @Schema(description = "The kind of failure, in words.") String title,
    @Schema(description = "422 if the request is at fault, 500 if the service is.") int status,
    @Schema(description = "What happened, and what to do.") String detail) {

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
