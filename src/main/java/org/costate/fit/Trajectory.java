package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.costate.fit.curves.CurveEvaluator;
import org.costate.fit.curves.NumberList;
import org.costate.fit.curves.ShownIntervals;
import org.costate.fit.curves.TrajectoryTimes;
import org.costate.loss.Curve;
import org.costate.loss.Intervals;
import org.costate.loss.MeasurementKind;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.model.Piecewise;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** The curves of one experiment beside its measurements, or those of each experiment by name. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "The curves at given estimates, beside the measurements.")
public record Trajectory(
    @Schema(description = "Measurement times.") double @Nullable [] times,
    @Schema(description = "The times as dates, when the measurements have a time axis.")
        @Nullable List<String> dates,
    @Schema(description = "Every state, definition and observable; null where it is not finite.")
        @Nullable Map<String, List<@Nullable Double>> values,
    @Schema(description = "The data of each measured name.")
        @Nullable Map<String, Measured> measured,
    @Schema(description = "The 95 % confidence band of each curve, where it has a meaning.")
        @Nullable Map<String, Band> band,
    @Schema(description = "With named experiments, in place of the other fields: each one's.")
        @Nullable Map<String, Trajectory> experiments,
    @Schema(
            description =
                "For each measured name with a kind: the model's change or mean over each interval, which is what its data are compared with.")
        @Nullable Map<String, IntervalCurve> intervals) {

  private static final int MOST_MEASURED = 2000;

  /** Curves whose data are all values at moments. */
  public Trajectory(
      double @Nullable [] times,
      @Nullable List<String> dates,
      @Nullable Map<String, List<@Nullable Double>> values,
      @Nullable Map<String, Measured> measured,
      @Nullable Map<String, Band> band,
      @Nullable Map<String, Trajectory> experiments) {
    this(times, dates, values, measured, band, experiments, null);
  }

  /** The data of one name, in time order and without steady states. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  @Schema(description = "The data of one name in time order, thinned evenly to 2,000 points.")
  public record Measured(
      @Schema(description = "Measurement times.") double[] times,
      @Schema(description = "The times as dates, when the measurements have a time axis.")
          @Nullable List<String> dates,
      @Schema(
              description =
                  "The measured values: limits where they are censored, and the changes of running totals.")
          double[] values,
      @Schema(description = "The number of points before thinning.") int total,
      @Schema(
              description =
                  "If any point is censored: its range, such as <0.5, and null for the others.")
          @Nullable List<@Nullable String> censored) {

    /** Exact readings. */
    public Measured(double[] times, @Nullable List<String> dates, double[] values, int total) {
      this(times, dates, values, total, null);
    }
  }

  /**
   * A curve's change or mean over the intervals of its data, and over further ones like the last.
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  @Schema(description = "A curve's change or mean over intervals, thinned evenly to 2,000.")
  public record IntervalCurve(
      @Schema(
              description = "The kind of the measurements.",
              allowableValues = {"increment", "cumulative", "mean"})
          String kind,
      @Schema(description = "Where each interval starts; null for a t0 that is fitted.")
          List<@Nullable Double> from,
      @Schema(description = "Where each ends: at a row, or past the last row at its spacing.")
          double[] to,
      @Schema(description = "The mean for the kind mean, and otherwise the change.")
          List<@Nullable Double> values,
      @Schema(description = "Their 95 % confidence band, where it has a meaning.")
          @Nullable Band band) {

    /** The same intervals, as the solver takes them. */
    public Intervals asIntervals() {
      return new Intervals(
          MeasurementKind.valueOf(kind.toUpperCase(Locale.ROOT)),
          from.stream()
              .mapToDouble(start -> start == null ? Double.NEGATIVE_INFINITY : start)
              .toArray(),
          to);
    }

    public IntervalCurve withBand(Band edges) {
      return new IntervalCurve(kind, from, to, values, edges);
    }
  }

  /** The edges of a confidence band, at the trajectory's times. */
  @Schema(description = "The edges of a band; null where the data do not determine the curve.")
  public record Band(
      @Schema(description = "The lower edge at each time.") List<@Nullable Double> lower,
      @Schema(description = "The upper edge at each time.") List<@Nullable Double> upper) {
    /** A band in which NaN stands for null. */
    public static Band of(double[] lower, double[] upper) {
      return new Band(NumberList.of(lower), NumberList.of(upper));
    }
  }

  /** As the other {@code of}, with at most five million numbers. */
  public static Trajectory of(
      Problem problem, double[] unknowns, TrajectoryGrid grid, Runnable watchdog) {
    return of(problem, unknowns, grid, CurveEvaluator.DEFAULT_MAX_VALUES, watchdog);
  }

  /**
   * Solves each experiment at these values of the unknowns, on their linear scale.
   *
   * @throws IllegalArgumentException if the grid is empty or needs more than {@code maxValues}
   * @throws SolveFailure if a solve fails
   */
  public static Trajectory of(
      Problem problem, double[] unknowns, TrajectoryGrid grid, long maxValues, Runnable watchdog) {
    CurveEvaluator outputs = new CurveEvaluator(problem, unknowns, maxValues, watchdog);
    Map<String, Trajectory> panels = new LinkedHashMap<>();
    for (int i = 0; i < problem.experiments().size(); i++) {
      Problem.Series experiment = problem.experiments().get(i);
      List<Series> data = experiment.target().series();
      double[] times = new TrajectoryTimes(outputs, i, experiment, data).choose(grid);
      Map<String, Measured> measured = new LinkedHashMap<>();
      data.forEach(series -> measured.put(series.name(), measured(series, experiment.target())));
      panels.put(
          experiment.name(),
          new Trajectory(
              times,
              null,
              outputs.at(i, times),
              measured,
              null,
              null,
              overIntervals(outputs, i, experiment.target(), times)));
    }
    return ofPanels(panels);
  }

  private static @Nullable Map<String, IntervalCurve> overIntervals(
      CurveEvaluator outputs, int experiment, Target target, double[] times) {
    Map<String, IntervalCurve> curves = new LinkedHashMap<>();
    target
        .intervals()
        .forEach(
            (name, byRow) -> {
              Intervals shown = ShownIntervals.of(byRow, times);
              curves.put(
                  name,
                  new IntervalCurve(
                      shown.kind().label(),
                      NumberList.of(shown.from()),
                      shown.to(),
                      outputs.over(experiment, name, shown),
                      null));
            });
    return curves.isEmpty() ? null : curves;
  }

  /** The inverse of {@link #panels()}. */
  public static Trajectory ofPanels(Map<String, Trajectory> panels) {
    Trajectory lone = panels.size() == 1 ? panels.get("") : null;
    return lone != null ? lone : new Trajectory(null, null, null, null, null, panels);
  }

  /** Each experiment's own trajectory, in order. A lone one without a name has the empty name. */
  public Map<String, Trajectory> panels() {
    return experiments != null ? experiments : Map.of("", this);
  }

  /** One experiment's trajectory with a band. */
  public Trajectory withBand(Map<String, Band> bands) {
    return new Trajectory(times, dates, values, measured, bands, experiments, intervals);
  }

  /** One experiment's trajectory with other curves over intervals. */
  public Trajectory withIntervals(Map<String, IntervalCurve> curves) {
    return new Trajectory(times, dates, values, measured, band, experiments, curves);
  }

  /** This trajectory with a date beside every time, in every experiment. */
  public Trajectory withDates(DoubleFunction<String> dateOfTime) {
    if (times == null || measured == null) {
      Map<String, Trajectory> dated = new LinkedHashMap<>();
      panels().forEach((name, panel) -> dated.put(name, panel.withDates(dateOfTime)));
      return ofPanels(dated);
    }
    Map<String, Measured> dated = new LinkedHashMap<>();
    measured.forEach(
        (name, data) ->
            dated.put(
                name,
                new Measured(
                    data.times,
                    label(data.times, dateOfTime),
                    data.values,
                    data.total,
                    data.censored)));
    return new Trajectory(times, label(times, dateOfTime), values, dated, band, null, intervals);
  }

  private static List<String> label(double[] times, DoubleFunction<String> dateOfTime) {
    return Arrays.stream(times).mapToObj(dateOfTime).toList();
  }

  private static Measured measured(Series series, Target target) {
    Curve curve = target.observations().measurements().curves().get(series.name());
    if (series.times().length == 0 && curve != null && target.end() > target.start()) {
      double[] times =
          TrajectoryTimes.even(target.start(), target.end(), TrajectoryTimes.FEWEST_POINTS);
      return thinned(times, Arrays.stream(times).map(curve::at).toArray(), series);
    }
    return thinned(series.times(), series.values(), series);
  }

  private static Measured thinned(double[] times, double[] values, Series series) {
    int[] order =
        IntStream.range(0, times.length)
            .filter(i -> Double.isFinite(times[i]) && Double.isFinite(values[i]))
            .toArray();
    Piecewise.sortByTime(order, times);
    int[] kept =
        order.length <= MOST_MEASURED
            ? order
            : IntStream.range(0, MOST_MEASURED)
                .map(i -> order[(int) (i * (order.length - 1L) / (MOST_MEASURED - 1))])
                .toArray();
    return new Measured(
        Arrays.stream(kept).mapToDouble(i -> times[i]).toArray(),
        null,
        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray(),
        order.length,
        series.hasCensored()
            ? Arrays.stream(kept)
                .<@Nullable String>mapToObj(i -> Objects.toString(series.range(i), null))
                .toList()
            : null);
  }
}
