package org.costate.bench;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Requests of any size. */
final class Sized {
  private Sized() {}

  private static String list(int count, IntFunction<Object> item) {
    return IntStream.range(0, count)
        .mapToObj(item)
        .map(String::valueOf)
        .collect(Collectors.joining(", "));
  }

  private static String measurements(int rows, double end, String name) {
    return "\"measurements\": {\"times\": [%s], \"values\": {\"%s\": [%s]}}"
        .formatted(
            list(rows, j -> end * (j + 1) / rows),
            name,
            list(rows, j -> 1 + 0.5 * Math.sin(7.0 * j / rows)));
  }

  /** A ring of competing species, each with two unknown rates. */
  static String ring(int states, double coupling) {
    return "{\"model\": {\"equations\": {%s}}, \"parameters\": {%s}, \"initial\": {%s}, \"t0\": 0, %s}"
        .formatted(
            list(
                states,
                i ->
                    "\"x%d\": \"x%<d*(r%<d - a%<d*x%<d) + %s*(x%d - 2*x%d + x%d)\""
                        .formatted(i, coupling, (i + 1) % states, i, (i + states - 1) % states)),
            list(
                states,
                i ->
                    "\"r%d\": {\"guess\": %s}, \"a%d\": {\"guess\": 1}"
                        .formatted(i, 1 + 0.1 * (i % 5), i)),
            list(states, i -> "\"x%d\": %s".formatted(i, 0.1 + 0.05 * (i % 5))),
            measurements(20, 10, "x0"));
  }

  private static String predatorAndPrey(String rest) {
    return """
        {"model": {"equations": {"u": "(a - b*v)*u", "v": "(d*u - c)*v"}}, "t0": 0, "initial": {"u": 0.5, "v": 0.5},
         "parameters": {"a": {"guess": 10, "min": 1, "max": 100}, "b": {"guess": 10, "min": 1, "max": 100},
           "c": {"guess": 10, "min": 1, "max": 100}, "d": {"guess": 10, "min": 1, "max": 100}}, %s}"""
        .formatted(rest);
  }

  static String rows(int rows) {
    return predatorAndPrey(measurements(rows, 1, "u"));
  }

  static String samples(int rows) {
    return predatorAndPrey(
        measurements(rows, 1, "u") + ", \"measure\": {\"type\": \"continuous\"}");
  }

  static String experiments(int count) {
    return predatorAndPrey(
        "\"experiments\": [%s]"
            .formatted(
                list(
                    count,
                    e ->
                        "{\"name\": \"e%d\", \"initial\": {\"u\": {\"guess\": 0.5}}, %s}"
                            .formatted(e, measurements(20, 1, "u")))));
  }

  static String starts(int count) {
    return predatorAndPrey(
        measurements(61, 3, "u")
            + ", \"seed\": 1, \"optimizer\": {\"starts\": %d, \"method\": \"adam\", \"steps\": 200, \"tolerance\": 0}"
                .formatted(count));
  }
}
