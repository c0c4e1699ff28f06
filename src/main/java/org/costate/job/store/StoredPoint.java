package org.costate.job.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The point that a descent reached at one step. It is stored in binary, so that an unknown takes
 * eight bytes.
 *
 * @param loss NaN if there is none, and likewise the gradient's norm
 */
public record StoredPoint(
    long step, int start, double loss, double gradientNorm, String phase, double[] values) {
  private static final int FIXED_BYTES = 3 * Long.BYTES + 3 * Integer.BYTES;

  /** Most fits end within this many steps, and keep every one. */
  private static final int ALL_KEPT_UP_TO = 200;

  /** Later, a step is kept when the count has grown by one part in this many: about 630 in 10⁶. */
  private static final int GROWTH_DIVISOR = 50;

  /** Whether a step becomes a snapshot, given the last one that did. */
  public static boolean isKept(long step, long lastKept) {
    return step <= ALL_KEPT_UP_TO || step - lastKept >= lastKept / GROWTH_DIVISOR;
  }

  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  public static double orNaN(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }

  static byte[] encode(List<StoredPoint> points) {
    ByteBuffer out = ByteBuffer.allocate(points.stream().mapToInt(StoredPoint::bytes).sum());
    for (StoredPoint point : points) {
      byte[] phase = point.phase.getBytes(StandardCharsets.UTF_8);
      out.putLong(point.step).putInt(point.start);
      out.putDouble(point.loss).putDouble(point.gradientNorm);
      out.putInt(phase.length).put(phase).putInt(point.values.length);
      for (double value : point.values) {
        out.putDouble(value);
      }
    }
    return out.array();
  }

  static List<StoredPoint> decode(byte[] bytes) {
    List<StoredPoint> points = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
      long step = in.getLong();
      int start = in.getInt();
      double loss = in.getDouble();
      double gradientNorm = in.getDouble();
      byte[] phase = new byte[in.getInt()];
      in.get(phase);
      double[] values = new double[in.getInt()];
      for (int i = 0; i < values.length; i++) {
        values[i] = in.getDouble();
      }
      String name = new String(phase, StandardCharsets.UTF_8);
      points.add(new StoredPoint(step, start, loss, gradientNorm, name, values));
    }
    return points;
  }

  public int bytes() {
    return FIXED_BYTES
        + phase.getBytes(StandardCharsets.UTF_8).length
        + values.length * Double.BYTES;
  }

  StoredPoint at(long otherStep) {
    return new StoredPoint(otherStep, start, loss, gradientNorm, phase, values);
  }

  boolean sameAnswerAs(StoredPoint other) {
    return Double.compare(loss, other.loss) == 0 && Arrays.equals(values, other.values);
  }
}
