package org.costate.web.plot;

import java.util.ArrayList;
import java.util.List;

/**
 * One panel of a {@link Figure}: two axes and the marks on them, drawn in the order they are added.
 * A value that is not finite, or not positive on a log axis, is a gap. A mark with an empty label
 * stays out of the legend.
 */
public final class Chart {
  /**
   * How a mark looks.
   *
   * @param colour a place in the palette, which repeats; negative for grey
   */
  public record Pen(int colour, double width, double opacity, boolean dashed) {
    /** A solid pen in one of the palette's colours. */
    public static Pen of(int colour) {
      return new Pen(colour, 2, 1, false);
    }

    /** A solid grey pen. */
    public static Pen grey() {
      return of(-1);
    }

    public Pen withWidth(double pixels) {
      return new Pen(colour, pixels, opacity, dashed);
    }

    public Pen withOpacity(double share) {
      return new Pen(colour, width, share, dashed);
    }

    public Pen withDashes() {
      return new Pen(colour, width, opacity, true);
    }
  }

  enum Kind {
    LINE,
    POINTS,
    UPPER_LIMITS,
    LOWER_LIMITS,
    BAND
  }

  /** Only a band has an {@code upper} that differs from {@code y}. */
  record Mark(Kind kind, String label, double[] x, double[] y, double[] upper, Pen pen) {}

  final String title;
  final String xLabel;
  final String yLabel;
  final List<Mark> marks = new ArrayList<>();
  boolean logX;
  boolean logY;

  public Chart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  public Chart logY() {
    logY = true;
    return this;
  }

  public Chart line(String label, double[] x, double[] y, Pen pen) {
    return add(new Mark(Kind.LINE, label, x, y, y, pen));
  }

  public Chart points(String label, double[] x, double[] y, Pen pen) {
    return add(new Mark(Kind.POINTS, label, x, y, y, pen));
  }

  /** Open triangles that point down, at limits below which readings lie. */
  public Chart upperLimits(String label, double[] x, double[] y, Pen pen) {
    return add(new Mark(Kind.UPPER_LIMITS, label, x, y, y, pen));
  }

  /** Open triangles that point up, at limits above which readings lie. */
  public Chart lowerLimits(String label, double[] x, double[] y, Pen pen) {
    return add(new Mark(Kind.LOWER_LIMITS, label, x, y, y, pen));
  }

  /** Shades the area between two curves. It widens the axis by at most the other marks' span. */
  public Chart band(String label, double[] x, double[] lower, double[] upper, Pen pen) {
    return add(new Mark(Kind.BAND, label, x, lower, upper, pen));
  }

  private Chart add(Mark mark) {
    if (mark.y().length != mark.x().length || mark.upper().length != mark.x().length) {
      throw new IllegalArgumentException(
          "\"%s\" has %d x values, and a different number of y values."
              .formatted(mark.label(), mark.x().length));
    }
    marks.add(mark);
    return this;
  }
}
