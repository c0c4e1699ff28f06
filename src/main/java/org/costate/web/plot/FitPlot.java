package org.costate.web.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.costate.fit.Trajectory;
import org.costate.request.CensoredValue;
import org.costate.web.plot.Chart.Pen;
import org.jspecify.annotations.Nullable;

/** A fit as a picture: for each experiment, the data, the curves through them and their band. */
public final class FitPlot {
  /** Sixteen rows of three panels are as much as anyone scrolls through. */
  private static final int MOST_PANELS = 48;

  /** The palette has seven colours, so more curves could not be told apart. */
  private static final int MOST_CURVES = 7;

  /** More estimates would push the panels down the page. */
  private static final int MOST_ESTIMATES = 12;

  /** A line of this many characters fits above a single panel. */
  private static final int NOTE_LENGTH = 105;

  /** More measurements are drawn small and faint, so that they do not hide the curve. */
  private static final int DENSE = 300;

  /** More panels are laid out in three columns instead of two, to keep the figure short. */
  private static final int MOST_PANELS_IN_TWO_COLUMNS = 4;

  /** Estimates beyond these bounds are written with an exponent, which is then shorter. */
  private static final double SMALLEST_PLAIN = 1e-4;

  private static final double PLAIN_BELOW = 1e7;

  private FitPlot() {}

  /**
   * Draws the curves that were measured. A panel without measurements shows the model's first
   * curves instead.
   */
  public static String svg(String title, List<String> notes, Trajectory trajectory) {
    Map<String, Trajectory> panels = trajectory.panels();
    Set<String> everyName = new LinkedHashSet<>();
    List<Chart> charts = new ArrayList<>();
    boolean crowded = false;
    boolean banded = false;
    boolean censored = false;
    for (Map.Entry<String, Trajectory> entry : panels.entrySet()) {
      if (charts.size() == MOST_PANELS) {
        break;
      }
      Trajectory panel = entry.getValue();
      Set<String> names = orEmpty(panel.measured()).keySet();
      names = names.isEmpty() ? orEmpty(panel.values()).keySet() : names;
      crowded |= names.size() > MOST_CURVES;
      banded |= !orEmpty(panel.band()).isEmpty();
      censored |=
          orEmpty(panel.measured()).values().stream().anyMatch(data -> data.censored() != null);
      Chart chart = new Chart(entry.getKey(), timeLabel(panel), "");
      for (String name : names.stream().limit(MOST_CURVES).toList()) {
        everyName.add(name);
        draw(chart, panel, name, Pen.of(List.copyOf(everyName).indexOf(name)));
      }
      charts.add(chart);
    }
    List<String> lines = new ArrayList<>(notes);
    lines.add(
        "Dots are measurements. Lines are the model."
            + (banded ? " Shading is the 95 % confidence band." : ""));
    if (censored) {
      lines.add(
          "An open triangle is a detection limit, and points to the side on which the reading lies.");
    }
    if (charts.size() < panels.size()) {
      lines.add("The first " + charts.size() + " of " + panels.size() + " experiments are drawn.");
    }
    if (crowded) {
      lines.add("A panel shows only its first " + MOST_CURVES + " names.");
    }
    return new Figure(title, lines, charts.size() > MOST_PANELS_IN_TWO_COLUMNS ? 3 : 2, charts)
        .toSvg();
  }

