package org.costate.fit.curves;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.costate.fit.Problem;
import org.costate.fit.TrajectoryGrid;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.model.Event;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/** Chooses the times of one experiment's trajectory. */
public final class TrajectoryTimes {
  public static final int FEWEST_POINTS = 201;
  private static final int MOST_POINTS = 1001;
  private static final int MOST_LANDMARKS = 500;

  private final CurveEvaluator outputs;
  private final int experiment;
  private final Setup setup;
  private final Target target;
  private final double[] rows;

  public TrajectoryTimes(
      CurveEvaluator outputs, int experiment, Problem.Series series, List<Series> measured) {
    this.outputs = outputs;
    this.experiment = experiment;
    this.setup = series.setup();
    this.target = series.target();
    this.rows =
        measured.stream()
            .flatMapToDouble(name -> Arrays.stream(name.times()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
  }

  public static double[] even(double from, double to, int points) {
    double[] times = new double[points];
    Arrays.setAll(times, i -> i == points - 1 ? to : from + (to - from) * i / (points - 1));
    return times;
  }

  public double[] choose(TrajectoryGrid grid) {
    if (grid.times() != null) {
      return grid.times();
    }
    double t0 = valueOf(setup.t0());
    double origin = setup.relativeClock() ? t0 : 0;
    double start = t0 - origin;
    double first = rows.length > 0 ? rows[0] : target.start();
    double from = grid.from() != null ? grid.from() : first < start ? first : start;
    double to = grid.to() != null ? grid.to() : defaultEnd(from, start);
    if (!(to > from && Double.isFinite(to - from))) {
      throw new IllegalArgumentException(
          "The trajectory would run from %s to %s, but \"to\" must come after \"from\"."
              .formatted(from, to));
    }
    long affordable = outputs.affordableTimes();
    if (grid.points() != null) {
      if (grid.points() > affordable) {
        throw outputs.tooLarge();
      }
      return even(from, to, grid.points());
    }
    int wanted = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, 4 * rows.length + 1));
    double[] even = even(from, to, (int) Math.max(2, Math.min(wanted, affordable)));
    double[] landmarks = landmarks(from, to, start, origin);
    return even.length + landmarks.length > affordable ? even : merged(even, landmarks);
  }

  /** With nothing measured after the start, there is only the unit of time to go by. */
  private double defaultEnd(double from, double start) {
    double last = rows.length > 0 ? rows[rows.length - 1] : start;
    last = target.end() > last ? target.end() : last;
    return last > Math.min(from, start) ? last : Math.max(from, start) + 1;
  }

  /** The times of the start, the rows and the doses, and a moment before each dose. */
  private double[] landmarks(double from, double to, double start, double origin) {
    DoubleStream.Builder found = DoubleStream.builder().add(start);
    if (rows.length <= MOST_LANDMARKS) {
      Arrays.stream(rows).forEach(found);
    }
    int doses = 0;
    for (Event event : setup.events()) {
      if (event instanceof Event.Timed timed) {
        double every = timed.count() > 1 ? valueOf(timed.every()) : 0;
        for (int i = 0; i < timed.times().size() && doses < MOST_LANDMARKS; i++) {
          double first = valueOf(timed.times().get(i));
          for (int k = 0; k < timed.count() && doses < MOST_LANDMARKS; k++, doses++) {
            double time = first + k * every;
            if (time > timed.until() || time - origin > to) {
              break;
            }
            double moment = Math.max(1e-9 * (to - from), 1e-13 * Math.abs(time));
            // The value at the event itself is that of one side, so the other needs a time of its
            // own.
            found
                .add(time - origin + (setup.samplesBeforeEvents() ? moment : -moment))
                .add(time - origin);
          }
        }
      }
    }
    DoseTimes.upTo(to + origin, MOST_LANDMARKS, setup, outputs::unknown)
        .forEach(
            time -> {
              double moment = Math.max(1e-9 * (to - from), 1e-13 * Math.abs(time));
              found.add(time - origin - moment).add(time - origin).add(time - origin + moment);
            });
    return found.build().filter(time -> time >= from && time <= to).sorted().distinct().toArray();
  }

  /** An even time that differs from a landmark by rounding alone gives way to it. */
  private static double[] merged(double[] even, double[] landmarks) {
    double near = 1e-12 * (even[even.length - 1] - even[0]);
    DoubleStream apart =
        Arrays.stream(even)
            .filter(
                time -> {
                  int found = Arrays.binarySearch(landmarks, time - near);
                  int next = found >= 0 ? found : -found - 1;
                  return next == landmarks.length || landmarks[next] > time + near;
                });
    return DoubleStream.concat(apart, Arrays.stream(landmarks)).sorted().toArray();
  }

  private double valueOf(Quantity quantity) {
    if (quantity instanceof Quantity.Unknown unknown) {
      return outputs.unknown(unknown.index());
    }
    if (quantity instanceof Quantity.Derived derived) {
      // A formula of parameters is the same at all times, and before t0 nothing is solved.
      double[] early = {-Double.MAX_VALUE / 4};
      return outputs.evaluate(experiment, early, List.of(derived.formula()))[0][0];
    }
    return ((Quantity.Known) quantity).value();
  }
}
