package org.costate.job;

import io.swagger.v3.oas.annotations.media.Schema;

/** Why a job failed, as an RFC 9457 problem document. */
@Schema(description = "Why the job failed, as an RFC 9457 problem document.")
public record JobError(
    @Schema(description = "The kind of failure, as a URI.") String type,
    @Schema(description = "The kind of failure, in words.") String title,
    @Schema(description = "422 if the request is at fault, 500 if the service is.") int status,
    @Schema(description = "What happened, and what to do.") String detail) {}
