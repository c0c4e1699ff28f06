package org.costate.job.worker;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.costate.job.store.TaskData;

/**
 * Shares a node's cores and heap among executions, so that long jobs do not starve short ones.
 *
 * <p>An execution begins in a quick slot, of which there is one for each worker. If it outlasts a
 * time slice it moves to a slow slot, which frees the quick one for the next task in the queue.
 * Slow executions take turns, as many at a time as there are workers.
 *
 * <p>When the slow slots are full, the execution is evicted: its task goes back to the queue. It
 * returns to a trial slot, which has a time limit that grows with each eviction, so that a job of
 * seconds does not wait for jobs of hours.
 */
final class WorkerSlots {
  /** Most fits end within one slice, and a job that waits for a few slices still feels prompt. */
  private static final Duration SLICE = Duration.ofMillis(250);

  /**
   * A slice is measured in processor time, because on an overloaded machine every execution is late
   * and evicting them would only add work. This much elapsed time ends it in any case.
   */
  private static final Duration LONGEST_SLICE = SLICE.multipliedBy(4);

  /** Each slow execution holds a thread and its state, and slows the others, so they are few. */
  static final int SLOW_SLOTS_PER_WORKER = 4;

  /**
   * The time limits of the trial slots, for a task that has been evicted once, twice and three
   * times. They grow eightfold, so that the work lost to earlier trials is a small part of the
   * whole.
   */
  private static final List<Duration> TRIALS =
      List.of(Duration.ofSeconds(4), Duration.ofSeconds(32), Duration.ofSeconds(256));

  /** The heap that an execution needs for each byte of its request. */
  private static final int HEAP_PER_REQUEST_BYTE = 5;

  /** An execution that needs less heap is not counted, so ordinary jobs never wait for memory. */
  private static final long SMALL_BYTES = 4 << 20;

  private final int workers;
  private final int attempts;
  private final long heapBudget;
  private final IntConsumer threads;
  private final List<WorkerSlot> quick = new ArrayList<>();
  private final List<WorkerSlot> slow = new ArrayList<>();
  private long turnedAt = System.nanoTime();

  /** Tells {@code threads} how many executions may be on the node, whenever that changes. */
  WorkerSlots(int workers, int attempts, long heapBudget, IntConsumer threads) {
    this.workers = workers;
    this.attempts = attempts;
    this.heapBudget = heapBudget;
    this.threads = threads;
  }

  /** A slot for the calling thread, if the node has room for the task. */
  synchronized Optional<WorkerSlot> take(TaskData taskData) {
    long bytes = taskData.requestBytes() * HEAP_PER_REQUEST_BYTE;
    long used = all().mapToLong(WorkerSlot::bytes).sum();
    boolean noMemory = bytes > SMALL_BYTES && used > 0 && used + bytes > heapBudget;
    // A task that only adds a core to a running job is of no use unless a core is idle.
    boolean noCore = taskData.helper() && quick.size() + slow.size() >= workers;
    int trial = isSlowFull() ? taskData.evictions() : 0;
    boolean noTrial =
        trial > TRIALS.size() || (trial > 0 && all().anyMatch(other -> other.trial == trial));
    if (noMemory || noCore || noTrial) {
      return Optional.empty();
    }
    var slot = new WorkerSlot(bytes > SMALL_BYTES ? bytes : 0);
    slot.trial = trial;
    if (taskData.evictions() == 0) {
      quick.add(slot);
    } else {
      slow.add(0, slot);
      arrange();
    }
    return Optional.of(slot);
  }

  synchronized void vacate(WorkerSlot slot) {
    quick.remove(slot);
    if (slow.remove(slot)) {
      arrange();
    }
  }

  /**
   * Whether a piece whose workers have died this many times may run now. A crash kills every piece
   * on the node, so one on its last attempt never runs beside another with deaths on its record.
   * Otherwise it could fail for the other's fault.
   */
  synchronized boolean admitAfterDeaths(WorkerSlot slot, int deaths) {
    slot.deaths = 0;
    int worstOther = all().mapToInt(other -> other.deaths).max().orElse(0);
    if (deaths > 0 && worstOther > 0 && Math.max(deaths, worstOther) >= attempts - 1) {
      return false;
    }
    slot.deaths = deaths;
    return true;
  }

  /** Ends the slices and trials that are over. It must be called several times in a slice. */
  synchronized void tick() {
    for (WorkerSlot slot : slow) {
      if (!isSlowFull()) {
        slot.trial = 0;
      } else if (slot.trial > 0 && slot.ageNanos() > TRIALS.get(slot.trial - 1).toNanos()) {
        evict(slot);
      }
    }
    for (WorkerSlot slot : List.copyOf(quick)) {
      boolean withinSlice =
          slot.cpuNanos() < SLICE.toNanos() && slot.ageNanos() < LONGEST_SLICE.toNanos();
      if (withinSlice || slot.exit() != null) {
        continue;
      }
      if (!isSlowFull()) {
        quick.remove(slot);
        slow.add(0, slot);
      } else {
        evict(slot);
      }
    }
    if (System.nanoTime() - turnedAt >= SLICE.toNanos()) {
      turnedAt = System.nanoTime();
      Collections.rotate(slow, -workers);
    }
    arrange();
  }

  private static void evict(WorkerSlot slot) {
    if (slot.halt() == null) {
      slot.leave(WorkerSlot.Exit.EVICTED);
    }
  }

  private void arrange() {
    for (int i = 0; i < slow.size(); i++) {
      slow.get(i).pause(i >= workers);
    }
    threads.accept(workers + slow.size());
  }

  private boolean isSlowFull() {
    return slow.stream().filter(slot -> slot.trial == 0).count()
        >= (long) SLOW_SLOTS_PER_WORKER * workers;
  }

  private Stream<WorkerSlot> all() {
    return Stream.concat(quick.stream(), slow.stream());
  }
}
