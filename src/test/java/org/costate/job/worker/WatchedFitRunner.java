package org.costate.job.worker;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.costate.fit.Checkpoint;
import org.costate.fit.Problem;
import org.costate.fit.Progress;
import org.costate.fit.StartOutcome;
import org.springframework.context.support.GenericApplicationContext;

/** Runs real fits, notes each start, and lets a test act at each step. Jobs go by their seeds. */
public final class WatchedFitRunner extends FitRunner {
  private static final Map<Long, IntConsumer> AT_STEP = new ConcurrentHashMap<>();

  /** A call to run a start. */
  public record Call(long seed, int start, Checkpoint from) {}

  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private final List<Call> running = new CopyOnWriteArrayList<>();

  /** Makes the workers of a context run their fits through this. */
  public void registerIn(GenericApplicationContext beans) {
    beans.registerBean(
        "watchedFitRunner", FitRunner.class, () -> this, bean -> bean.setPrimary(true));
  }

  public static void atStep(long seed, IntConsumer action) {
    AT_STEP.put(seed, action);
  }

  /** Makes a job long without making it costly. */
  public static void slowDown(long seed) {
    atStep(seed, step -> LockSupport.parkNanos(3_000_000));
  }

  public static void fullSpeed(long seed) {
    AT_STEP.remove(seed);
  }

  public List<Call> calls(long seed) {
    return calls.stream().filter(call -> call.seed() == seed).toList();
  }

  public boolean runs(long seed) {
    return running.stream().anyMatch(call -> call.seed() == seed);
  }

  @Override
  StartOutcome runStart(
      Problem problem,
      int start,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    var call = new Call(problem.seed(), start, from);
    calls.add(call);
    running.add(call);
    try {
      Consumer<Progress> watched =
          listener.andThen(
              progress -> AT_STEP.getOrDefault(problem.seed(), step -> {}).accept(progress.step()));
      return super.runStart(problem, start, from, watched, stop);
    } finally {
      running.remove(call);
    }
  }
}
