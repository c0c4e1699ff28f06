package org.costate.web;

import static org.costate.web.security.ApiKeyFilter.OWNER;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import org.costate.fit.ConfidenceBand;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Trajectory;
import org.costate.fit.TrajectoryGrid;
import org.costate.job.Job;
import org.costate.job.Jobs;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.web.body.CsvResponses;
import org.costate.web.body.HeapEstimate;
import org.costate.web.body.PendingResponse;
import org.costate.web.body.ResponseFormat;
import org.costate.web.errors.ApiException;
import org.costate.web.errors.ParameterChecks;
import org.costate.web.io.ApiJson;
import org.costate.web.limits.CallLimiter;
import org.costate.web.plot.FitPlot;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** What can be read from a job: its request, its estimates and its curves. */
@RestController
@RequestMapping("/jobs/{id}")
@Tag(name = "Results")
final class ResultController {
  private static final String JSON = MediaType.APPLICATION_JSON_VALUE;

  private final Jobs jobs;
  private final CallLimiter limiter;
  private final Limits limits;

  ResultController(Jobs jobs, CallLimiter limiter, Limits limits) {
    this.jobs = jobs;
    this.limiter = limiter;
    this.limits = limits;
  }

  @GetMapping(path = "/request", produces = JSON)
  @Operation(summary = "Read the request of a job")
  @ApiResponse(
      responseCode = "200",
      description = "The request with its seed, and with its tables read into columns.",
      content = @Content(schema = @Schema(implementation = Request.class)))
  ResponseEntity<Resource> getRequest(
      @RequestAttribute(OWNER) String owner, @PathVariable String id) {
    return limiter.check(
        HeapEstimate.ofText(jobs.storedBytes(owner, id)),
        () -> PendingResponse.json(jobs.request(owner, id)).buffered());
  }

  @GetMapping("/result")
  @Operation(summary = "Read the result of a job")
  @ApiResponse(
      responseCode = "200",
      description =
          "The result. As CSV: each unknown and derived quantity, with its standard error and interval.",
      content = {
        @Content(mediaType = JSON, schema = @Schema(implementation = FitResult.class)),
        @Content(mediaType = PendingResponse.CSV, schema = @Schema(type = "string"))
      })
  ResponseEntity<Resource> getResult(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest http) {
    ResponseFormat form = ResponseFormat.of(format, http);
    JsonNode result = requireResult(jobs.find(owner, id));
    return (form == ResponseFormat.CSV
            ? CsvResponses.ofEstimates(result)
            : PendingResponse.json(result))
        .buffered();
  }

  @GetMapping("/trajectory")
  @Operation(summary = "Read the fitted curves, or the latest ones while the job runs")
  @ApiResponse(
      responseCode = "200",
      description = "The curves with their band, and in JSON the measurements.",
      content = {
        @Content(mediaType = JSON, schema = @Schema(implementation = Trajectory.class)),
        @Content(mediaType = PendingResponse.CSV, schema = @Schema(type = "string"))
      })
  ResponseEntity<Resource> getTrajectory(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @RequestParam(required = false) @Nullable Long step,
      @RequestParam(required = false) @Nullable Double from,
      @RequestParam(required = false) @Nullable Double to,
      @RequestParam(required = false) @Nullable Integer points,
      @RequestParam(required = false) double @Nullable [] times,
      @RequestParam(defaultValue = "true") boolean band,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest http) {
    ResponseFormat form = ResponseFormat.of(format, http);
    View view = new View(step, TrajectorySolver.grid(from, to, points, times), band);
    return limiter.compute(
        HeapEstimate.ofText(jobs.storedBytes(owner, id)),
        watchdog -> {
          Trajectory curves = curves(owner, jobs.find(owner, id), view, watchdog);
          return form == ResponseFormat.CSV
              ? CsvResponses.of(curves)
              : PendingResponse.json(curves);
        });
  }

  @GetMapping("/plot.svg")
  @Operation(summary = "Draw the fit over the data")
  @ApiResponse(
      responseCode = "200",
      description = "One panel for each experiment.",
      content = @Content(mediaType = PendingResponse.SVG, schema = @Schema(type = "string")))
  ResponseEntity<Resource> getPlot(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @RequestParam(required = false) @Nullable Long step,
      @RequestParam(required = false) @Nullable Double from,
      @RequestParam(required = false) @Nullable Double to,
      @RequestParam(defaultValue = "true") boolean band) {
    View view = new View(step, TrajectorySolver.grid(from, to, null, null), band);
    return limiter.compute(
        HeapEstimate.ofText(jobs.storedBytes(owner, id)),
        watchdog -> {
          Job job = jobs.find(owner, id);
          String title = job.name() == null ? "Fit" : job.name();
          String svg = FitPlot.svg(title, notes(job, step), curves(owner, job, view, watchdog));
          return PendingResponse.text(PendingResponse.SVG, null, svg);
        });
  }

  /** Which curves of a job are wanted. */
  private record View(@Nullable Long step, TrajectoryGrid grid, boolean band) {
    View {
      ParameterChecks.requireAtLeast("step", step == null ? 0 : step.doubleValue(), 0);
    }
  }

  private Trajectory curves(String owner, Job job, View view, Runnable watchdog) {
    Problem problem = jobs.problem(owner, job.id());
    double[] point = jobs.unknownsAt(owner, job.id(), view.step());
    Trajectory curves = TrajectorySolver.at(problem, point, view.grid(), limits, watchdog);
    boolean hasErrors = job.result() != null && requireResult(job).has("standardErrors");
    return view.band() && view.step() == null && hasErrors
        ? ConfidenceBand.around(curves, problem, point, watchdog)
        : curves;
  }

  private static List<String> notes(Job job, @Nullable Long step) {
    if (step != null || job.result() == null) {
      return List.of(step == null ? "Not a finished fit" : "At step " + step);
    }
    JsonNode result = requireResult(job);
    List<String> notes = new ArrayList<>();
    if (!result.path("converged").asBoolean()) {
      notes.add("Not converged: " + result.path("stopReason").asString());
    }
    notes.addAll(
        FitPlot.notes(
            CsvResponses.dotted(result.path("estimates")),
            CsvResponses.dotted(result.path("standardErrors"))));
    return notes;
  }

  static JsonNode requireResult(Job job) {
    String result = job.result();
    if (result == null) {
      throw new ApiException(
          409,
          job.status().isFinal()
              ? "The job ended without a result. GET /jobs/" + job.id() + " says why."
              : "The job has not ended. Wait with GET /jobs/" + job.id() + "?wait=60.");
    }
    return ApiJson.MAPPER.readTree(result);
  }
}
