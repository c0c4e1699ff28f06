package org.costate.web.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.costate.job.Job;
import org.costate.job.JobRefusal;
import org.costate.job.Jobs;
import org.costate.job.Snapshot;
import org.costate.job.SnapshotPage;
import org.costate.web.errors.ProblemAdvice;
import org.costate.web.io.ApiJson;
import org.costate.web.io.SpillBuffer;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter.DataWithMediaType;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Sends one listener its events. They are read from storage at the listener's own pace, so nothing
 * queues up for a slow one, and a worker only signals that something has changed.
 */
final class JobEventSender {
  /** An idle stream writes this often, because only a write reveals that its listener has gone. */
  private static final long HEARTBEAT_MILLIS = 1000;

  /** The least time between two reads, so that a quick descent comes in batches. */
  private static final long PAUSE_MILLIS = 20;

  /** Nearly every job has fewer snapshots than this, so a replay is one read. */
  private static final int PAGE = 500;

  /** What a stream has yet to send or to wait for. */
  private enum Next {
    PAGE,
    CHANGE,
    NOTHING
  }

  private final Jobs jobs;
  private final Semaphore readPermits;
  private final String owner;
  private final String id;
  private final SseEmitter emitter;
  private final Semaphore changes = new Semaphore(1);
  private long lastStep;
  private volatile boolean stopped;

  /** A read holds one of {@code readPermits}, which all streams share. A send holds none. */
  JobEventSender(
      Jobs jobs, Semaphore readPermits, String owner, String id, long after, SseEmitter emitter) {
    this.jobs = jobs;
    this.readPermits = readPermits;
    this.owner = owner;
    this.id = id;
    this.lastStep = after;
    this.emitter = emitter;
  }

  /** Sends events until the job has ended or is deleted, or the stream is stopped. */
  void run() throws IOException, InterruptedException {
    Jobs.Watch watch = jobs.watch(id, changes::release);
    try {
      while (!stopped) {
        if (!changes.tryAcquire(HEARTBEAT_MILLIS, TimeUnit.MILLISECONDS)) {
          heartbeat();
        } else if (stopped || catchUpOrRetry()) {
          return;
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    } finally {
      watch.close();
    }
  }

  /** Ends the stream after the page in hand. An interrupt could strike inside the database. */
  void stop() {
    stopped = true;
    changes.release();
  }

  void complete() {
    emitter.complete();
  }

  /** As {@link #catchUp}, but a deleted job ends the stream, and an outage only delays it. */
  private boolean catchUpOrRetry() throws IOException, InterruptedException {
    try {
      return catchUp();
    } catch (JobRefusal deleted) {
      return true;
    } catch (RuntimeException failure) {
      if (!ProblemAdvice.isOutage(failure)) {
        throw failure;
      }
      heartbeat();
      Thread.sleep(HEARTBEAT_MILLIS);
      changes.release();
      return false;
    }
  }

  /** Sends what is new, and returns whether the stream is over. */
  private boolean catchUp() throws IOException, InterruptedException {
    Next next;
    do {
      try (SpillBuffer events = new SpillBuffer()) {
        readPermits.acquire();
        try {
          next = stopped ? Next.NOTHING : readPage(events);
        } finally {
          readPermits.release();
        }
        if (events.size() == 0) {
          heartbeat();
        } else {
          send(
              Set.of(
                  new DataWithMediaType(
                      new InputStreamResource(events.open()), MediaType.APPLICATION_OCTET_STREAM)));
        }
      }
    } while (next == Next.PAGE && !stopped);
    return next == Next.NOTHING;
  }

  private Next readPage(SpillBuffer events) throws IOException {
    changes.drainPermits();
    // The status is read first, because a final one means that the last snapshots are stored.
    Job job = jobs.find(owner, id);
    SnapshotPage page = jobs.snapshots(owner, id, lastStep, PAGE);
    for (Snapshot snapshot : page.items()) {
      write("id: " + snapshot.step() + "\nevent: snapshot\n", snapshot, events);
      lastStep = snapshot.step();
    }
    if (page.next() != null) {
      return Next.PAGE;
    }
    if (!job.status().isFinal()) {
      return Next.CHANGE;
    }
    write("event: end\n", job, events);
    return Next.NOTHING;
  }

  /**
   * Adds an event to a page. The emitter's own builder would keep the page on the heap while a slow
   * client reads it, flush several times for each event, and leave out the space after {@code id:}
   * and {@code event:}. Compact JSON has no line break, so a user's text cannot begin a field.
   */
  private static void write(String fields, Object data, SpillBuffer events) throws IOException {
    String event = fields + "data: " + ApiJson.MAPPER.writeValueAsString(data) + "\n\n";
    events.write(event.getBytes(UTF_8));
  }

  private void heartbeat() throws IOException {
    send(SseEmitter.event().comment("").build());
  }

  private void send(Set<DataWithMediaType> data) throws IOException {
    try {
      emitter.send(data);
    } catch (IllegalStateException completed) {
      // An emitter throws this when the container has noticed first that the listener left.
      throw new IOException("The stream is closed.", completed);
    }
  }
}
