package org.costate.web;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.costate.fit.Evaluation;
import org.costate.fit.Problem;
import org.costate.fit.Simulation;
import org.costate.fit.Trajectory;
import org.costate.fit.TrajectoryGrid;
import org.costate.imports.table.Tables;
import org.costate.request.Limits;
import org.costate.request.Translation;
import org.costate.request.Translator;
import org.costate.web.body.CsvResponses;
import org.costate.web.body.PendingResponse;
import org.costate.web.body.RequestBodyReader;
import org.costate.web.body.ResponseFormat;
import org.costate.web.body.Upload;
import org.costate.web.limits.CallLimiter;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A request evaluated once, at its guesses, while the caller waits. */
@RestController
@Tag(name = "Solving")
final class SolveController {
  private static final String JSON = MediaType.APPLICATION_JSON_VALUE;

  private final RequestBodyReader bodyReader;
  private final CallLimiter limiter;
  private final Limits limits;
  private final Counter gradients;

  SolveController(
      RequestBodyReader bodyReader, CallLimiter limiter, Limits limits, MeterRegistry meters) {
    this.bodyReader = bodyReader;
    this.limiter = limiter;
    this.limits = limits;
    this.gradients = meters.counter("costate.gradients");
  }

  @PostMapping(path = "/gradient", produces = JSON)
  @Operation(summary = "Evaluate the loss and its gradient at the guesses")
  @ApiResponse(
      responseCode = "200",
      description = "The loss and its gradient.",
      content = @Content(schema = @Schema(implementation = Evaluation.class)))
  ResponseEntity<Resource> gradient(
      @RequestParam(defaultValue = "false") boolean trace, HttpServletRequest http) {
    return solve(
        http,
        (read, watchdog) -> {
          Problem problem = Translator.gradient(read.request(), limits).problem();
          Evaluation at = Evaluation.of(problem, trace, watchdog);
          gradients.increment();
          return PendingResponse.json(
              new Evaluation(
                  at.loss(),
                  at.gradient(),
                  at.negLogLikelihood(),
                  warningsOf(read, problem),
                  at.adjoint()));
        });
  }

  @PostMapping("/simulate")
  @Operation(summary = "Solve a model at given times")
  @ApiResponse(
      responseCode = "200",
      description = "Every state, definition and observable at each time.",
      content = {
        @Content(mediaType = JSON, schema = @Schema(implementation = Simulation.class)),
        @Content(mediaType = PendingResponse.CSV, schema = @Schema(type = "string"))
      })
  ResponseEntity<Resource> simulate(
      @RequestParam(required = false) @Nullable String format, HttpServletRequest http) {
    ResponseFormat form = ResponseFormat.of(format, http);
    return solve(
        http,
        (read, watchdog) -> {
          Translation asked = Translator.simulation(read.request(), limits);
          Problem problem = asked.problem();
          Simulation run =
              TrajectorySolver.withErrorStatus(
                  422,
                  () -> Simulation.of(problem, asked.times(), limits.outputValues(), watchdog));
          return form == ResponseFormat.CSV
              ? CsvResponses.of(run)
              : PendingResponse.json(
                  new Simulation(
                      run.times(), run.values(), run.experiments(), warningsOf(read, problem)));
        });
  }

  @PostMapping("/trajectory")
  @Operation(summary = "Preview the curves at the guesses, beside the data")
  @ApiResponse(
      responseCode = "200",
      description = "The curves and the measurements, as a job's trajectory has them.",
      content = {
        @Content(mediaType = JSON, schema = @Schema(implementation = Trajectory.class)),
        @Content(mediaType = PendingResponse.CSV, schema = @Schema(type = "string"))
      })
  ResponseEntity<Resource> previewTrajectory(
      @RequestParam(required = false) @Nullable Double from,
      @RequestParam(required = false) @Nullable Double to,
      @RequestParam(required = false) @Nullable Integer points,
      @RequestParam(required = false) double @Nullable [] times,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest http) {
    ResponseFormat form = ResponseFormat.of(format, http);
    TrajectoryGrid grid = TrajectorySolver.grid(from, to, points, times);
    return solve(
        http,
        (read, watchdog) -> {
          Problem problem = Translator.gradient(read.request(), limits).problem();
          Trajectory curves =
              TrajectorySolver.at(problem, problem.guesses(), grid, limits, watchdog);
          return form == ResponseFormat.CSV
              ? CsvResponses.of(curves)
              : PendingResponse.json(curves);
        });
  }

  private ResponseEntity<Resource> solve(
      HttpServletRequest http, BiFunction<Tables.Expanded, Runnable, PendingResponse> work) {
    try (Upload upload = bodyReader.receiveRequest(http)) {
      return limiter.compute(
          upload.heapNeeded(),
          watchdog -> bodyReader.useRequestIn(upload, read -> work.apply(read, watchdog)));
    }
  }

  private static List<String> warningsOf(Tables.Expanded read, Problem problem) {
    return Stream.concat(read.warnings().stream(), problem.warnings().stream()).toList();
  }
}
