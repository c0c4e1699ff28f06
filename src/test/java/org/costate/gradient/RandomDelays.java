package org.costate.gradient;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A request drawn from a seed, in which delayed inputs drive a second-order equation and reactions.
 * The lags are unknown, so the inputs' steps and corners move.
 */
final class RandomDelays {
  private final SplittableRandom random;

  RandomDelays(long seed) {
    random = new SplittableRandom(seed);
  }

  String json() {
    boolean settles = random.nextInt(4) == 0;
    String first =
        pick(
            "delay(u, lag)",
            "delay(u, lag*late)",
            "delay(u, lag) - u/2",
            "min(delay(u, lag), 2.5)",
            "(delay(u, lag) > 2.5)");
    String second = pick("1", "delay(v, lag)", "delay(u, late)", "delay(v, 0.25)*delay(u, late)/3");
    String event =
        pick(
            "",
            "{'at': 'late + 1', 'set': {'x': 'x + delay(v, lag)'}}",
            settles ? "" : "{'when': 'delay(u, late) > 2.5', 'set': {'A': 'A + x^2'}}");
    return """
        {'model': {'equations': {'x″': '-k*sin(x/4)*4 - 2*x′ + (%s)/4', '0 -> A': '%s', '2 A <-> B': 'k, %s', 'B ->': '1 + x²'},
                   'observables': {'w': '1 + x² + B + %s'}, 'events': [%s], 'inputs': {'u': %s, 'v': %s}},
         'parameters': {'k': %s, 'lag': %s, 'late': %s},
         'initial': {'x': %s, 'x\\u0027': 0, 'A': 1, 'B': 0}, 't0': %s, 'clock': '%s', %s
         'measure': {%s}, 'solver': {'method': '%s'},
         'measurements': {'times': [0, 0.47, 1.13, 1.79, 2.41, 3], 'values': {'w': [2, 1, 4, 3, 2, 5]}}}"""
        .formatted(
            first,
            "(" + second + ")^2",
            pick("2", "1e3"),
            pick("0", "delay(v, late)"),
            event,
            input(),
            input(),
            unknown(1, 3),
            unknown(0.1, 1),
            unknown(0.1, 1),
            unknown(0, 1),
            pick("0", settles ? "0" : unknown(-0.3, 0.3)),
            pick("absolute", "relative"),
            settles ? "'steadyState': {'parameters': {'k': 3}}," : "",
            pick("", "'type': 'continuous'", "'type': 'uncertain', 'timeSd': 0.05"),
            pick("auto", "stiff"));
  }

  private String input() {
    return "{'times': [-1.2, -0.4, 0, 0.7, 1.5, 2.2], 'values': %s, 'interpolation': '%s'}"
        .formatted(
            Arrays.toString(random.ints(6, 1, 5).toArray()), pick("linear", "previous", "spline"));
  }

  private String unknown(double low, double high) {
    return "{'guess': " + random.nextDouble(low, high) + "}";
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
