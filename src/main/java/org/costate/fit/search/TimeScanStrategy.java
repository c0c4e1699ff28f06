package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.fit.curves.SampleTimes;
import org.costate.gradient.Objective;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;

/**
 * Tries each unknown time in every gap between the samples. The loss jumps when an event passes a
 * sample, so each gap is a basin of its own that no descent can leave.
 */
final class TimeScanStrategy implements RivalStrategy {
  /** The most gaps that the first pass tries. It zooms in where there are more. */
  private static final int COARSE = 64;

  private static final int DIPS = 3;
  private static final int ZOOM = 4;

  /** In gaps. A lag puts a kink at each sample, and a lower minimum may lie just across one. */
  private static final double[] NEIGHBOURS = {-0.2, 0.2, -0.5, 0.5, -1, 1};

  /** Each costs some two hundred solves of one experiment, or of all if it is shared. */
  private static final int MOST_UNKNOWNS = 50;

  /** One unknown's loss with the others held. */
  private record Line(StartContext start, int unknown, int experiment, double[] best) {
    double[] at(double value) {
      double[] point = best.clone();
      point[unknown] = value;
      return point;
    }

    double loss(double value) {
      Unknown which = start.problem().unknowns().get(unknown);
      if (value < which.min()
          || value > which.max()
          || (value <= 0 && which.scale() != Scale.LINEAR)) {
        return Double.POSITIVE_INFINITY;
      }
      try {
        Objective objective = start.cost().objective();
        double data =
            which.experiment() == null
                ? objective.value(at(value))
                : objective.value(experiment, at(value));
        return data + start.problem().priors(at(value));
      } catch (SolveFailure unsolved) {
        return Double.POSITIVE_INFINITY;
      }
    }
  }

  @Override
  public List<double[]> propose(StartContext start, double[] best) {
    Map<Integer, Line> lines = new LinkedHashMap<>();
    for (int e = 0; e < start.problem().experiments().size() && lines.size() < MOST_UNKNOWNS; e++) {
      for (int i : TimeUnknowns.of(start.problem().experiments().get(e))) {
        lines.putIfAbsent(i, new Line(start, i, e, best));
      }
    }
    double[] together = best.clone();
    List<List<double[]>> byUnknown = new ArrayList<>();
    for (Line line : lines.values().stream().limit(MOST_UNKNOWNS).toList()) {
      List<Double> values = candidates(line);
      if (!values.isEmpty() && line.loss(values.get(0)) < line.loss(best[line.unknown])) {
        together[line.unknown] = values.get(0);
      }
      byUnknown.add(values.stream().map(line::at).toList());
    }
    List<double[]> points = new ArrayList<>();
    if (lines.size() > 1 && !Arrays.equals(together, best)) {
      points.add(together);
    }
    // Every unknown's likeliest time comes before any unknown's second.
    for (int rank = 0; rank < DIPS + NEIGHBOURS.length; rank++) {
      for (List<double[]> some : byUnknown) {
        some.stream().skip(rank).findFirst().ifPresent(points::add);
      }
    }
    return points;
  }

  @Override
  public boolean followsEvidence() {
    return true;
  }

  /** The deepest dips, and some times nearby, where the others may make up the difference. */
  private static List<Double> candidates(Line line) {
    Target target = line.start.problem().experiments().get(line.experiment).target();
    double now = line.best[line.unknown];
    double span = target.end() - target.start();
    if (!(span > 0)) {
      return List.of();
    }
    double[] samples = SampleTimes.of(target);
    double gap = samples.length > 1 ? SampleTimes.gap(samples, 0.5) : span / COARSE;
    double[] values = grid(line, samples, span);
    double[] losses = Arrays.stream(values).map(line::loss).toArray();
    Stream<Double> dips =
        IntStream.range(0, values.length)
            .filter(
                k ->
                    Double.isFinite(losses[k])
                        && (k == 0 || losses[k] < losses[k - 1])
                        && (k == values.length - 1 || losses[k] <= losses[k + 1]))
            .boxed()
            .sorted(Comparator.comparingDouble(k -> losses[k]))
            .limit(DIPS)
            .map(k -> zoom(line, values[k], 2 * span / COARSE, gap));
    return Stream.concat(
            dips,
            Arrays.stream(NEIGHBOURS)
                .mapToObj(gaps -> now + gaps * gap)
                .filter(value -> Double.isFinite(line.loss(value))))
        .filter(value -> value != now)
        .toList();
  }

  /** The middle of each gap, and an even spread for an unknown that counts from another moment. */
  private static double[] grid(Line line, double[] samples, double span) {
    Unknown unknown = line.start.problem().unknowns().get(line.unknown);
    double now = line.best[line.unknown];
    double low = Math.max(unknown.min(), now - span);
    double high = Math.min(unknown.max(), now + span);
    int stride = 1 + samples.length / COARSE;
    DoubleStream middles =
        IntStream.iterate(1, k -> k < samples.length, k -> k + stride)
            .mapToDouble(k -> (samples[k - 1] + samples[k]) / 2);
    DoubleStream even =
        IntStream.range(0, COARSE).mapToDouble(k -> low + (high - low) * (k + 0.5) / COARSE);
    return Stream.of(middles, even, DoubleStream.of(now))
        .flatMapToDouble(part -> part)
        .filter(value -> value >= unknown.min() && value <= unknown.max())
        .sorted()
        .distinct()
        .toArray();
  }

  private static double zoom(Line line, double value, double width, double gap) {
    double best = value;
    double lowest = line.loss(value);
    for (double step = width / ZOOM; step > gap / ZOOM; step /= ZOOM) {
      double centre = best;
      for (int k = -ZOOM; k <= ZOOM; k++) {
        double loss = line.loss(centre + k * step);
        if (loss < lowest) {
          lowest = loss;
          best = centre + k * step;
        }
      }
    }
    return best;
  }
}
