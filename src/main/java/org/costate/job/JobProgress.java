package org.costate.job;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** How far a job has come. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "How far the job has come.")
public record JobProgress(
    @Schema(description = "The latest step, counted over all starts.") long step,
    @Schema(description = "The loss at that step; with several starts, the lowest so far.")
        @Nullable Double loss,
    @Schema(description = "What is running: a method, a search, profiles or uncertainty.")
        @Nullable String phase,
    @Schema(description = "An estimate from 0 to 1 for a progress bar. It never falls.")
        double fraction,
    @Schema(description = "The starts.") Count starts,
    @Schema(description = "The profiles, if any were asked for.") @Nullable Count profiles) {

  /** So many of so many. */
  @Schema(description = "So many of so many.")
  public record Count(
      @Schema(description = "How many have ended.") int done,
      @Schema(description = "How many there are.") int total) {}
}
