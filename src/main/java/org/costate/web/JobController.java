package org.costate.web;

import static org.costate.web.security.ApiKeyFilter.OWNER;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.costate.job.Job;
import org.costate.job.JobPage;
import org.costate.job.JobStatus;
import org.costate.job.Jobs;
import org.costate.job.SnapshotPage;
import org.costate.web.body.RequestBodyReader;
import org.costate.web.body.Upload;
import org.costate.web.errors.ApiException;
import org.costate.web.errors.ParameterChecks;
import org.costate.web.limits.CallLimiter;
import org.costate.web.limits.LongPollLimiter;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that submit, list, poll, cancel and delete jobs. */
@RestController
@RequestMapping(path = "/jobs", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Jobs")
final class JobController {
  /** Bounds the size of one answer. The routes' descriptions state this number. */
  private static final int LARGEST_PAGE = 1000;

  private static final String WAIT = "Seconds to hold the answer back while the job has not ended.";

  private final Jobs jobs;
  private final RequestBodyReader bodyReader;
  private final CallLimiter limiter;
  private final LongPollLimiter longPolls;

  JobController(
      Jobs jobs, RequestBodyReader bodyReader, CallLimiter limiter, LongPollLimiter longPolls) {
    this.jobs = jobs;
    this.bodyReader = bodyReader;
    this.limiter = limiter;
    this.longPolls = longPolls;
  }

  @PostMapping
  @Operation(summary = "Check a request, store it and queue the fit")
  @ApiResponse(responseCode = "200", description = "The job, which ended within the wait.")
  @ApiResponse(responseCode = "202", description = "The job, stored. Location holds its address.")
  CompletableFuture<ResponseEntity<Job>> submitJob(
      @RequestAttribute(OWNER) String owner,
      @Parameter(description = WAIT, example = "10") @RequestParam(required = false)
          @Nullable Double wait,
      @Parameter(description = "A repeat gives the first job, or 409 if the request differs.")
          @RequestHeader(name = "Idempotency-Key", required = false)
          @Nullable String idempotencyKey,
      HttpServletRequest http) {
    Duration timeout = longPolls.timeout(wait);
    Job accepted;
    try (Upload upload = bodyReader.receiveRequest(http)) {
      accepted =
          limiter.check(
              upload.heapNeeded(),
              () ->
                  bodyReader.useRequestIn(
                      upload,
                      read -> jobs.submit(owner, idempotencyKey, read.request(), read.warnings())));
    }
    URI location = URI.create(http.getContextPath() + "/jobs/" + accepted.id());
    return latest(owner, accepted, timeout)
        .thenApply(
            job ->
                ResponseEntity.status(wait != null && job.status().isFinal() ? 200 : 202)
                    .location(location)
                    .body(job));
  }

  /** Waits for the job. If the wait fails, the caller still learns that its job was stored. */
  private CompletableFuture<Job> latest(String owner, Job accepted, Duration timeout) {
    CompletableFuture<Job> known = CompletableFuture.completedFuture(accepted);
    return timeout.isZero()
        ? known
        : known
            .thenCompose(job -> longPolls.await(owner, job.id(), timeout))
            .exceptionally(failure -> accepted);
  }

  @GetMapping
  @Operation(summary = "List jobs, newest first")
  @ApiResponse(responseCode = "200", description = "One page of jobs, without their results.")
  JobPage listJobs(
      @RequestAttribute(OWNER) String owner,
      @Parameter(
              description = "Only jobs that are queued, running, succeeded, failed or cancelled.")
          @RequestParam(required = false)
          @Nullable String status,
      @Parameter(description = "The page, from 0.") @RequestParam(defaultValue = "0") int page,
      @Parameter(description = "Jobs on a page; more than 1000 counts as 1000.")
          @RequestParam(defaultValue = "50")
          int size) {
    ParameterChecks.requireAtLeast("page", page, 0);
    ParameterChecks.requireAtLeast("size", size, 1);
    return jobs.list(
        owner, status == null ? null : statusOf(status), page, Math.min(size, LARGEST_PAGE));
  }

  @GetMapping("/{id}")
  @Operation(summary = "Poll a job")
  @ApiResponse(responseCode = "200", description = "The job, whether or not it has ended.")
  CompletableFuture<Job> getJob(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @Parameter(description = WAIT) @RequestParam(required = false) @Nullable Double wait) {
    Duration timeout = longPolls.timeout(wait);
    return timeout.isZero()
        ? CompletableFuture.completedFuture(jobs.find(owner, id))
        : longPolls.await(owner, id, timeout);
  }

  @GetMapping("/{id}/snapshots")
  @Operation(summary = "Read a job's stored progress")
  @ApiResponse(responseCode = "200", description = "One page of snapshots, by step.")
  SnapshotPage listSnapshots(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @Parameter(description = "Only steps after this one.") @RequestParam(defaultValue = "-1")
          long after,
      @Parameter(description = "The most snapshots to give; more than 1000 counts as 1000.")
          @RequestParam(defaultValue = "1000")
          int limit) {
    ParameterChecks.requireAtLeast("limit", limit, 1);
    return jobs.snapshots(owner, id, after, Math.min(limit, LARGEST_PAGE));
  }

  @PostMapping("/{id}/cancel")
  @Operation(summary = "Stop a job and keep its best point")
  @ApiResponse(responseCode = "200", description = "The job. One that had ended is unchanged.")
  Job cancelJob(@RequestAttribute(OWNER) String owner, @PathVariable String id) {
    return jobs.cancel(owner, id);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(summary = "Remove a job, stopping it if it runs")
  @ApiResponse(responseCode = "204", description = "The job is gone.")
  void deleteJob(@RequestAttribute(OWNER) String owner, @PathVariable String id) {
    jobs.delete(owner, id);
  }

  private static JobStatus statusOf(String status) {
    try {
      return JobStatus.parse(status);
    } catch (IllegalArgumentException e) {
      throw ApiException.ofParameter(
          "status", "must be queued, running, succeeded, failed or cancelled.");
    }
  }
}
