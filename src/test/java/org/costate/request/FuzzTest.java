package org.costate.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.costate.fit.Evaluation;
import org.costate.fit.Simulation;
import org.costate.formula.Formula;
import org.costate.formula.FormulaException;
import org.costate.formula.Operator;
import org.costate.ode.SolveFailure;
import org.costate.request.fields.RecordFields;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Whatever is posted ends in an answer or in a refusal that was meant, and never hangs. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 2_000);
  private static final Limits LIMITS =
      Limits.DEFAULT.with("solverSteps", 2_000).with("rows", 2_000);

  private static final List<String> SEEDS =
      List.of(
          """
          {'model': {'equations': {'x': 'u - r*x', 'y': 'if(x > 1, k, 0) - y'}, 'definitions': {'r': '2*k'},
            'observables': {'z': 'x + y'}, 'inputs': {'u': {'times': [0, 1], 'values': [1, 2], 'interpolation': 'spline'}},
            'events': [{'at': [0.5, 'm'], 'every': 1, 'count': 2, 'until': 5, 'set': {'x': 'x + m'}},
              {'when': 'y > 2', 'fireAtStart': true, 'set': {'y': 0}}]},
           'parameters': {'k': {'guess': 1, 'min': 0, 'max': 5, 'scale': 'log', 'prior': {'type': 'lognormal', 'mean': 0, 'sd': 1}}, 'm': 'r/3'},
           'initial': {'x': {'guess': 2}, 'y': 'm'}, 't0': 0, 'loss': {'type': 'gaussian', 'sd': {'x': 'k', 'z': 2}},
           'experiments': [
             {'name': 'a', 'steadyState': {'parameters': {'m': 1}}, 'measurements': {'times': [1, 2], 'values': {'x': [1, 2]}}},
             {'name': 'b', 'parameters': {'k': {'min': 1, 'max': 2}}, 't0': {'guess': 0.2}, 'measurements':
               {'times': [2, 1], 'values': {'z': [1, null]}, 'weights': [1, 2], 'sd': {'z': [1, 1]}}}]}""",
          Requests.decayWith(
              """
              'clock': 'relative', 'times': [0, 1, 'steady'], 'solver': {'method': 'stiff', 'gradient': 'adjoint', 'rtol': 1e-4, 'atol': 1e-6},
              'loss': {'byName': {'x': {'type': 'huber', 'delta': 1}}}, 'measure': {'type': 'mixture', 'random': {'width': 0.2}, 'parts': [
                {'weight': 1}, {'type': 'continuous', 'density': '1 + t', 'from': 1, 'to': 2}, {'type': 'uncertain', 'timeSd': 0.1, 'marginal': true}]}"""),
          Requests.decayWith(
              """
              'loss': {'expression': '(x - data(x))^2'}, 'uncertainty': {'profiles': ['parameters.k']}, 'optimizer': {'method': 'adam', 'steps': 3},
              'measure': {'type': 'continuous', 'from': 0, 'to': 1}, 'measurements': {'functions': {'x': 'exp(-t)'}}"""),
          """
          {'model': {'id': 'logistic'}, 'seed': 1, 'measurements': {'synthetic': {'truth': {'parameters': {'r': 2}},
            'names': ['x'], 'readings': 'discrete', 'from': 0, 'to': 1, 'cells': 4, 'noise': 0.1, 'timeSd': 0.1}}}""");

  private static final String[] VALUES =
      ("null true 0 -0.0 1 -1 2 0.5 1e-300 1e300 -1e308 1e308 5e-324 2147483648 '' 'x' 'k' 't' 'pi' 'm' 'r' 'u' 'z' '1/0' '0/0' 'data(x)'"
              + " 'steady' 'log' 'relative' 'poisson' 'lognormal' 'continuous' 'uncertain' 'previous' [] [0] [1,1] [null,null] ['steady',1]"
              + " {} {'guess':1} {'x':1} {'k':'m'}")
          .split(" ");

  private final Random random = new Random(Long.getLong("fuzz.seed", 1));
  private final Map<String, Integer> outcomes = new TreeMap<>();
  private final Map<String, String> crashes = new TreeMap<>();

  @AfterEach
  void nothingCrashed() {
    assertThat(crashes).isEmpty();
  }

  @Test
  void changedRequestsAreSolvedOrRefused() {
    List<String> keys = new ArrayList<>(List.of("x", "y", "k", "t", "pi", "u", "", "a/b"));
    Set<Class<?>> records = new HashSet<>();
    Requests.collectRecords(Request.class, records);
    records.stream()
        .flatMap(type -> RecordFields.fields(type).keySet().stream())
        .sorted()
        .distinct()
        .forEach(keys::add);
    for (int round = 0; round < ROUNDS; round++) {
      JsonNode request = Requests.tree(pick(SEEDS));
      for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
        change(request, keys);
      }
      post(request.toString().getBytes(UTF_8));
    }

    assertThat(outcomes.get("solved")).isGreaterThan(ROUNDS / 20);
    assertThat(outcomes.get("InvalidRequest")).isGreaterThan(ROUNDS / 20);
  }

  @Test
  void damagedBytesAreReadOrRefused() {
    for (int round = 0; round < ROUNDS; round++) {
      byte[] body = pick(SEEDS).replace('\'', '"').getBytes(UTF_8);
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        body[random.nextInt(random.nextBoolean() ? 4 : body.length)] =
            (byte) (random.nextBoolean() ? 0 : random.nextInt(256));
      }
      post(body);
    }

    assertThat(outcomes).containsKeys("MalformedRequest", "InvalidRequest");
  }

  @Test
  void anyTextIsAFormulaOrAFaultWithinIt() {
    List<String> words =
        new ArrayList<>(
            List.of(
                "x k t pi 0 1 2.5 1e999 1e- . + - * / ^ ** ( ( ) ) , < <= == != and or not data( β ₂ \uD800 \0 = \""
                    .split(" ")));
    Operator.functionNames().forEach(name -> words.add(name + "("));
    int parsed = 0;
    for (int round = 0; round < 20 * ROUNDS; round++) {
      StringBuilder text = new StringBuilder();
      for (int length = random.nextInt(8); length > 0; length--) {
        text.append(pick(words)).append(random.nextBoolean() ? " " : "");
      }
      try {
        Formula.parse(text.toString()).evaluate(name -> 0.5);
        parsed++;
      } catch (FormulaException e) {
        assertThat(e.column()).as(text.toString()).isBetween(1, text.length() + 1);
      }
    }

    assertThat(parsed).isGreaterThan(ROUNDS / 10);
  }

  @Test
  void randomFormulasAreSolvedOrRefusedWhereverTheyStand() {
    List<String> places =
        List.of(
            "'model': {'equations': {'x': '%s'}}",
            "'loss': {'expression': 'data(x)*(%s)'}",
            "'model': {'equations': {'x': '-k*x'}, 'events': [{'when': '%s', 'set': {'x': 1}}]}",
            "'model': {'equations': {'x': '-k*x'}, 'events': [{'at': 1, 'set': {'x': '%s'}}]}",
            "'initial': {'x': '%s'}");
    for (int round = 0; round < ROUNDS / 4; round++) {
      post(Requests.decayWith(pick(places).formatted(formula(3))).getBytes(UTF_8));
    }

    assertThat(outcomes).containsKeys("solved", "SolveFailure");
  }

  private String formula(int depth) {
    Supplier<String> part = () -> formula(depth - 1);
    return switch (depth == 0 ? 0 : random.nextInt(6)) {
      case 0 -> pick(List.of("x", "k", "k", "t", "0", "1", "2", "0.5"));
      case 1, 2 ->
          "("
              + part.get()
              + pick(List.of("+", "-", "*", "/", "^", "<", ">=", "==", " and ", " or "))
              + part.get()
              + ")";
      case 3 -> pick(List.of("min(", "max(", "mod(")) + part.get() + "," + part.get() + ")";
      case 4 -> "if(" + part.get() + "," + part.get() + "," + part.get() + ")";
      default -> pick(Operator.functionNames()) + "(" + part.get() + ")";
    };
  }

  private void post(byte[] body) {
    String outcome = "solved";
    try {
      Request request = RequestJson.read(body, LIMITS);
      byte[] stored = RequestJson.write(request);
      assertThat(RequestJson.write(RequestJson.read(stored, LIMITS))).isEqualTo(stored);
      if (random.nextInt(4) == 0) {
        Translation simulation = Translator.simulation(request, LIMITS);
        Simulation.of(simulation.problem(), simulation.times(), Requests.watchdog());
      } else {
        Evaluation.of(
            Translator.job(request, LIMITS).problem(), random.nextInt(4) == 0, Requests.watchdog());
      }
    } catch (MalformedRequest | InvalidRequest | SolveFailure e) {
      outcome = e.getClass().getSimpleName();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      outcome = "crash";
      String place =
          Arrays.stream(e.getStackTrace())
              .map(Object::toString)
              .filter(frame -> frame.contains("org.costate"))
              .findFirst()
              .orElse("");
      crashes.putIfAbsent(place, e + " on " + new String(body, UTF_8));
    }
    outcomes.merge(outcome, 1, Integer::sum);
  }

  private void change(JsonNode request, List<String> keys) {
    List<JsonNode> containers = new ArrayList<>(List.of(request));
    for (int i = 0; i < containers.size(); i++) {
      containers.get(i).values().stream().filter(JsonNode::isContainer).forEach(containers::add);
    }
    JsonNode target = pick(containers);
    JsonNode value =
        random.nextInt(10) == 0
            ? pick(containers).deepCopy()
            : Requests.tree(pick(List.of(VALUES)));
    if (target instanceof ObjectNode object) {
      boolean fresh = object.isEmpty() || random.nextInt(5) == 0;
      String key = pick(fresh ? keys : List.copyOf(object.propertyNames()));
      if (random.nextInt(5) == 0) {
        object.remove(key);
      } else {
        object.set(key, value);
      }
    } else if (target.isEmpty() || random.nextInt(5) == 0) {
      ((ArrayNode) target).add(value);
    } else {
      ((ArrayNode) target).set(random.nextInt(target.size()), value);
    }
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
