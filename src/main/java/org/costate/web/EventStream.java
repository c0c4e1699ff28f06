package org.costate.web;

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

/**
 * One listener's events. They are read from storage at the listener's own pace, so a slow one
 * queues nothing, and a worker's only part is to say that something changed.
 */
final class EventStream {
  /** A write is the only way to notice a listener that has gone. */
  private static final long HEARTBEAT_MILLIS = 1000;

  /** The least time between two reads, so that many listeners cannot crowd the workers out. */
  private static final long PAUSE_MILLIS = 20;

  private static final int PAGE = 200;

  private final Jobs jobs;
  private final String owner;
  private final String id;
  private final OutputStream out;
  private final Semaphore changes = new Semaphore(1);
  private long lastStep;

  EventStream(Jobs jobs, String owner, String id, long after, OutputStream out) {
    this.jobs = jobs;
    this.owner = owner;
    this.id = id;
    this.lastStep = after;
    this.out = out;
  }

  /** Sends events until the job has ended or is deleted. */
  void run() throws IOException, InterruptedException {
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
    changes.drainPermits();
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
  private boolean catchUp() throws IOException {
    // The status comes first: if it is final, the last snapshots are stored already.
    Job job = jobs.find(owner, id);
    long before = lastStep;
    SnapshotPage page;
    do {
      page = jobs.snapshots(owner, id, lastStep, PAGE);
      for (Snapshot snapshot : page.items()) {
        send("id: " + snapshot.step() + "\nevent: snapshot\n", snapshot);
        lastStep = snapshot.step();
      }
    } while (page.next() != null);
    if (job.status().isFinal()) {
      send("event: end\n", job);
    } else if (lastStep == before) {
      heartbeat();
    }
    out.flush();
    return job.status().isFinal();
  }

  /** Compact JSON has no line break, so users' text cannot begin a field of its own. */
  private void send(String fields, Object data) throws IOException {
    out.write((fields + "data: " + Json.MAPPER.writeValueAsString(data) + "\n\n").getBytes(UTF_8));
  }

  private void heartbeat() throws IOException {
    out.write(":\n\n".getBytes(UTF_8));
    out.flush();
  }
}
