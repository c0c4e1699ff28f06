package org.costate.gradient;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A request drawn from a seed: a damped nonlinear model with any of the features that make
 * gradients hard, under any measure, loss and clock.
 */
final class RandomRequest {
  private static final double SPAN = 3;

  private final SplittableRandom random;
  private final List<String> parameters = new ArrayList<>();
  private final List<String> events = new ArrayList<>();
  private final List<String> fields = new ArrayList<>();
  private final boolean settles;
  private final boolean stiff;
  private final boolean relative;

  RandomRequest(long seed) {
    random = new SplittableRandom(seed);
    settles = chance(0.2);
    stiff = chance(0.25);
    relative = chance(0.4);
  }

  String json() {
    fields.add(model());
    String z = stiff ? ", 'z': 0.2" : "";
    String y = pick(unknown(0.2, 1), "0", "'0.5*" + parameter(0.5, 1.5) + "^2'");
    fields.add("'initial': {'x': %s, 'y': %s%s}".formatted(unknown(1, 2), y, z));
    fields.add("'t0': " + pick("0", unknown(-0.3, 0.5)));
    fields.add("'clock': '" + (relative ? "relative" : "absolute") + "'");
    fields.add("'loss': " + loss());
    fields.add("'measure': {" + measure(true) + "}");
    fields.add(chance(0.3) ? experiments() : measurements() + steadyStart());
    fields.add(
        "'solver': {'method': '"
            + pick("auto", "auto", "stiff", stiff ? "auto" : "explicit")
            + "'}");
    fields.add("'parameters': {" + String.join(", ", parameters) + "}");
    return "{" + String.join(", ", fields) + "}";
  }

  private String model() {
    String x = "-%s*x + %s*%s".formatted(parameter(0.8, 1.5), parameter(0.2, 0.6), bounded("y"));
    String y = "-%s*y + %s + 0.3".formatted(pick("1", parameter(0.8, 1.5)), bounded("x"));
    String inputs = "";
    if (!settles) {
      x += pick("", " + 0.5*sin(" + parameter(2, 5) + "*t)", " + 0.2*t");
      x += chance(0.35) ? " + " + timeSwitch() : "";
      y += chance(0.35) ? " + " + stateSwitch() : "";
      if (chance(0.25)) {
        x += " + " + parameter(0.2, 0.6) + "*u";
        inputs =
            ", 'inputs': {'u': {'times': %s, 'values': %s, 'interpolation': '%s'}}"
                .formatted(times(5), column(5, 0), interpolation());
      }
      drawEvents();
    }
    String z = "";
    if (stiff) {
      x += " + 0.2*z";
      z = ", 'z': '-%s*(z - %s*sin(x))'".formatted(pick("1e3", "1e5"), parameter(0.5, 1.5));
    }
    String observed =
        "1 + x^2 + " + pick("0.1", parameter(0.3, 1) + "*y^2", stiff ? "z^2" : "exp(-y)");
    observed += !settles && chance(0.15) ? " + " + pick(timeSwitch(), "(x < 0.9)") : "";
    return ("'model': {'equations': {'x': '%s', 'y': '%s'%s},"
            + " 'observables': {'w': '%s', 'v': '2 + tanh(y)'}, 'events': [%s]%s}")
        .formatted(x, y, z, observed, String.join(", ", events), inputs);
  }

  private String bounded(String state) {
    return pick("sin(X)", "tanh(X)", "X/(1 + X^2)", "exp(-X^2)").replace("X", state);
  }

  private String timeSwitch() {
    String at = pick(number(0.6, 2), parameter(0.6, 2));
    String size = parameter(0.3, 0.9);
    return pick(
        "if(t > %s, %s, 0)".formatted(at, size),
        "if(t > %1$s and t < %1$s + 0.01, 30*%2$s, 0)".formatted(at, size),
        "%s*abs(t - %s)".formatted(size, at),
        "%s*(mod(t, %s) < 0.3)".formatted(size, at));
  }

  /** It acts on y and depends on x, whose rate it leaves continuous, so nothing slides. */
  private String stateSwitch() {
    String level = parameter(0.6, 1);
    return pick(
            "if(x > L, 0.6, -0.2)",
            "abs(x - L)",
            "min(x, L)",
            "max(x^2, L*y)*0.2",
            "0.4*sign(x - L)")
        .replace("L", level);
  }

