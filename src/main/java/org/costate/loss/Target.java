package org.costate.loss;

import java.util.List;
import java.util.random.RandomGenerator;
import org.costate.measure.MeasureSpec;

/** What one experiment's solution is compared with. */
public final class Target {
  /** The kind of measure. */
  public enum Kind {
    POINTS,
    CONTINUOUS,
    UNCERTAIN,
    MARGINAL,
    MIXTURE
  }

  private Target() {}

  public static Target of(Recording recording, Loss loss, MeasureSpec measure) {
    throw unbuilt();
  }

  public Observations observations() {
    throw unbuilt();
  }

  public double mass() {
    throw unbuilt();
  }

  public boolean isRandom() {
    throw unbuilt();
  }

  public Observations draw(RandomGenerator random) {
    throw unbuilt();
  }

  public Target randomized(double width) {
    throw unbuilt();
  }

  public Target early(double fraction) {
    throw unbuilt();
  }

  public double firstTime() {
    throw unbuilt();
  }

  public double start() {
    throw unbuilt();
  }

  public double end() {
    throw unbuilt();
  }

  public List<Series> series() {
    throw unbuilt();
  }

  public Loss loss() {
    throw unbuilt();
  }

  public Kind kind() {
    throw unbuilt();
  }

  public List<String> warnings() {
    throw unbuilt();
  }

  private static RuntimeException unbuilt() {
    return new UnsupportedOperationException("Measures are not built yet.");
  }
}
