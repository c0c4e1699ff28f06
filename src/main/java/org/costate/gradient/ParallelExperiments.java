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
final class ParallelExperiments {
  /** Less work than this is done before another thread would have woken. */
  private static final long WORTH_SHARING_NANOS = 200_000;

  private final ThreadWorkspaces[] threads;
  private final int count;
  private final AtomicInteger next = new AtomicInteger();
  private volatile int firstFailed;
  private @Nullable RuntimeException failure;
  private long lastNanos = Long.MAX_VALUE;

  ParallelExperiments(int count, long maxBytes) {
    this.count = count;
    threads =
        new ThreadWorkspaces
            [Math.max(1, Math.min(count, ForkJoinPool.getCommonPoolParallelism() + 1))];
    Arrays.setAll(threads, k -> new ThreadWorkspaces(maxBytes));
  }

  ThreadWorkspaces own() {
    return threads[0];
  }

  /**
   * Runs the task for each experiment, and throws the failure of the first that has one.
   *
   * @param undo called for each experiment after that one, which may or may not have run
   */
  void forEach(ObjIntConsumer<ThreadWorkspaces> task, IntConsumer undo) {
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
      IntStream.range(0, threads.length).parallel().forEach(k -> work(threads[k], task));
    }
    lastNanos = System.nanoTime() - began;
    RuntimeException thrown = failure;
    if (thrown != null) {
      IntStream.range(firstFailed + 1, count).forEach(undo);
      throw thrown;
    }
  }

  private void work(ThreadWorkspaces thread, ObjIntConsumer<ThreadWorkspaces> task) {
    for (int e = next.getAndIncrement(); e < firstFailed; e = next.getAndIncrement()) {
      try {
        task.accept(thread, e);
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
