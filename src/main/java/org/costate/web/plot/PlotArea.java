package org.costate.web.plot;

import java.util.BitSet;

/**
 * The rectangle inside the axes. It turns columns into SVG path data, whose size is bounded by the
 * number of pixels and not by the number of rows.
 */
record PlotArea(Axis x, Axis y, int left, int top, int width, int height) {
  /** Beyond this many points they overlap anyway, and one is drawn for each cell of pixels. */
  private static final int MANY_POINTS = 2000;

  /** The side of such a cell, which is no wider than a dot. */
  private static final int CELL_PIXELS = 3;

  double across(double value) {
    return left + width * x.share(value);
  }

  double down(double value) {
    return top + height * (1 - Math.max(0, Math.min(1, y.share(value))));
  }

  String points(double[] xs, double[] ys) {
    return points(xs, ys, "h0");
  }

  /** The shape is path data that starts from each point. */
  String points(double[] xs, double[] ys, String shape) {
    StringBuilder path = new StringBuilder();
    BitSet taken = new BitSet();
    int cell = xs.length > MANY_POINTS ? CELL_PIXELS : 1;
    for (int i = 0; i < xs.length; i++) {
      int place = (int) down(ys[i]) / cell * (left + width + 1) + (int) across(xs[i]) / cell;
      if (shows(xs[i], ys[i]) && !taken.get(place)) {
        taken.set(place);
        append(path, 'M', xs[i], ys[i]).append(shape);
      }
    }
    return path.toString();
  }

  String line(double[] xs, double[] ys) {
    StringBuilder path = new StringBuilder();
    for (int from = 0, to; from < xs.length; from = to + 1) {
      to = nextGap(xs, ys, ys, from);
      trace(path, 'M', xs, ys, from, to, 1);
    }
    return path.toString();
  }

  String band(double[] xs, double[] lower, double[] upper) {
    StringBuilder path = new StringBuilder();
    for (int from = 0, to; from < xs.length; from = to + 1) {
      to = nextGap(xs, lower, upper, from);
      trace(path, 'M', xs, lower, from, to, 1);
      trace(path, 'L', xs, upper, to - 1, from - 1, -1);
    }
    return path.toString();
  }

  private int nextGap(double[] xs, double[] lower, double[] upper, int from) {
    int i = from;
    while (i < xs.length && shows(xs[i], lower[i]) && shows(xs[i], upper[i])) {
      i++;
    }
    return i;
  }

  /**
   * Draws only the first, last, lowest and highest row in each column of pixels, which looks the
   * same as drawing them all.
   */
  private void trace(
      StringBuilder path, char start, double[] xs, double[] ys, int from, int to, int step) {
    for (int first = from, next; first != to; first = next) {
      int lowest = first;
      int highest = first;
      int column = (int) across(xs[first]);
      for (next = first; next != to && (int) across(xs[next]) == column; next += step) {
        lowest = ys[next] < ys[lowest] ? next : lowest;
        highest = ys[next] > ys[highest] ? next : highest;
      }
      for (int i = first; i != next; i += step) {
        if (i == first || i == lowest || i == highest || i + step == next) {
          append(path, i == from ? start : 'L', xs[i], ys[i]);
        }
      }
    }
  }

  private boolean shows(double xValue, double yValue) {
    return !Double.isNaN(x.share(xValue)) && !Double.isNaN(y.share(yValue));
  }

  private StringBuilder append(StringBuilder path, char command, double xValue, double yValue) {
    path.append(command).append(Svg.number(across(xValue)));
    return path.append(' ').append(Svg.number(down(yValue)));
  }
}
