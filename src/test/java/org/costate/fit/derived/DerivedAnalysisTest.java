package org.costate.fit.derived;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.request.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Derived quantities against closed forms, whose errors follow from the fit's own covariance. */
class DerivedAnalysisTest {
  private static final String DECAY =
      "'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 1}}, 'initial': {'x': 5}";

  private static String readings(String name, double spacing, DoubleUnaryOperator curve) {
    Random noise = new Random(3);
    double[] times = IntStream.rangeClosed(1, 24).mapToDouble(i -> i * spacing).toArray();
    double[] values =
        Arrays.stream(times)
            .map(t -> curve.applyAsDouble(t) + 0.02 * noise.nextGaussian())
            .toArray();
    return "'measurements': {'times': %s, 'values': {'%s': %s}}"
        .formatted(Arrays.toString(times), name, Arrays.toString(values));
  }

  private static String decayReadings() {
    return readings("x", 0.25, t -> 5 * exp(-0.5 * t));
  }

  private static JsonNode fit(String... parts) {
    return Requests.JSON.valueToTree(
        Fit.run(Requests.job("{'t0': 0, " + String.join(", ", parts) + "}"), 1));
  }

  /** The closed form takes the estimates in the order of the correlations. */
  private static void assertFollows(
      JsonNode result, String pointer, ToDoubleFunction<double[]> exact) {
    List<String> paths =
        result
            .at("/correlations/names")
            .valueStream()
            .map(name -> "/" + name.asString().replace('.', '/'))
            .toList();
    double[] point =
        paths.stream().mapToDouble(path -> result.at("/estimates" + path).asDouble()).toArray();
    double[] effects = new double[point.length];
    for (int i = 0; i < point.length; i++) {
      double[] above = point.clone();
      double[] below = point.clone();
      above[i] *= 1 + 1e-6;
      below[i] *= 1 - 1e-6;
      double slope =
          (exact.applyAsDouble(above) - exact.applyAsDouble(below)) / (above[i] - below[i]);
      effects[i] = slope * result.at("/standardErrors" + paths.get(i)).asDouble();
    }
    double variance = 0;
    for (int i = 0; i < point.length; i++) {
      for (int k = 0; k < point.length; k++) {
        variance +=
            effects[i] * effects[k] * result.at("/correlations/matrix/" + i + "/" + k).asDouble();
      }
    }
    JsonNode found = result.at("/derived/" + pointer);
    assertThat(found.has("standardError")).as("%s: %s", pointer, found).isTrue();
    assertThat(found.get("value").asDouble())
        .as(pointer)
        .isCloseTo(exact.applyAsDouble(point), withinPercentage(1e-4));
    assertThat(found.get("standardError").asDouble())
        .as(pointer + "'s error")
        .isCloseTo(Math.sqrt(variance), withinPercentage(0.01));
  }

