package org.costate.job.worker;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.costate.fit.Progress;
import org.costate.fit.StartOutcome;
import org.costate.job.store.StoredPoint;

/**
 * Holds the steps of one start until another thread stores them. A step that is not kept costs two
 * comparisons and a write.
 */
final class StepBuffer implements Consumer<Progress> {
  /**
   * The newest step is not stored for this long. It may turn out to be the last, which the start's
   * outcome replaces, and a stored snapshot can never be changed.
   */
  private static final Duration HOLD = Duration.ofMillis(500);

  /**
   * While the database is away, the buffer stops growing at this size, and each new step replaces
   * the one before it.
   */
  private static final long MAX_BYTES = 16 << 20;

  private final int start;
  private final List<StoredPoint> pending = new ArrayList<>();
  private long lastKept;
  private long newestAt;
  private boolean ended;
  private String phase = "";
  private volatile int newestStep = -1;
  private volatile boolean sampleWanted = true;

  StepBuffer(int start, long lastKept) {
    this.start = start;
    this.lastKept = lastKept;
  }

  @Override
  public void accept(Progress progress) {
    int step = progress.step();
    boolean kept = StoredPoint.isKept(step, lastKept);
    if (kept || sampleWanted) {
      lastKept = kept ? step : lastKept;
      add(
          new StoredPoint(
              step,
              start,
              progress.loss(),
              progress.gradientNorm(),
              progress.phase(),
              progress.point()));
    }
    newestStep = step;
  }

  /** Makes the outcome the last point, unless it has no loss. */
  synchronized void end(StartOutcome outcome) {
    Double loss = outcome.loss();
    if (loss != null) {
      pending.removeIf(point -> point.step() >= outcome.steps());
      double norm = StoredPoint.orNaN(outcome.gradientNorm());
      add(new StoredPoint(outcome.steps(), start, loss, norm, phase, outcome.point()));
    }
    ended = true;
  }

  synchronized List<StoredPoint> all() {
    return List.copyOf(pending);
  }

  /** The points that are ready to be stored. They stay here until {@link #stored}. */
  synchronized List<StoredPoint> ready() {
    int size = pending.size();
    boolean hold =
        size > 0
            && !ended
            && pending.get(size - 1).step() >= newestStep
            && System.nanoTime() - newestAt < HOLD.toNanos();
    return List.copyOf(pending.subList(0, hold ? size - 1 : size));
  }

  /**
   * Drops the points that are now stored. The next step is then buffered even if it is not to be a
   * snapshot, so that the point to resume from stays recent.
   */
  synchronized void stored(List<StoredPoint> points) {
    if (!points.isEmpty() && !ended) {
      long last = points.get(points.size() - 1).step();
      pending.removeIf(point -> point.step() <= last);
    }
    sampleWanted = true;
  }

  int newestStep() {
    return newestStep;
  }

  private synchronized void add(StoredPoint point) {
    if (pending.size() > 1
        && (long) pending.size() * point.values().length * Double.BYTES > MAX_BYTES) {
      pending.remove(pending.size() - 1);
    }
    pending.add(point);
    phase = point.phase();
    newestAt = System.nanoTime();
    sampleWanted = false;
  }
}