  private void drawEvents() {
    if (chance(0.3)) {
      String at = pick("'" + parameter(0.6, 2) + "'", number(0.6, 2), "[0, 1, 2]");
      String repeat =
          at.startsWith("[")
              ? ""
              : pick("", ", 'every': '" + parameter(0.4, 0.8) + "', 'count': 3");
      events.add(
          "{'at': %s%s, 'set': {'x': 'x + %s', 'y': '%s'}}"
              .formatted(at, repeat, parameter(0.3, 1), pick("y", "0.5*x*y", "y + 0.1*t")));
    }
    if (chance(0.3)) {
      String level = parameter(0.6, 0.95);
      events.add(
          "{'when': '%s', 'set': {%s}}"
              .formatted(
                  pick("x < " + level, "x + 0.1*t < " + level, "x < " + level + " and t > 1.234"),
                  pick("'x': 'x + " + parameter(0.5, 1) + "'", "'y': 'y*x + 0.5'")));
    }
  }

  private String loss() {
    String sd = pick("0.7", "'" + parameter(0.5, 1) + "'", "'0.4 + " + parameter(0.1, 0.3) + "*w'");
    String type = pick("squared", "gaussian", "lognormal", "laplace", "log-laplace", "huber");
    return pick(
        "{}",
        "{'type': '%s', 'sd': %s}".formatted(type, sd),
        "{'type': '%s', 'sd': %s}".formatted(type, sd),
        "{'type': '%s', 'sd': %s, 'byName': {'v': {'type': 'poisson'}}}".formatted(type, sd),
        pick("{'type': 'poisson'}", "{'type': 'negative-binomial', 'dispersion': " + sd + "}"),
        "{'expression': '%s*(w - data(w))^4/9 + %s*(v - data(v))^2 + 0.1*x*y'}"
            .formatted(settles ? "1" : "exp(-t)", parameter(0.5, 1)));
  }

  private String measure(boolean outermost) {
    String density = pick("1", "1 + t^2", "exp(-((t - 1.3)/0.05)^2)", "if(t < 1.7, 1, 3)");
    String continuous =
        "'type': 'continuous', 'density': '%s', 'interpolation': '%s'"
            .formatted(density, outermost ? pick("linear", "previous") : "linear");
    String uncertain =
        "'type': 'uncertain', 'timeSd': %s, 'marginal': %s"
            .formatted(pick("0.001", "0.05", "1"), chance(0.5));
    String measure = pick("'type': 'points'", continuous, uncertain);
    if (outermost && chance(0.2)) {
      measure =
          "'type': 'mixture', 'parts': [{'weight': 1, %s}, {'weight': 2, %s}]"
              .formatted(measure(false), measure(false));
    }
    return measure + (chance(0.15) ? ", 'random': {'width': 0.3}" : "");
  }

  private String experiments() {
    return IntStream.range(0, 2 + random.nextInt(2))
        .mapToObj(
            i ->
                "{'name': 'e%d', %s%s%s}"
                    .formatted(
                        i,
                        measurements(),
                        pick(
                            "",
                            ", 'initial': {'x': " + unknown(1, 2) + "}",
                            ", 'parameters': {'p0': " + unknown(0.8, 1.5) + "}",
                            ", 't0': " + unknown(-0.3, 0.5),
                            ", 'events': [{'at': 1.5, 'set': {'y': 'y + p1'}}]"),
                        steadyStart()))
        .collect(Collectors.joining(", ", "'experiments': [", "]"));
  }

  private String steadyStart() {
    return settles && chance(0.6) ? ", 'steadyState': {'parameters': {'p0': 2}}" : "";
  }

  private String measurements() {
    int rows = 4 + random.nextInt(5);
    String times = times(rows);
    if (settles && chance(0.6)) {
      times = times.replace("]", ", 'steady']");
      rows++;
    }
    return "'measurements': {'times': %s, 'values': {'w': %s, 'v': %s}}"
        .formatted(times, column(rows, 0), column(rows, 0.3));
  }

  /** They begin at 0, end at the span, and may hold the time of a dose. */
  private String times(int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                i == 0
                    ? "0"
                    : i == count - 1
                        ? "" + SPAN
                        : number(SPAN * (i - 0.4) / (count - 1), SPAN * (i + 0.4) / (count - 1)))
        .toList()
        .toString();
  }

  private String column(int count, double gaps) {
    return IntStream.range(0, count)
        .mapToObj(i -> i > 0 && chance(gaps) ? "null" : "" + random.nextInt(1, 5))
        .toList()
        .toString();
  }

  private String interpolation() {
    return pick("linear", "previous", "spline");
  }

  private String parameter(double low, double high) {
    String name = "p" + parameters.size();
    parameters.add("'" + name + "': " + (chance(0.85) ? unknown(low, high) : number(low, high)));
    return name;
  }

  private String unknown(double low, double high) {
    return "{'guess': " + number(low, high) + "}";
  }

  private String number(double low, double high) {
    return String.format(Locale.ROOT, "%.5f", random.nextDouble(low, high));
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
