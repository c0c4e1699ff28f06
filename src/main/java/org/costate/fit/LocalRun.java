package org.costate.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs all the pieces of a fit on this machine's threads. */
final class LocalRun {
  private LocalRun() {}

  static FitResult of(Problem problem, int threads) {
    long began = System.nanoTime();
    Thread caller = Thread.currentThread();
    BooleanSupplier stop = () -> caller.isInterrupted() || Thread.currentThread().isInterrupted();
    List<StartOutcome> outcomes =
        map(
            problem.optimizer().startCount(),
            threads,
            start -> {
              Checkpoint now = Checkpoint.fresh((System.nanoTime() - began) / 1e9);
              return Fit.runStart(problem, start, now, progress -> {}, stop);
            });
    List<Integer> wanted = problem.profiles();
    List<Profile> profiles =
        map(
            wanted.size(),
            threads,
            k -> Fit.runProfile(problem, outcomes, wanted.get(k), done -> {}, stop));
    return Fit.conclude(problem, outcomes, profiles, stop);
  }

  private static <T> List<T> map(int count, int threads, IntFunction<T> piece) {
    if (count <= 1 || threads <= 1) {
      return IntStream.range(0, count).mapToObj(piece).toList();
    }
    List<Callable<T>> tasks =
        IntStream.range(0, count).<Callable<T>>mapToObj(k -> () -> piece.apply(k)).toList();
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(count, threads));
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> future : pool.invokeAll(tasks)) {
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The fit was interrupted.");
    } catch (ExecutionException failure) {
      throw failure.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failure.getCause());
    } finally {
      pool.shutdownNow();
    }
  }
}
