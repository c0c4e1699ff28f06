package org.costate.fit.cost;

import java.util.function.BooleanSupplier;
import org.costate.fit.StartOutcome.Ending;

/** Throws {@link Interruption} once the caller asks for a stop or the time is up. */
public final class Watchdog implements Runnable {
  /** The time for one last evaluation after an interruption. */
  private static final long GRACE_NANOS = 200_000_000;

  private final BooleanSupplier stop;
  private final long made = System.nanoTime();
  private volatile boolean timed;
  private volatile boolean inGrace;
  private volatile long deadline;

  public Watchdog(BooleanSupplier stop) {
    this.stop = stop;
  }

  /** Allows so many seconds from when this was made. */
  public void limitTime(double seconds) {
    deadline = made + (long) (Math.min(seconds, 1e9) * 1e9);
    timed = true;
  }

  @Override
  public void run() {
    if (!inGrace && stop.getAsBoolean()) {
      throw new Interruption(Ending.STOPPED);
    }
    if (timed && System.nanoTime() - deadline > 0) {
      throw new Interruption(Ending.TIME_LIMIT);
    }
  }

  /** Allows a short while more, whatever ended the start. */
  public void grantGrace() {
    deadline = System.nanoTime() + GRACE_NANOS;
    timed = true;
    inGrace = true;
  }
}
