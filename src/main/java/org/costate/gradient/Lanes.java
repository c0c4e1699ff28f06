package org.costate.gradient;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Spreads experiments over the cores, so that neither results nor failures depend on the spread.
 */
final class Lanes {
  /** Less work than this is done before another thread would have woken. */
  private static final long WORTH_SHARING_NANOS = 200_000;

  private final Workbench.Lane[] lanes;
  private final int count;
  private final AtomicInteger next = new AtomicInteger();
  private volatile int firstFailed;
  private @Nullable RuntimeException failure;
  private long lastNanos = Long.MAX_VALUE;

  Lanes(int count, long maxBytes) {
    this.count = count;
    lanes =
        new Workbench.Lane
            [Math.max(1, Math.min(count, ForkJoinPool.getCommonPoolParallelism() + 1))];
    Arrays.setAll(lanes, k -> new Workbench.Lane(maxBytes));
  }

  Workbench.Lane own() {
    return lanes[0];
  }

  /**
   * Runs the task for each experiment, and throws the failure of the first that has one.
   *
   * @param undo called for each experiment after that one, which may or may not have run
   */
  void forEach(ObjIntConsumer<Workbench.Lane> task, IntConsumer undo) {
    if (count == 1) {
      task.accept(own(), 0);
      return;
    }
    next.set(0);
    firstFailed = count;
    failure = null;
    long began = System.nanoTime();
    if (lastNanos < WORTH_SHARING_NANOS) {
      work(own(), task);
    } else {
      IntStream.range(0, lanes.length).parallel().forEach(k -> work(lanes[k], task));
    }
    lastNanos = System.nanoTime() - began;
    RuntimeException thrown = failure;
    if (thrown != null) {
      IntStream.range(firstFailed + 1, count).forEach(undo);
      throw thrown;
    }
  }

  private void work(Workbench.Lane lane, ObjIntConsumer<Workbench.Lane> task) {
    for (int e = next.getAndIncrement(); e < firstFailed; e = next.getAndIncrement()) {
      try {
        task.accept(lane, e);
      } catch (RuntimeException thrown) {
        fail(e, thrown);
      }
    }
  }

  private synchronized void fail(int experiment, RuntimeException thrown) {
    if (experiment < firstFailed) {
      firstFailed = experiment;
      failure = thrown;
    }
  }
}
