package org.costate.fit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.fit.curves.TrajectoryTimes;
import org.costate.loss.Series;
import org.costate.measure.Posed;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * One descent of a set-up in {@code examples/paper}, from a perturbation of its true triple.
 *
 * @param losses the loss at each step, from step 0
 * @param points the unknowns at each step
 */
public record PaperRun(Problem problem, double[] truth, double[] losses, List<double[]> points) {
  public static final List<String> SET_UPS =
      List.of(
          "si-continuous", "si-discrete", "lotka-volterra-continuous", "lotka-volterra-discrete");
  public static final int REPEATS = 4;

  /** The sd of the perturbation, as a share of each true value, and for t0 of the span. */
  private static final double PERTURBATION = 0.1;

  private static final int CURVE_POINTS = 201;

  /** Runs a set-up. The repeat, from 1, seeds the readings, the perturbation and the descent. */
  public static PaperRun of(String setUp, int repeat) {
    ObjectNode request = read(setUp).put("seed", repeat);
    JsonNode trueTriple =
        request.withObject("/measurements/synthetic").put("seed", repeat).get("truth");
    Problem posed = Posed.problem(request.toString());
    double[] truth =
        posed.unknowns().stream()
            .mapToDouble(
                unknown -> trueTriple.at("/" + String.join("/", unknown.path())).asDouble())
            .toArray();
    SplittableRandom random = new SplittableRandom(repeat).split();
    List<Unknown> perturbed = new ArrayList<>();
    for (int i = 0; i < truth.length; i++) {
      double sd = PERTURBATION * (truth[i] == 0 ? 1 : truth[i]);
      perturbed.add(posed.unknowns().get(i).withGuess(truth[i] + sd * random.nextGaussian()));
    }
    Problem problem = posed.withUnknowns(perturbed);
    List<Double> losses = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    Fit.runStart(
        problem,
        0,
        Checkpoint.fresh(0),
        progress -> {
          losses.add(progress.loss());
          points.add(progress.point());
        },
        () -> false);
    return new PaperRun(
        problem, truth, losses.stream().mapToDouble(Double::doubleValue).toArray(), points);
  }

  public Series data() {
    return problem.experiments().get(0).target().series().get(0);
  }

  public static double[] curveTimes() {
    return TrajectoryTimes.even(0, 1, CURVE_POINTS);
  }

  /** The measured state at {@link #curveTimes}. */
  public double[] curve(double[] point) {
    TrajectoryGrid grid = new TrajectoryGrid(null, null, null, curveTimes());
    Trajectory trajectory = Trajectory.of(problem, point, grid, Posed.NO_WATCHDOG);
    return requireNonNull(requireNonNull(trajectory.values()).get(data().name())).stream()
        .mapToDouble(value -> requireNonNull(value))
        .toArray();
  }

  /** The root mean square distance of a step's curve from the true one. */
  public double distance(int step) {
    double[] found = curve(points.get(step));
    double[] wanted = curve(truth);
    return Math.sqrt(
        IntStream.range(0, CURVE_POINTS).mapToDouble(i -> Math.pow(found[i] - wanted[i], 2)).sum()
            / CURVE_POINTS);
  }

  private static ObjectNode read(String setUp) {
    try {
      Path file = Path.of("examples", "paper", setUp + ".json");
      return (ObjectNode) JsonMapper.shared().readTree(Files.readString(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
