package org.costate.job;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.costate.fit.FitResult;
import org.jspecify.annotations.Nullable;

/**
 * A job as its owner sees it.
 *
 * @param result JSON, as the release that finished the job wrote it
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "A fit that the service has accepted.")
public record Job(
    @Schema(description = "The job's address under /jobs.") String id,
    @Schema(description = "The request's name.") @Nullable String name,
    @Schema(description = "The last three are final.") JobStatus status,
    @Schema(description = "What to know before trusting the result.") List<String> warnings,
    @Schema(description = "The request's seed, or the one drawn for it.") long seed,
    @Schema(description = "When the job was accepted.") Instant createdAt,
    @Schema(description = "When a worker first took it.") @Nullable Instant startedAt,
    @Schema(description = "When its status became final.") @Nullable Instant finishedAt,
    JobProgress progress,
    @JsonRawValue
        @Schema(
            implementation = FitResult.class,
            description = "The answer of a succeeded or cancelled job. Lists leave it out.")
        @Nullable String result,
    @Nullable JobError error) {}
