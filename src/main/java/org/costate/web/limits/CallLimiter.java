package org.costate.web.limits;

import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.internal.CallBudget;
import org.costate.request.Limits;
import org.costate.web.body.PendingResponse;
import org.costate.web.errors.ApiException;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;

/** Bounds the time and the heap that calls take on request threads, alone and together. */
@Component
@EnableConfigurationProperties(WebLimits.class)
public final class CallLimiter {
  private static final int MIB = 1 << 20;

  /** A burst of calls drains within this time. A longer wait is better answered with a 429. */
  private static final Duration QUEUE_TIMEOUT = Duration.ofSeconds(3);

  /** Calls share half the heap. The other half is for the workers. */
  private static final int HEAP_MIB = (int) (Runtime.getRuntime().maxMemory() / 2 / MIB);

  /**
   * No call is charged more, so the largest run one at a time and leave room for ordinary ones.
   * Whether one fits at all is for its {@link CallBudget} to say.
   */
  private static final long LARGEST_SHARE_MIB = HEAP_MIB * 3L / 4;

  private final int callSeconds;
  private final Bulkhead heap;
  private final Bulkhead computations;
  private final Bulkhead checks;

  CallLimiter(WebLimits limits, Limits requestLimits) {
    callSeconds = requestLimits.callSeconds();
    heap =
        new Bulkhead(
            HEAP_MIB,
            QUEUE_TIMEOUT,
            "Other large requests hold the memory that this one needs. Try again shortly.");
    String busy =
        "The service is at its limit of %d calls at once (costate.limits.concurrent-calls)."
                .formatted(limits.concurrentCalls())
            + " Try again shortly.";
    computations = new Bulkhead(limits.concurrentCalls(), QUEUE_TIMEOUT, busy);
    checks = new Bulkhead(limits.concurrentCalls(), QUEUE_TIMEOUT, busy);
  }

  /** Runs a solve, handing it a watchdog that throws when the call's time is up. */
  public ResponseEntity<Resource> compute(
      long heapNeeded, Function<Runnable, PendingResponse> work) {
    return through(computations, heapNeeded, budget -> work.apply(watchdog(budget)).buffered());
  }

  /** Reads or checks a request. Solves are counted apart, so they cannot block a submission. */
  public <T> T check(long heapNeeded, Supplier<T> work) {
    return through(checks, heapNeeded, budget -> work.get());
  }

  private <T> T through(Bulkhead bulkhead, long heapNeeded, Function<CallBudget, T> work) {
    int share = (int) Math.min(heapNeeded / MIB, LARGEST_SHARE_MIB);
    return heap.pass(share, () -> bulkhead.pass(1, () -> withBudget(share > 0, work)));
  }

  private <T> T withBudget(boolean watchesHeap, Function<CallBudget, T> work) {
    try (CallBudget budget = CallBudget.open(callSeconds, watchesHeap)) {
      return work.apply(budget);
    }
  }

  private Runnable watchdog(CallBudget budget) {
    return () -> {
      if (budget.isOverdue()) {
        throw new ApiException(
            422,
            "The call took longer than the limit of "
                + callSeconds
                + " s (costate.limits.call-seconds). Try a shorter time span, a looser solver.rtol"
                + " or fewer times.");
      }
    };
  }
}
