package org.costate.internal;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The time and the heap that the call on this thread may still take. The size of a file says too
 * little of what reading it needs, so the readers ask as they go. On a thread without a budget, as
 * in a program that uses the library, they are never refused.
 */
public final class CallBudget implements AutoCloseable {
  /** The call must end. The message is for the user. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final boolean memory;

    private Exceeded(boolean memory, String message) {
      super(message, null, false, false);
      this.memory = memory;
    }

    /** Whether it lacked memory and not time. */
    public boolean isMemory() {
      return memory;
    }
  }

  private static final ThreadLocal<@Nullable CallBudget> CURRENT = new ThreadLocal<>();
  private static final long MIB = 1 << 20;

  /**
   * The rest of the heap is left to the collector, and to the calls and fits that go on meanwhile.
   */
  private static final double USABLE_SHARE = 0.75;

  /** Garbage counts as used, so the heap is collected and measured only when it looks this full. */
  private static final double SUSPICIOUS_SHARE = 0.85;

  /** A look at the clock and the heap costs about as much as a few cells or elements. */
  private static final int POLLS_PER_LOOK = 256;

  private final int seconds;
  private final long deadline;
  private final boolean watchesHeap;
  private int polls;

  private CallBudget(int seconds, boolean watchesHeap) {
    this.seconds = seconds;
    this.deadline = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
    this.watchesHeap = watchesHeap;
  }

  /**
   * Begins a call on this thread.
   *
   * @param watchesHeap false for a call so small that it cannot be what fills the heap
   */
  public static CallBudget open(int seconds, boolean watchesHeap) {
    var budget = new CallBudget(seconds, watchesHeap);
    CURRENT.set(budget);
    return budget;
  }

  /**
   * Ends the call if its time is up or the heap is nearly full. Call it for each item of a loop.
   */
  public static void poll() {
    CallBudget budget = CURRENT.get();
    if (budget != null && ++budget.polls % POLLS_PER_LOOK == 0) {
      budget.look();
    }
  }

  /** As {@link #poll}, for a loop of few and costly items. */
  public static void pollNow() {
    CallBudget budget = CURRENT.get();
    if (budget != null) {
      budget.look();
    }
  }

  /** Ends the call unless the heap has room for so many more bytes. */
  public static void require(long bytes) {
    if (CURRENT.get() != null && bytes >= MIB && lacksRoom(bytes, USABLE_SHARE)) {
      long heap = (long) ((used() + bytes) / USABLE_SHARE / MIB);
      throw noMemory("about " + heap + " MiB", heap + heap / 4);
    }
  }

  public boolean isOverdue() {
    return System.nanoTime() - deadline > 0;
  }

  @Override
  public void close() {
    CURRENT.remove();
  }

  private void look() {
    if (isOverdue()) {
      throw new Exceeded(
          false,
          "Reading the request took longer than the limit of %d s (costate.limits.call-seconds). Send a smaller file, or raise the limit."
              .formatted(seconds));
    }
    if (watchesHeap && lacksRoom(0, SUSPICIOUS_SHARE)) {
      long heap = Runtime.getRuntime().maxMemory() / MIB;
      throw noMemory("over " + (long) (used() / USABLE_SHARE / MIB) + " MiB", 2 * heap);
    }
  }

  private static boolean lacksRoom(long bytes, double shareToCollect) {
    long heap = Runtime.getRuntime().maxMemory();
    if (used() + bytes <= shareToCollect * heap) {
      return false;
    }
    System.gc();
    return used() + bytes > USABLE_SHARE * heap;
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static Exceeded noMemory(String needed, long advised) {
    return new Exceeded(
        true,
        "Beside what the service holds now, this request needs a heap of %s, and the service has %d MiB. Start it with more, such as java -Xmx%dm, or send a smaller file."
            .formatted(needed, Runtime.getRuntime().maxMemory() / MIB, advised));
  }
}
