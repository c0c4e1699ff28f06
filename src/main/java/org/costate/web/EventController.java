package org.costate.web;

import static org.costate.web.security.ApiKeyFilter.OWNER;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.costate.job.Jobs;
import org.costate.request.Limits;
import org.costate.web.errors.ApiException;
import org.costate.web.streams.JobEventSender;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.http.MediaType;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Opens event streams. Each has a thread of its own, so none holds a request thread or another. */
@RestController
@Tag(name = "Jobs")
final class EventController implements ApplicationListener<ContextClosedEvent> {
  private static final Logger LOG = LoggerFactory.getLogger(EventController.class);

  private final Jobs jobs;
  private final int limit;
  private final Semaphore slots;
  private final ExecutorService threads;

  /** Keeps hundreds of streams from taking the cores and connections that polls and fits need. */
  private final Semaphore turns =
      new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 4), true);

  EventController(Jobs jobs, Limits limits) {
    this.jobs = jobs;
    limit = limits.openStreams();
    slots = new Semaphore(limit);
    CustomizableThreadFactory factory = new CustomizableThreadFactory("event-stream-");
    factory.setDaemon(true);
    threads = Executors.newCachedThreadPool(factory);
  }

  @GetMapping("/jobs/{id}/events")
  @Operation(summary = "Follow a job as server-sent events")
  @ApiResponse(
      responseCode = "200",
      description = "A `snapshot` event for each stored step, then one `end` that holds the job.",
      content =
          @Content(
              mediaType = MediaType.TEXT_EVENT_STREAM_VALUE,
              schema = @Schema(type = "string")))
  void followJob(
      @RequestAttribute(OWNER) String owner,
      @PathVariable String id,
      @Parameter(description = "Only steps after this one.") @RequestParam(defaultValue = "-1")
          long after,
      @Parameter(description = "The last step received. It takes the place of `after`.")
          @RequestHeader(name = "Last-Event-ID", required = false)
          @Nullable Long lastEventId,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    jobs.find(owner, id);
    if (!slots.tryAcquire()) {
      throw new ApiException(
          429,
          "The service is at its limit of %d open streams (costate.limits.open-streams)."
                  .formatted(limit)
              + " Poll the job with ?wait=, or try again.");
    }
    boolean handedOver = false;
    try {
      response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE);
      // Tells nginx to pass each event on at once.
      response.setHeader("X-Accel-Buffering", "no");
      response.flushBuffer();
      if (!request.getMethod().equals("HEAD")) {
        long from = lastEventId == null ? after : lastEventId;
        JobEventSender stream =
            new JobEventSender(jobs, turns, owner, id, from, response.getOutputStream());
        handedOver = start(stream, request.startAsync());
      }
    } finally {
      if (!handedOver) {
        slots.release();
      }
    }
  }

  private boolean start(JobEventSender stream, AsyncContext exchange) {
    exchange.setTimeout(0);
    try {
      threads.execute(() -> serve(stream, exchange));
      return true;
    } catch (RejectedExecutionException shuttingDown) {
      exchange.complete();
      return false;
    }
  }

  private void serve(JobEventSender stream, AsyncContext exchange) {
    try {
      stream.run();
    } catch (IOException | InterruptedException e) {
      LOG.debug("A stream ended early: its listener left, or the service is stopping.", e);
    } catch (RuntimeException e) {
      LOG.warn("A stream failed.", e);
    } finally {
      slots.release();
      try {
        exchange.complete();
      } catch (IllegalStateException e) {
        LOG.debug("The container had closed the stream already.", e);
      }
    }
  }

  /** Ends the streams first, or a graceful shutdown would wait for them. Listeners reconnect. */
  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    threads.shutdownNow();
  }
}
