package org.costate.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.measure.DataException;
import org.costate.measure.Layout;
import org.costate.measure.MeasureSpec;
import org.costate.measure.Rows;
import org.costate.measure.Sampling;
import org.jspecify.annotations.Nullable;

/** What one experiment's solution is compared with, and how. Safe to share between threads. */
public final class Target {
  /** The kind of measure, whether or not it is random. */
  public enum Kind {
    POINTS,
    CONTINUOUS,
    UNCERTAIN,
    MARGINAL,
    MIXTURE;

    static Kind of(MeasureSpec spec) {
      if (spec instanceof MeasureSpec.Randomized random) {
        return of(random.base());
      }
      if (spec instanceof MeasureSpec.Uncertain uncertain) {
        return uncertain.marginal() ? MARGINAL : UNCERTAIN;
      }
      if (spec instanceof MeasureSpec.Continuous) {
        return CONTINUOUS;
      }
      return spec instanceof MeasureSpec.Mixture ? MIXTURE : POINTS;
    }
  }

  /** What stays the same when the measure is cut or made random. */
  private record Source(
      Recording recording,
      Rows rows,
      Loss loss,
      Kind kind,
      List<ErrorTerm> terms,
      DataTable table,
      Measurements measurements,
      List<String> warnings) {}

  private final Source source;
  private final Sampling sampling;
  private final double cut;
  private final Observations observations;

  private Target(Source source, Sampling sampling, double cut) {
    this.source = source;
    this.sampling = sampling;
    this.cut = cut;
    this.observations = new Observations(source.terms, source.measurements, sampling.measure());
  }

  /**
   * Lays a measure over a recording. With no usable row the mass is 0.
   *
   * @throws DataException if the measure is unsound, or the loss cannot hold the data
   */
  public static Target of(Recording recording, Loss loss, MeasureSpec measure) {
    Map<String, double[]> values = new LinkedHashMap<>(recording.values());
    recording
        .functions()
        .forEach(
            (name, formula) ->
                values.put(
                    name, Arrays.stream(recording.times()).map(formula.compile("t")).toArray()));
    Rows rows = recording.rows();
    DataChecks checks = new DataChecks(recording, loss, rows.weights());
    checks.checkRows(values);
    try {
      new RecordedChecks(recording, loss, rows.weights()).require(measure);
      Layout layout = new Layout(measure, rows);
      DataTable table = new DataTable(recording, loss, rows.weights(), layout);
      Measurements measurements = table.measurements(values);
      checks.checkCurves(measurements, table.outlines());
      if (checks.passed()) {
        List<String> warnings =
            Stream.concat(layout.warnings().stream(), checks.warnings().stream()).toList();
        Kind kind = Kind.of(measure);
        List<ErrorTerm> terms = loss.terms(recording);
        return new Target(
            new Source(recording, rows, loss, kind, terms, table, measurements, warnings),
            layout.sampling(),
            Double.POSITIVE_INFINITY);
      }
    } catch (DataException refusal) {
      checks.add(refusal);
    }
    throw checks.refusal();
  }

  /** The fixed objective: the measure without its random bump, and the data as recorded. */
  public Observations observations() {
    return observations;
  }

  /** The measure's total mass, which is also the mean mass of a draw. */
  public double mass() {
    return sampling.mass();
  }

  /** Whether each descent step should take a new {@link #draw}. */
  public boolean isRandom() {
    return sampling.isRandom() || source.recording.freshNoise() != null;
  }

  /** A new random measure and new noise, where there are any. The measure may be empty. */
  public Observations draw(RandomGenerator random) {
    if (!isRandom()) {
      return observations;
    }
    Recording.FreshNoise noise = source.recording.freshNoise();
    return new Observations(
        source.terms,
        noise == null ? source.measurements : source.table.measurements(noise.read(random)),
        sampling.draw(random));
  }

  /** This target, with each draw multiplied by a bump whose sd is this share of the span. */
  public Target randomized(double width) {
    return new Target(source, sampling.randomized(width), cut);
  }

  /**
   * This target cut off after the first {@code fraction} of its rows. The fraction is of the time
   * span if there are no rows, or few under a continuous measure. It is doubled until the part that
   * is kept has some mass.
   */
  public Target early(double fraction) {
    double start = start();
    double end = end();
    double[] times =
        Arrays.stream(source.rows.usedTimes()).filter(t -> t >= start && t <= end).toArray();
    boolean byRows = times.length > (kind() == Kind.CONTINUOUS ? 8 : 0);
    for (double share = Math.max(fraction, 1e-6); share < 1 && end > start; share *= 2) {
      Target early =
          until(
              byRows
                  ? times[(int) Math.ceil(share * times.length) - 1]
                  : start + share * (end - start));
      if (early.mass() > 1e-9 * mass()) {
        return early;
      }
    }
    return this;
  }

  /** This target up to a measurement time, with its own mass, which may be 0. */
  private Target until(double time) {
    return new Target(
        source, sampling.until(time, source.measurements.times()), Math.min(cut, time));
  }

  /** The time of the first value, or where the measure starts if there is no row; else NaN. */
  public double firstTime() {
    double first = source.recording.firstTime();
    return Double.isNaN(first) ? start() : first;
  }

  /** The time of every row, be it with a value or without. */
  public double[] rowTimes() {
    return source.recording.times().clone();
  }

  /** The first finite measurement time that has mass, or NaN. */
  public double start() {
    return sampling.start();
  }

  /** The last finite measurement time that has mass, or NaN. */
  public double end() {
    return sampling.end();
  }

  /** The rows of each measured name, built anew at each call. */
  public List<Series> series() {
    double[] times = source.rows.times();
    double[] weights = source.rows.weights();
    List<Series> all = new ArrayList<>();
    for (String name : source.recording.names()) {
      double[] column = source.measurements.columns().getOrDefault(name, new double[0]);
      int[] rows =
          IntStream.range(0, times.length)
              .filter(row -> weights[row] > 0 && times[row] <= cut)
              .filter(
                  row -> !Double.isNaN(column[row]) || source.recording.range(name, row) != null)
              .toArray();
      double[] values = pick(column, rows);
      @Nullable ReadingRange[] ranges = new ReadingRange[0];
      for (int k = 0; k < rows.length; k++) {
        ReadingRange range = Double.isNaN(values[k]) ? source.recording.range(name, rows[k]) : null;
        if (range != null) {
          ranges = ranges.length > 0 ? ranges : new ReadingRange[rows.length];
          ranges[k] = range;
          values[k] = range.limit();
        }
      }
      Intervals intervals = source.recording.intervals().get(name);
      all.add(
          new Series(
              name,
              rows,
              pick(times, rows),
              values,
              pick(weights, rows),
              ranges,
              intervals == null ? null : intervals.pick(rows)));
    }
    return all;
  }

  /** By measured name, what each row of the recording covers, rows without a value included. */
  public Map<String, Intervals> intervals() {
    return source.recording.intervals();
  }

  public Loss loss() {
    return source.loss;
  }

  public Kind kind() {
    return source.kind;
  }

  /** What the user should know of how the data were taken. */
  public List<String> warnings() {
    return source.warnings;
  }

  private static double[] pick(double[] column, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
  }
}
