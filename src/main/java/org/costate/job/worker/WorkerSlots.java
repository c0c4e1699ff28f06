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
 * Shares a node's cores and heap among lanes, so that long jobs do not starve short ones.
 *
 * <p>There are as many quick seats as workers. A lane that outlasts a time slice moves to a slow
 * seat, which frees its quick one for the next task in the queue. Slow lanes take turns, as many at
 * a time as there are workers. When the slow seats are full it goes back to the queue, and comes
 * again for ever longer trials, so that a job of seconds does not wait for jobs of hours.
 */
final class WorkerSlots {
  static final Duration SLICE = Duration.ofMillis(250);
  static final int SLOW_SLOTS_PER_WORKER = 4;

  /** How long a lane may stay after its first, second and third eviction. Each has one seat. */
  private static final List<Duration> TRIALS =
      List.of(Duration.ofSeconds(4), Duration.ofSeconds(32), Duration.ofSeconds(256));

  /** The heap that a lane needs for each byte of its request. */
  private static final int HEAP_PER_REQUEST_BYTE = 5;

  /** A lane below this is never kept waiting for memory. */
  private static final long SMALL_BYTES = 4 << 20;

  private final int workers;
  private final int attempts;
  private final long heapBudget;
  private final IntConsumer threads;
  private final List<WorkerSlot> quick = new ArrayList<>();
  private final List<WorkerSlot> slow = new ArrayList<>();
  private long turnedAt = System.nanoTime();

  /** Tells {@code threads} how many lanes may be on the node, whenever that changes. */
  WorkerSlots(int workers, int attempts, long heapBudget, IntConsumer threads) {
    this.workers = workers;
    this.attempts = attempts;
    this.heapBudget = heapBudget;
    this.threads = threads;
  }

  /** A seat for the calling thread, if there is room for its lane. */
  synchronized Optional<WorkerSlot> take(TaskData taskData) {
    long bytes = taskData.requestBytes() * HEAP_PER_REQUEST_BYTE;
    long used = all().mapToLong(WorkerSlot::bytes).sum();
    boolean noMemory = bytes > SMALL_BYTES && used > 0 && used + bytes > heapBudget;
    // A helper is left for a node with an idle core.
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
   * Whether a piece that was present at so many deaths may run now. One on its last attempt runs
   * apart from all other suspects, so that it does not fail for their deeds.
   */
  synchronized boolean admitSuspect(WorkerSlot slot, int deaths) {
    slot.deaths = 0;
    int worstOther = all().mapToInt(other -> other.deaths).max().orElse(0);
    if (deaths > 0 && worstOther > 0 && Math.max(deaths, worstOther) >= attempts - 1) {
      return false;
    }
    slot.deaths = deaths;
    return true;
  }

  /** Called several times in a slice. */
  synchronized void tick() {
    for (WorkerSlot slot : slow) {
      if (!isSlowFull()) {
        slot.trial = 0;
      } else if (slot.trial > 0 && slot.ageNanos() > TRIALS.get(slot.trial - 1).toNanos()) {
        evict(slot);
      }
    }
    for (WorkerSlot slot : List.copyOf(quick)) {
      // On an overloaded machine every lane is late, and evicting them would only add work.
      boolean withinSlice =
          slot.cpuNanos() < SLICE.toNanos() && slot.ageNanos() < 4 * SLICE.toNanos();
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
