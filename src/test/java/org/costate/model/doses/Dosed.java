package org.costate.model.doses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.gradient.Experiment;
import org.costate.gradient.Objective;
import org.costate.gradient.SolverOptions;
import org.costate.gradient.SolverOptions.Differentiation;
import org.costate.imports.table.Tables;
import org.costate.measure.Posed;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.jspecify.annotations.Nullable;

/** A request, with its tables read, at its guesses. It is written with single quotes. */
public record Dosed(Problem problem, List<String> warnings) {
  public static Dosed of(String json) {
    return of(json, null);
  }

  public static Dosed of(String json, @Nullable String table) {
    Tables.Expanded expanded =
        Tables.expand(
            Posed.request(json),
            table == null ? null : table.getBytes(StandardCharsets.UTF_8),
            Limits.DEFAULT);
    // A job is solved from its stored request, so that is what must hold the doses.
    Request stored = RequestJson.read(RequestJson.write(expanded.request()), Limits.DEFAULT);
    Problem problem =
        Translator.simulation(stored.withTimes(new double[] {0}), Limits.DEFAULT).problem();
    return new Dosed(
        problem, Stream.concat(expanded.warnings().stream(), problem.warnings().stream()).toList());
  }

  /** The first fault of a request that is refused, as "pointer: detail". */
  public static String fault(String json, @Nullable String table) {
    InvalidRequest refusal = catchThrowableOfType(InvalidRequest.class, () -> of(json, table));
    assertThat(refusal).as("the refusal").isNotNull();
    return refusal.faults().get(0).pointer() + ": " + refusal.faults().get(0).detail();
  }

  public Objective objective(Differentiation way) {
    return Objective.of(
        problem.experiments().stream()
            .map(one -> new Experiment(one.name(), one.setup(), one.target().observations()))
            .toList(),
        problem.unknowns().stream().mapToDouble(Unknown::typicalSize).toArray(),
        new SolverOptions(
            problem.solver().method(),
            way,
            1e-10,
            null,
            1_000_000,
            SolverOptions.DEFAULT.maxStoredBytes()),
        Posed.NO_WATCHDOG);
  }

  /** One formula's values in the first experiment. */
  public double[] at(String formula, double... times) {
    return in(0, formula, times);
  }

  public double[] in(int experiment, String formula, double... times) {
    return objective(Differentiation.AUTO)
        .predict(experiment, problem.guesses(), times, List.of(Formula.parse(formula)), false)
        .values()[0];
  }

  /** The loss, followed by its derivative by the logarithm of each unknown. */
  public double[] lossAndSlopes(Differentiation way) {
    double[] point = problem.guesses();
    double[] gradient = new double[point.length];
    double loss = objective(way).gradient(point, gradient);
    return DoubleStream.concat(
            DoubleStream.of(loss),
            IntStream.range(0, point.length).mapToDouble(i -> gradient[i] * point[i]))
        .toArray();
  }
}
