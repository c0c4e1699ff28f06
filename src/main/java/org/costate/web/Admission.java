package org.costate.web;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.request.Limits;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;

/** Bounds the time and the heap that calls take on request threads, alone and together. */
@Component
final class Admission {
  private static final int MIB = 1 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final int callSeconds;
  private final long largestShare;
  private final Gate heap;
  private final Gate computations;
  private final Gate checks;

  Admission(WebLimits limits, Limits requestLimits) {
    callSeconds = requestLimits.callSeconds();
    // The other half belongs to the workers.
    int budget = (int) (Runtime.getRuntime().maxMemory() / 2 / MIB);
    // The largest requests run one at a time, and still leave room for ordinary ones.
    largestShare = budget * 3L / 4;
    heap =
        new Gate(
            budget,
            PATIENCE,
            "Other large requests hold the memory that this one needs. Try again shortly.");
    String busy =
        "The service is at its limit of %d calls at once (costate.limits.concurrent-calls)."
                .formatted(limits.concurrentCalls())
            + " Try again shortly.";
    computations = new Gate(limits.concurrentCalls(), PATIENCE, busy);
    checks = new Gate(limits.concurrentCalls(), PATIENCE, busy);
  }

  /**
   * About the peak heap of reading, checking and solving so many bytes of a request or a table. The
   * worst case sets it: rows of ten bytes, each of which becomes a cell with its own density.
   */
  static long heapForText(long bytes) {
    return 30 * bytes;
  }

  /** The same for a zip, which XLSX files and PEtab problems are. */
  static long heapForZip(long bytes) {
    return 10 * heapForText(bytes);
  }

  /** Runs a solve, handing it a watchdog that throws when the call's time is up. */
  ResponseEntity<Resource> compute(long heapNeeded, Function<Runnable, Reply> work) {
    return through(computations, heapNeeded, () -> work.apply(watchdog()).spooled());
  }

  /** Reads or checks a request. Solves have their own gate, so they cannot keep a job out. */
  <T> T check(long heapNeeded, Supplier<T> work) {
    return through(checks, heapNeeded, work);
  }

  private <T> T through(Gate gate, long heapNeeded, Supplier<T> work) {
    return heap.pass((int) Math.min(heapNeeded / MIB, largestShare), () -> gate.pass(1, work));
  }

  private Runnable watchdog() {
    long start = System.nanoTime();
    long allowed = TimeUnit.SECONDS.toNanos(callSeconds);
    return () -> {
      if (System.nanoTime() - start > allowed) {
        throw new Refusal(
            422,
            "The call took longer than the limit of "
                + callSeconds
                + " s (costate.limits.call-seconds). Try a shorter time span, a looser solver.rtol"
                + " or fewer times.");
      }
    };
  }
}