  /** Lines of "name = estimate ± standard error", from maps by dotted name. */
  public static List<String> notes(
      Map<String, Double> estimates, Map<String, Double> standardErrors) {
    List<String> parts = new ArrayList<>();
    for (String name : estimates.keySet().stream().limit(MOST_ESTIMATES).toList()) {
      Double error = standardErrors.get(name);
      parts.add(
          name.replaceFirst("^experiments\\.(.*)\\.((parameters|initial)\\.[^.]+|t0)$", "$2 ($1)")
                  .replaceFirst("^parameters\\.", "")
              + " = "
              + rounded(estimates.get(name), 5)
              + (error == null ? "" : " ± " + rounded(error, 2)));
    }
    if (estimates.size() > MOST_ESTIMATES) {
      parts.add("and " + (estimates.size() - MOST_ESTIMATES) + " more");
    }
    if (!parts.isEmpty() && !standardErrors.isEmpty()) {
      parts.set(0, "Estimates ± standard errors: " + parts.get(0));
    }
    List<String> lines = new ArrayList<>();
    for (String part : parts) {
      int last = lines.size() - 1;
      if (last >= 0 && lines.get(last).length() + part.length() < NOTE_LENGTH) {
        lines.set(last, lines.get(last) + ", " + part);
      } else {
        lines.add(part);
      }
    }
    return lines;
  }

  private static void draw(Chart chart, Trajectory panel, String name, Pen pen) {
    Trajectory.IntervalCurve over = orEmpty(panel.intervals()).get(name);
    double[] times =
        over != null ? over.to() : Objects.requireNonNullElse(panel.times(), new double[0]);
    Trajectory.Band band = over != null ? over.band() : orEmpty(panel.band()).get(name);
    List<@Nullable Double> curve = over != null ? over.values() : orEmpty(panel.values()).get(name);
    String label =
        over == null
            ? name
            : name + (over.kind().equals("mean") ? ", mean" : ", change") + " per interval";
    if (band != null) {
      chart.band(label, times, numbers(band.lower()), numbers(band.upper()), pen);
    }
    if (curve != null) {
      chart.line(label, times, numbers(curve), pen);
    }
    Trajectory.Measured data = orEmpty(panel.measured()).get(name);
    if (data != null) {
      drawData(
          chart,
          label,
          data,
          data.times().length > DENSE ? pen.withWidth(1).withOpacity(0.4) : pen);
    }
  }

  private static void drawData(Chart chart, String label, Trajectory.Measured data, Pen pen) {
    List<@Nullable String> censored = data.censored();
    if (censored == null) {
      chart.points(label, data.times(), data.values(), pen);
      return;
    }
    double[] exact = data.values().clone();
    double[] upper = new double[exact.length];
    double[] lower = new double[exact.length];
    for (int i = 0; i < exact.length; i++) {
      Optional<CensoredValue> range =
          Optional.ofNullable(censored.get(i)).flatMap(CensoredValue::parse);
      upper[i] = range.map(CensoredValue::upper).orElse(Double.NaN);
      lower[i] = range.map(CensoredValue::lower).orElse(Double.NaN);
      exact[i] = range.isPresent() ? Double.NaN : exact[i];
    }
    Pen outline = pen.withWidth(0.7 * pen.width());
    chart.points(label, data.times(), exact, pen);
    chart
        .upperLimits("", data.times(), upper, outline)
        .lowerLimits("", data.times(), lower, outline);
  }

  private static String timeLabel(Trajectory panel) {
    List<String> dates = panel.dates();
    return dates == null || dates.isEmpty()
        ? "Time"
        : "Time (" + dates.get(0) + " to " + dates.get(dates.size() - 1) + ")";
  }

  private static String rounded(@Nullable Double value, int digits) {
    if (value == null || !Double.isFinite(value)) {
      return "?";
    }
    BigDecimal number = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return Axis.label(number, Math.abs(value) >= PLAIN_BELOW || Math.abs(value) < SMALLEST_PLAIN);
  }

  private static double[] numbers(List<@Nullable Double> column) {
    double[] numbers = new double[column.size()];
    for (int i = 0; i < numbers.length; i++) {
      Double value = column.get(i);
      numbers[i] = value == null ? Double.NaN : value;
    }
    return numbers;
  }

  private static <V> Map<String, V> orEmpty(@Nullable Map<String, V> map) {
    return map == null ? Map.of() : map;
  }
}
