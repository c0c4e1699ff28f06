package org.costate.web.plot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.web.plot.Axis.Tick;
import org.costate.web.plot.Chart.Kind;
import org.costate.web.plot.Chart.Mark;
import org.costate.web.plot.Chart.Pen;

/** Lays out and draws one chart: title, legend, axes and marks. */
final class ChartRenderer {
  /**
   * These follow Okabe and Ito, whose colours stay apart under the common kinds of colour
   * blindness.
   */
  private static final List<String> PALETTE =
      List.of("#0072b2", "#d55e00", "#009e73", "#b8569a", "#c58a00", "#3d9fd6", "#6b5bd2");

  /** The width of an average character in pixels, since text cannot be measured without a font. */
  private static final int CHARACTER = 7;

  /** A longer legend is cut, so that it leaves room for the plot. */
  private static final int LEGEND_ROWS = 3;

  private final Svg svg;
  private final Chart chart;
  private final int width;
  private final int height;

  ChartRenderer(Svg svg, Chart chart, int width, int height) {
    this.svg = svg;
    this.chart = chart;
    this.width = width;
    this.height = height;
  }

  void draw() {
    List<double[]> xs = new ArrayList<>();
    List<double[]> ys = new ArrayList<>();
    List<double[]> bands = new ArrayList<>();
    for (Mark mark : chart.marks) {
      xs.add(mark.x());
      if (mark.kind() == Kind.BAND) {
        bands.add(mark.y());
        bands.add(mark.upper());
      } else {
        ys.add(mark.y());
      }
    }
    Axis x = Axis.covering(chart.logX, xs, List.of());
    Axis y = Axis.covering(chart.logY, ys, bands);
    List<Tick> yTicks = y.ticks(5);
    int left = 28 + CHARACTER * Math.max(4, longest(yTicks));
    int top = drawHeading(left);
    PlotArea area = new PlotArea(x, y, left, top, width - left - 20, height - top - 46);
    drawAxes(area, yTicks);
    for (Mark mark : chart.marks) {
      String path =
          switch (mark.kind()) {
            case LINE -> area.line(mark.x(), mark.y());
            case POINTS -> area.points(mark.x(), mark.y());
            case UPPER_LIMITS, LOWER_LIMITS -> area.points(mark.x(), mark.y(), shape(mark.kind()));
            case BAND -> area.band(mark.x(), mark.y(), mark.upper());
          };
      paint(mark, path);
    }
  }

  private static int longest(List<Tick> ticks) {
    return ticks.stream().mapToInt(tick -> tick.label().length()).max().orElse(1);
  }

  /** Draws the title and the legend, and returns where the plot can start. */
  private int drawHeading(int left) {
    int y = 0;
    if (!chart.title.isEmpty()) {
      y += 20;
      String title = Svg.shorten(chart.title, (width - left) / 8);
      svg.text(
          "text", title, "x", left, "y", y, "font-size", 13, "font-weight", 600, "fill", Svg.INK);
    }
    // Marks that share a label share an entry, such as data and the curve through them.
    Map<String, List<Mark>> entries = new LinkedHashMap<>();
    for (Mark mark : chart.marks) {
      if (!mark.label().isEmpty()) {
        entries.computeIfAbsent(mark.label(), label -> new ArrayList<>()).add(mark);
      }
    }
    int x = width;
    int rows = 0;
    for (Map.Entry<String, List<Mark>> entry : entries.entrySet()) {
      String label = Svg.shorten(entry.getKey(), 36);
      int needed = 36 + CHARACTER * label.length();
      if (x + needed > width) {
        if (++rows > LEGEND_ROWS) {
          svg.text("text", "…", "x", x, "y", y);
          break;
        }
        x = left;
        y += 18;
      }
      for (Mark mark : entry.getValue()) {
        paint(mark, swatch(mark.kind(), x, y - 4));
      }
      svg.text("text", label, "x", x + 26, "y", y);
      x += needed;
    }
    return y + 10;
  }

  /** A triangle's base lies on the limit, and its tip on the side of the reading. */
  private static String shape(Kind kind) {
    return kind == Kind.UPPER_LIMITS
        ? "m-4 0h8l-4 7z"
        : kind == Kind.LOWER_LIMITS ? "m-4 0h8l-4 -7z" : "h0";
  }

  private static String swatch(Kind kind, int x, int y) {
    return switch (kind) {
      case LINE -> "M" + x + " " + y + "h20";
      case POINTS, UPPER_LIMITS, LOWER_LIMITS -> "M" + (x + 10) + " " + y + shape(kind);
      case BAND -> "M" + x + " " + (y - 5) + "h20v10h-20z";
    };
  }

  private void drawAxes(PlotArea area, List<Tick> yTicks) {
    int bottom = area.top() + area.height();
    StringBuilder grid = new StringBuilder();
    List<Tick> xTicks = area.x().ticks(6);
    if (xTicks.size() * (longest(xTicks) + 2) * CHARACTER > area.width()) {
      xTicks = area.x().ticks(3);
    }
    for (Tick tick : xTicks) {
      double x = area.across(tick.value());
      grid.append("M" + Svg.number(x) + " " + area.top() + "V" + bottom);
      svg.text("text", tick.label(), "x", x, "y", bottom + 16, "text-anchor", "middle");
    }
    for (Tick tick : yTicks) {
      double y = area.down(tick.value());
      grid.append("M" + area.left() + " " + Svg.number(y) + "h" + area.width());
      svg.text("text", tick.label(), "x", area.left() - 6, "y", y + 4, "text-anchor", "end");
    }
    svg.empty("path", "d", grid, "fill", "none", "stroke", "#e8ebef");
    String frame = "M" + area.left() + " " + area.top() + "V" + bottom + "h" + area.width();
    svg.empty("path", "d", frame, "fill", "none", "stroke", "#9aa4b1");
    String xLabel = Svg.shorten(chart.xLabel, area.width() / CHARACTER);
    int middle = area.left() + area.width() / 2;
    svg.text("text", xLabel, "x", middle, "y", bottom + 34, "text-anchor", "middle");
    String turn = "translate(12 " + (area.top() + area.height() / 2) + ") rotate(-90)";
    String yLabel = Svg.shorten(chart.yLabel, area.height() / CHARACTER);
    svg.text("text", yLabel, "transform", turn, "text-anchor", "middle");
  }

  private void paint(Mark mark, String path) {
    Pen pen = mark.pen();
    String colour = pen.colour() < 0 ? "#4a5462" : PALETTE.get(pen.colour() % PALETTE.size());
    if (mark.kind() == Kind.BAND) {
      svg.empty("path", "d", path, "fill", colour, "opacity", 0.18 * pen.opacity());
      return;
    }
    // A point is a stroke of no length with a round cap, the shortest way to write a dot.
    boolean points = mark.kind() == Kind.POINTS;
    svg.empty(
        "path",
        "d",
        path,
        "fill",
        "none",
        "stroke",
        colour,
        "stroke-width",
        points ? 3 * pen.width() : pen.width(),
        "stroke-linecap",
        "round",
        "stroke-linejoin",
        "round",
        "stroke-dasharray",
        pen.dashed() && !points ? "5 5" : "none",
        "opacity",
        pen.opacity());
  }
}
