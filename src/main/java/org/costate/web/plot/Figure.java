package org.costate.web.plot;

import java.util.List;

/**
 * Charts in a grid, as a stand-alone SVG document with no script, style sheet or outside reference.
 *
 * @param title the heading, or empty for none
 * @param notes lines of small text below the heading
 */
public record Figure(String title, List<String> notes, int columns, List<Chart> charts) {
  /** The margin around the figure, in pixels. */
  private static final int PAD = 16;

  /** The height of a line of notes, in pixels. */
  private static final int LINE = 18;

  public Figure {
    if (columns < 1) {
      throw new IllegalArgumentException("A figure needs at least one column, not " + columns);
    }
    notes = List.copyOf(notes);
    charts = List.copyOf(charts);
  }

  public Figure(String title, int columns, List<Chart> charts) {
    this(title, List.of(), columns, charts);
  }

  public String toSvg() {
    int across = Math.max(1, Math.min(columns, charts.size()));
    int panelWidth = across == 1 ? 720 : 460;
    int panelHeight = across == 1 ? 400 : 310;
    int width = across * panelWidth + 2 * PAD;
    int heading = PAD + (title.isEmpty() ? 0 : 24);
    int top = heading + notes.size() * LINE + 4;
    int height = top + (charts.size() + across - 1) / across * panelHeight + PAD / 2;

    Svg svg = new Svg();
    svg.open(
        "svg",
        "xmlns",
        "http://www.w3.org/2000/svg",
        "role",
        "img",
        "width",
        width,
        "height",
        height,
        "viewBox",
        "0 0 " + width + " " + height,
        "font-family",
        "Helvetica, Arial, sans-serif",
        "font-size",
        12,
        "fill",
        Svg.MUTED);
    svg.text("title", title);
    svg.empty("rect", "width", width, "height", height, "fill", "#fff");
    String shown = Svg.shorten(title, width / 10);
    svg.text(
        "text", shown, "x", PAD, "y", 30, "font-size", 17, "font-weight", 600, "fill", Svg.INK);
    for (int i = 0; i < notes.size(); i++) {
      String note = Svg.shorten(notes.get(i), width * 2 / 13);
      svg.text("text", note, "x", PAD, "y", heading + 10 + i * LINE);
    }
    for (int i = 0; i < charts.size(); i++) {
      int x = PAD + i % across * panelWidth;
      int y = top + i / across * panelHeight;
      svg.open("g", "transform", "translate(" + x + " " + y + ")");
      new ChartRenderer(svg, charts.get(i), panelWidth, panelHeight).draw();
      svg.close("g");
    }
    return svg.close("svg").toString();
  }
}
