package org.costate.web.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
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

/**
 * One listener's events. They are read from storage at the listener's own pace, so a slow one
 * queues nothing, and a worker's only part is to say that something changed.
 */
public final class JobEventSender {
  /** A write is the only way to notice a listener that has gone. */
  private static final long HEARTBEAT_MILLIS = 1000;

  /** The least time between two reads, so that a quick descent comes in batches. */
  private static final long PAUSE_MILLIS = 20;

  private static final int PAGE = 500;
  private static final byte[] HEARTBEAT = ":\n\n".getBytes(UTF_8);

  /** What a stream has yet to send or to wait for. */
  private enum Next {
    PAGE,
    CHANGE,
    NOTHING
  }

  private final Jobs jobs;
  private final Semaphore turns;
  private final String owner;
  private final String id;
  private final OutputStream out;
  private final Semaphore changes = new Semaphore(1);
  private long lastStep;

  /** Reading takes one of {@code turns}, which all streams share. Sending does not. */
  public JobEventSender(
      Jobs jobs, Semaphore turns, String owner, String id, long after, OutputStream out) {
    this.jobs = jobs;
    this.turns = turns;
    this.owner = owner;
    this.id = id;
    this.lastStep = after;
    this.out = out;
  }

  /** Sends events until the job has ended or is deleted. */
  public void run() throws IOException, InterruptedException {
    Jobs.Watch watch = jobs.watch(id, changes::release);
    try {
      while (true) {
        if (!changes.tryAcquire(HEARTBEAT_MILLIS, TimeUnit.MILLISECONDS)) {
          heartbeat();
        } else if (catchUpOrRetry()) {
          return;
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    } finally {
      watch.close();
    }
  }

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

  /** Sends what is new, and tells whether that was all. */
  private boolean catchUp() throws IOException, InterruptedException {
    Next next;
    do {
      try (SpillBuffer events = new SpillBuffer()) {
        turns.acquire();
        try {
          next = readPage(events);
        } finally {
          turns.release();
        }
        if (events.size() == 0) {
          events.write(HEARTBEAT);
        }
        events.open().transferTo(out);
        out.flush();
      }
    } while (next == Next.PAGE);
    return next == Next.NOTHING;
  }

  private Next readPage(SpillBuffer events) throws IOException {
    changes.drainPermits();
    // The status comes first: if it is final, the last snapshots are stored already.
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

  /** Compact JSON has no line break, so users' text cannot begin a field of its own. */
  private static void write(String fields, Object data, SpillBuffer events) throws IOException {
    String event = fields + "data: " + ApiJson.MAPPER.writeValueAsString(data) + "\n\n";
    events.write(event.getBytes(UTF_8));
  }

  private void heartbeat() throws IOException {
    out.write(HEARTBEAT);
    out.flush();
  }
}
