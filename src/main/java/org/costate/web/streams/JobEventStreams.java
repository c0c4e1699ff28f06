package org.costate.web.streams;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.costate.job.Jobs;
import org.costate.request.Limits;
import org.costate.web.errors.ApiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.http.MediaType;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Opens event streams, up to a limit. {@link SseEmitter#send} blocks while a client is slow, so
 * each stream has a thread of its own, and holds up neither a request thread nor another stream.
 */
@Component
public final class JobEventStreams
    implements AsyncHandlerInterceptor, WebMvcConfigurer, ApplicationListener<ContextClosedEvent> {
  private static final Logger LOG = LoggerFactory.getLogger(JobEventStreams.class);

  /** The request attribute that holds a stream's sender until its thread starts. */
  private static final String SENDER = JobEventSender.class.getName();

  /** A stream lasts as long as its job. */
  private static final long NO_TIMEOUT = 0;

  /** Hundreds of streams must leave most cores and database connections to polls and fits. */
  private static final int CONCURRENT_READS =
      Math.max(1, Runtime.getRuntime().availableProcessors() / 4);

  private final Jobs jobs;
  private final int limit;
  private final Semaphore places;
  private final Semaphore readPermits = new Semaphore(CONCURRENT_READS, true);
  private final ExecutorService threads;
  private final Set<JobEventSender> senders = ConcurrentHashMap.newKeySet();

  JobEventStreams(Jobs jobs, Limits limits) {
    this.jobs = jobs;
    limit = limits.openStreams();
    places = new Semaphore(limit);
    CustomizableThreadFactory factory = new CustomizableThreadFactory("event-stream-");
    factory.setDaemon(true);
    threads = Executors.newCachedThreadPool(factory);
  }

  /**
   * Sends the headers of a stream of the job's events after a step.
   *
   * @return the emitter for the controller to return, or null for a HEAD request
   */
  public @Nullable SseEmitter open(
      String owner, String id, long after, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    // This throws for a job that the owner does not have, while a 404 can still be sent.
    jobs.find(owner, id);
    if (!places.tryAcquire()) {
      throw new ApiException(
          429,
          "The service is at its limit of %d open streams (costate.limits.open-streams)."
                  .formatted(limit)
              + " Poll the job with ?wait=, or try again.");
    }
    try {
      response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE);
      // This header tells nginx to pass each event on at once.
      response.setHeader("X-Accel-Buffering", "no");
      // An emitter would hold the headers back until its first event.
      response.flushBuffer();
      if (request.getMethod().equals("HEAD")) {
        return null;
      }
      var emitter = new SseEmitter(NO_TIMEOUT);
      request.setAttribute(
          SENDER, new JobEventSender(jobs, readPermits, owner, id, after, emitter));
      return emitter;
    } finally {
      if (request.getAttribute(SENDER) == null) {
        places.release();
      }
    }
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(this);
  }

  /**
   * Starts the stream's thread, now that Spring has connected the emitter to the response. An
   * earlier send would not block but queue on the heap, without bound.
   */
  @Override
  public void afterConcurrentHandlingStarted(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    if (request.getAttribute(SENDER) instanceof JobEventSender sender) {
      request.removeAttribute(SENDER);
      senders.add(sender);
      try {
        threads.execute(() -> serve(sender));
      } catch (RejectedExecutionException shuttingDown) {
        close(sender);
      }
    }
  }

  /** Frees the place of a stream whose request failed before its thread could start. */
  @Override
  public void afterCompletion(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable Exception failure) {
    if (request.getAttribute(SENDER) != null) {
      request.removeAttribute(SENDER);
      places.release();
    }
  }

  /** Ends the streams first, or a graceful shutdown would wait for them. Listeners reconnect. */
  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    threads.shutdown();
    senders.forEach(JobEventSender::stop);
  }

  private void serve(JobEventSender sender) {
    try {
      sender.run();
    } catch (IOException | InterruptedException e) {
      LOG.debug("A stream ended early: its listener left.", e);
    } catch (RuntimeException e) {
      LOG.warn("A stream failed.", e);
    } finally {
      close(sender);
    }
  }

  private void close(JobEventSender sender) {
    senders.remove(sender);
    places.release();
    try {
      sender.complete();
    } catch (IllegalStateException e) {
      LOG.debug("The container had closed the stream already.", e);
    }
  }
}
