package org.costate.job;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One stored step of a job. */
@Schema(description = "One stored step. With several starts, the best point up to that step.")
public record Snapshot(
    @Schema(description = "0 is the guess. Steps count on over all starts.") long step,
    @Schema(description = "The loss under the full measure.") @Nullable Double loss,
    @Schema(description = "The length of its gradient.") @Nullable Double gradientNorm,
    @Schema(description = "The unknowns, nested as in the request.") Map<String, Object> estimates,
    @Schema(description = "With several starts, the one that found this point.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable Integer start,
    @Schema(description = "The method or search that found this point.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable String phase) {}
