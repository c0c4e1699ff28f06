package org.costate.web;

import static org.costate.web.security.ApiKeyFilter.OWNER;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.costate.fit.Problem;
import org.costate.fit.curves.CurveEvaluator;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Readings;
import org.costate.job.Jobs;
import org.costate.request.Limits;
import org.costate.web.body.HeapEstimate;
import org.costate.web.body.PendingResponse;
import org.costate.web.body.ResidualTable;
import org.costate.web.errors.ApiException;
import org.costate.web.limits.CallLimiter;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RestController;

/** Every reading of a job beside its fitted value. */
@RestController
@Tag(name = "Results")
final class ResidualController {
  /** The time, the reading, the model and the residual. */
  private static final int NUMBERS_IN_A_ROW = 4;

  private final Jobs jobs;
  private final CallLimiter limiter;
  private final Limits limits;

  ResidualController(Jobs jobs, CallLimiter limiter, Limits limits) {
    this.jobs = jobs;
    this.limiter = limiter;
    this.limits = limits;
  }

  @GetMapping("/jobs/{id}/residuals.csv")
  @Operation(summary = "Read each measurement beside its fitted value")
  @ApiResponse(
      responseCode = "200",
      description = "One row for each reading, with its interval, or its range if it is censored.",
      content = @Content(mediaType = PendingResponse.CSV, schema = @Schema(type = "string")))
  ResponseEntity<Resource> getResiduals(
      @RequestAttribute(OWNER) String owner, @PathVariable String id) {
    return limiter.compute(
        HeapEstimate.ofText(jobs.storedBytes(owner, id)),
        watchdog -> {
          ResultController.requireResult(jobs.find(owner, id));
          Problem problem = jobs.problem(owner, id);
          requireRoom(problem);
          double[] point = jobs.unknownsAt(owner, id, null);
          List<ReadingSeries> readings =
              Readings.of(problem, point, CurveEvaluator.objectiveFor(problem, point, watchdog));
          return ResidualTable.of(problem, readings);
        });
  }

  private void requireRoom(Problem problem) {
    long rows =
        problem.experiments().stream()
            .flatMap(experiment -> experiment.target().series().stream())
            .mapToLong(series -> series.rows().length)
            .sum();
    if (rows * NUMBERS_IN_A_ROW > limits.outputValues()) {
      throw new ApiException(
          422,
          "The %d readings would pass the limit of %d numbers (costate.limits.output-values). The result lists an even sample of the residuals."
              .formatted(rows, limits.outputValues()));
    }
  }
}
