package org.costate.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.costate.request.Limits;
import org.costate.request.RequestJson;
import org.costate.request.Translator;

/** A request, written in JSON with apostrophes, and its fit. */
public record Fitted(Problem problem, FitResult result) {
  public static Problem problem(String json) {
    byte[] body = json.replace('\'', '"').getBytes(UTF_8);
    return Translator.job(RequestJson.read(body, Limits.DEFAULT), Limits.DEFAULT).problem();
  }

  public static Fitted of(String json) {
    Problem problem = problem("{'seed': 1, 't0': 0, " + json + "}");
    return new Fitted(problem, Fit.run(problem, 2));
  }

  public Uncertainty uncertainty() {
    return result.uncertainty();
  }

  public double[] estimate() {
    return problem.flatten(result.estimates());
  }

  public double estimate(String name) {
    return estimate()[index(name)];
  }

  /** NaN where there is none. */
  public double error(String name) {
    return problem.flatten(uncertainty().standardErrors())[index(name)];
  }

  public String warnings() {
    return result.warnings().toString();
  }

  public Trajectory curvesAt(double... times) {
    Trajectory plain =
        Trajectory.of(problem, estimate(), new TrajectoryGrid(null, null, null, times), () -> {});
    return ConfidenceBand.around(plain, problem, estimate(), () -> {});
  }

  private int index(String name) {
    return problem.unknowns().stream().map(Unknown::dottedName).toList().indexOf(name);
  }
}