  private static void assertHasNoError(JsonNode result, String name, String words) {
    JsonNode found = result.at("/derived/" + name);
    assertThat(found.propertyNames()).as(name).doesNotContain("standardError", "lower", "upper");
    assertThat(found.path("note").asString()).contains(words);
    assertThat(result.get("warnings").toString()).contains("The derived quantity " + name + ":");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{'gradient': 'adjoint'}", "{'gradient': 'forward'}", "{'method': 'stiff'}"})
  void anOralDoseHasItsAreaAndPeak(String solver) {
    JsonNode result =
        fit(
            """
            'model': {'equations': {'gut': '-ka*gut', 'amount': 'ka*gut - ke*amount'},
                      'observables': {'conc': 'amount/V'}},
            'parameters': {'ka': {'guess': 1, 'min': 0.5}, 'ke': {'guess': 0.1, 'min': 0, 'max': 0.5},
                           'V': {'guess': 20, 'scale': 'log'}},
            'initial': {'gut': 100, 'amount': 0},
            'derived': {'atHalf': 'at(conc, half)', 'half': 'log(2)/ke', 'AUC': 'integral(conc, 0, inf)',
                        'Tmax': 'peakTime(conc, 0, 48)', 'Cmax': 'peak(conc, 0, 48)', 'late': 'log(at(conc, 300))',
                        'between': 'integral(conc, peakTime(conc, 0, 9), 2*half)', 'back': 'integral(conc, 3, 1)'}""",
            "'solver': " + solver,
            readings("conc", 0.5, t -> 4 * 1.2 / 1.05 * (exp(-0.15 * t) - exp(-1.2 * t))));

    ToDoubleFunction<double[]> height = p -> 100 / p[2] * p[0] / (p[0] - p[1]);
    BiFunction<double[], Double, Double> conc =
        (p, t) -> height.applyAsDouble(p) * (exp(-p[1] * t) - exp(-p[0] * t));
    BiFunction<double[], Double, Double> tail =
        (p, t) -> height.applyAsDouble(p) * (exp(-p[1] * t) / p[1] - exp(-p[0] * t) / p[0]);
    ToDoubleFunction<double[]> top = p -> log(p[0] / p[1]) / (p[0] - p[1]);
    assertFollows(result, "half", p -> log(2) / p[1]);
    assertFollows(result, "atHalf", p -> conc.apply(p, log(2) / p[1]));
    assertFollows(result, "AUC", p -> 100 / p[2] / p[1]);
    assertFollows(result, "Tmax", top);
    assertFollows(result, "Cmax", p -> conc.apply(p, top.applyAsDouble(p)));
    assertFollows(
        result,
        "between",
        p -> tail.apply(p, top.applyAsDouble(p)) - tail.apply(p, 2 * log(2) / p[1]));
    assertFollows(result, "back", p -> tail.apply(p, 3.0) - tail.apply(p, 1.0));
    assertFollows(result, "late", p -> log(conc.apply(p, 300.0)));
    assertThat(result.get("findings")).isEmpty();
  }

  @Test
  void aPeakAndAnAreaFollowAnEventThatMoves() {
    JsonNode result =
        fit(
            """
            'model': {'equations': {'x': '-k*x'},
                      'events': [{'at': 'when', 'set': {'x': 'x + 6'}}, {'at': 9, 'set': {'x': 'x + 20'}}]},
            'parameters': {'k': {'guess': 1}, 'when': {'guess': 2.05, 'min': 2.01, 'max': 2.24}}, 'initial': {'x': 5},
            'derived': {'top': 'peak(x, 0, 9)', 'topTime': 'peakTime(x, 0, 9)', 'area': 'integral(x, 0, 8)',
                        'since': 'integral(x, when, when + 1)', 'low': '-peak(-x, 0, 3)', 'after': 'at(x, when)',
                        'second': 'peak(x, 1, 12)', 'secondTime': 'peakTime(x, 1, 12)'}""",
            readings(
                "x", 0.25, t -> 5 * exp(-0.5 * t) + (t > 2.1 ? 6 * exp(-0.5 * (t - 2.1)) : 0)));

    ToDoubleFunction<double[]> top = p -> 5 * exp(-p[0] * p[1]) + 6;
    assertFollows(result, "top", top);
    assertFollows(result, "after", top);
    assertFollows(result, "topTime", p -> p[1]);
    assertFollows(result, "low", p -> 5 * exp(-p[0] * p[1]));
    assertFollows(
        result, "area", p -> (11 - top.applyAsDouble(p) * exp(-p[0] * (8 - p[1]))) / p[0]);
    assertFollows(result, "since", p -> top.applyAsDouble(p) * (1 - exp(-p[0])) / p[0]);
    assertFollows(result, "second", p -> top.applyAsDouble(p) * exp(-p[0] * (9 - p[1])) + 20);
    assertThat(result.at("/derived/secondTime/value").asDouble()).isCloseTo(9, within(1e-9));
    assertThat(result.at("/derived/secondTime/standardError").asDouble()).isZero();
  }

  @Test
  void aPeakFollowsTheCornerAtTheEndOfAnInfusion() {
    JsonNode result =
        fit(
            """
            'model': {'equations': {'x': 'if(t < end, 3, 0) - k*x'}},
            'parameters': {'k': {'guess': 1}, 'end': {'guess': 2}}, 'initial': {'x': 0},
            'derived': {'top': 'peak(x, 0, 6)', 'topTime': 'peakTime(x, 0, 6)', 'above': 'integral(x > 2, 0, 20)'}""",
            readings(
                "x",
                0.25,
                t -> 6 * (1 - exp(-0.5 * Math.min(t, 2.1))) * exp(-0.5 * Math.max(0, t - 2.1))));

    ToDoubleFunction<double[]> top = p -> 3 / p[0] * (1 - exp(-p[0] * p[1]));
    assertFollows(result, "top", top);
    assertFollows(result, "topTime", p -> p[1]);
    assertFollows(
        result,
        "above",
        p -> p[1] + (log(top.applyAsDouble(p) / 2) + log(1 - 2 * p[0] / 3)) / p[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a + b", "a*b"})
  void onlyWhatTheDataDetermineGetsAnError(String rate) {
    JsonNode alone =
        fit(DECAY, decayReadings(), "'derived': {'rate': 'k', 'area': 'integral(x, 0, 9)'}");
    JsonNode result =
        fit(
            """
            'model': {'equations': {'x': '-(%s)*x'}}, 'initial': {'x': 5},
            'parameters': {'a': {'guess': 1}, 'b': {'guess': 1}, 'idle': {'guess': 0}},
            'derived': {'rate': '%1$s', 'area': 'integral(x, 0, 9)', 'ratio': 'a/b', 'squares': 'a^2 + b^2',
                        'gap': '(a - b)^2', 'flat': 'idle^2', 'choice': 'if(idle > 0.3, 1, 2)'}"""
                .formatted(rate),
            decayReadings());

    for (String field :
        List.of("rate/value", "rate/standardError", "rate/upper", "area/standardError")) {
      assertThat(result.at("/derived/" + field).asDouble())
          .isCloseTo(alone.at("/derived/" + field).asDouble(), withinPercentage(1e-3));
    }
    assertThat(alone.at("/derived/rate/upper").asDouble())
        .isCloseTo(alone.at("/intervals/parameters.k/upper").asDouble(), within(1e-12));
    List.of("ratio", "squares", "gap", "flat")
        .forEach(name -> assertHasNoError(result, name, "do not determine"));
    assertHasNoError(result, "choice", "");
  }

  @Test
  void aPeakThatCouldBeEitherOfTwoHasNoError() {
    JsonNode result =
        fit(
            DECAY.replace("'-k*x'}", "'-k*x'}, 'events': [{'at': 8, 'set': {'x': 'x + 4.9084'}}]"),
            decayReadings(),
            "'derived': {'when': 'peakTime(x, 0, 12)', 'top': 'peak(x, 0, 12)', 'fast': 'k > 0.1'}");

    assertHasNoError(result, "when", "anything from 0 to 8");
    assertThat(result.at("/derived/top/value").asDouble()).isCloseTo(5, within(0.01));
    assertThat(result.at("/derived/fast/lower").asDouble()).isEqualTo(1);
  }

  @Test
  void aFailureLeavesTheFitAndTheOtherQuantities() {
    JsonNode result =
        fit(
            """
            'model': {'equations': {'x': '-k*x', 'y': 'y^2'}}, 'parameters': {'k': {'guess': 1}},
            'initial': {'x': 5, 'y': 0.1},
            'derived': {'blown': 'at(y, 20)', 'root': 'sqrt(-k)', 'chained': '2*root', 'empty': 'peak(x, 3, 1)',
                        'logs': 'integral(log(x - 1), 0, 6)', 'early': 'integral(x, -1, 0)', 'sound': '1/k',
                        'fast': 'integral(sin(1e9*t), 0, 6)'}""",
            decayReadings());

    assertThat(result.get("converged").asBoolean()).isTrue();
    assertHasNoError(result, "blown", "could not be solved");
    assertHasNoError(result, "fast", "too much detail");
    assertHasNoError(result, "root", "gives NaN");
    assertHasNoError(result, "chained", "NaN");
    assertHasNoError(result, "empty", "from 3 to 1");
    assertHasNoError(result, "logs", "no finite value");
    assertThat(result.at("/derived/early/value").asDouble()).isCloseTo(5, within(1e-9));
    assertThat(result.at("/derived/early/note").asString()).contains("starts at 0");
    assertFollows(result, "sound", p -> 1 / p[0]);
  }

  @Test
  void eachExperimentGetsWhatDependsOnIt() {
    JsonNode result =
        fit(
            """
            'model': {'equations': {'x': '-k*x'}, 'definitions': {'clearance': 'k*size'}},
            'parameters': {'k': {'guess': 1}}, 'initial': {'x': 'size'},
            'derived': {'half': 'log(2)/k', 'clearance': 'clearance', 'area': 'integral(x, 0, 2*half)'},
            'experiments': [{'name': 'a', 'parameters': {'size': {'guess': 4}}, %s},
                            {'name': 'b', 'parameters': {'size': 3}, 'derived': {'twice': '2*area'}, %s}]"""
                .formatted(decayReadings(), readings("x", 0.2, t -> 3 * exp(-0.5 * t))));

    assertThat(result.get("derived").propertyNames()).containsExactly("half", "experiments");
    assertFollows(result, "half", p -> log(2) / p[0]);
    assertFollows(result, "experiments/a/clearance", p -> p[0] * p[1]);
    assertFollows(result, "experiments/a/area", p -> 0.75 * p[1] / p[0]);
    assertFollows(result, "experiments/b/twice", p -> 4.5 / p[0]);
    assertThat(result.at("/derived/experiments/a").has("twice")).isFalse();
  }

  @Test
  void aSteadyStartAndTheSteadyStateAreRead() {
    JsonNode result =
        fit(
            """
            'model': {'equations': {'x': 'basal + on - k*x'}}, 'initial': {'x': 0},
            'parameters': {'basal': {'guess': 1}, 'k': {'guess': 1}, 'on': 2}, 'steadyState': {'parameters': {'on': 0}},
            'derived': {'final': 'at(x, inf)', 'area': 'integral(x, 0, 2)', 'all': 'integral(x, 0, inf)'}""",
            readings("x", 0.25, t -> 6 - 4 * exp(-0.5 * t)));

    assertFollows(result, "final", p -> (p[0] + 2) / p[1]);
    assertFollows(
        result, "area", p -> 2 * (p[0] + 2) / p[1] - 2 * (1 - exp(-2 * p[1])) / p[1] / p[1]);
    assertHasNoError(result, "all", "does not settle");
  }

  @Test
  void robustErrorsAndRivalsReachTheQuantities() {
    JsonNode wrongNoise =
        fit(
            DECAY,
            decayReadings(),
            "'loss': {'type': 'gaussian', 'sd': 0.002}, 'derived': {'twice': '2*k'}");
    JsonNode mirrored =
        fit(
            DECAY.replace("-k*x", "-k^2*x").replace("1}", "1, 'min': -2, 'max': 2}"),
            decayReadings(),
            "'optimizer': {'starts': 8}, 'derived': {'signed': 'k', 'rate': 'k^2'}");

    assertThat(wrongNoise.at("/derived/twice/robust/standardError").asDouble())
        .isCloseTo(
            2 * wrongNoise.at("/robust/standardErrors/parameters/k").asDouble(),
            withinPercentage(1e-6));
    assertThat(mirrored.at("/derived/signed/note").asString()).contains("Another optimum");
    assertThat(mirrored.at("/derived/rate").has("note")).isFalse();
  }

  @Test
  void aStoppedJobSaysWhyItHasNoValues() {
    Problem problem = Requests.job(Requests.decayWith("'derived': {'half': 'log(2)/k'}"));

    FitResult result = Fit.conclude(problem, List.of(), List.of(), () -> true);

    assertThat(result.derived())
        .isEqualTo(Map.of("half", Map.of("note", "The job ended before it was worked out.")));
  }

  @Test
  void aDateWithinAFormulaIsWarnedOf() {
    String derived = "'derived': {'q': 'at(x, 2024-01-03)'}";
    String model = "'model': {'equations': {'x': '-k*x*(t < 2020-03-23)'}}";

    assertThat(Requests.job(Requests.decayWith(derived)).warnings().toString())
        .contains("/derived/q, 2024-01-03 is read as a subtraction");
    assertThat(Requests.job(Requests.decayWith(model)).warnings().toString())
        .contains("2020-03-23 is read as a subtraction");
  }

  @Test
  void faultsNameTheirPlace() {
    Map<String, String> faults =
        Map.of(
            "2*x", "\"x\" at column 3 changes with time",
            "at(x, t)", "\"t\" at column 7 changes with time",
            "at(y, 1)", "unknown name \"y\" at column 4",
            "peak(x)", "peak takes 3 arguments but has 1",
            "peaktime(x, 0, 1)", "Did you mean \"peakTime\"?",
            "at(x/at(x, 1), 2)", "column 6 cannot stand in a curve",
            "q + 1", "depends on itself",
            "data(x)", "only in the loss");

    faults.forEach(
        (formula, words) ->
            assertThat(Requests.faults(Requests.decayWith("'derived': {'q': '" + formula + "'}")))
                .singleElement()
                .satisfies(
                    fault ->
                        assertThat(fault.pointer() + fault.detail())
                            .startsWith("/derived/q")
                            .contains(words)));
    assertThat(Requests.faults(Requests.decayWith("'derived': {'k': '2'}")).get(0).detail())
        .contains("already a parameter");
  }
}
