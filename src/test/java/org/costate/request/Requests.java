package org.costate.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.costate.fit.Problem;
import org.costate.request.fields.RecordFields;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Requests for tests, written as JSON with single quotes. */
public final class Requests {
  public static final JsonMapper JSON = new JsonMapper();

  private static final String DECAY =
      """
      {'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 1}}, 'initial': {'x': 2},
       't0': 0, 'measurements': {'times': [1, 2], 'values': {'x': [0.7, 0.3]}}}""";

  private Requests() {}

  public static Request read(String json) {
    return read(json, Limits.DEFAULT);
  }

  public static Request read(String json, Limits limits) {
    return RequestJson.read(json.replace('\'', '"').getBytes(UTF_8), limits);
  }

  /** A sound request for x′ = −kx with these top-level fields put in; null takes one out. */
  public static String decayWith(String fields) {
    ObjectNode request = (ObjectNode) tree(DECAY);
    return request.setAll((ObjectNode) tree("{" + fields + "}")).toString();
  }

  public static JsonNode tree(String json) {
    return JSON.readTree(json.replace('\'', '"'));
  }

  public static Problem job(String json) {
    return Translator.job(read(json), Limits.DEFAULT).problem();
  }

  /** Turns a hang into a failure. */
  public static Runnable watchdog() {
    long start = System.nanoTime();
    return () -> {
      if (System.nanoTime() - start > 30_000_000_000L) {
        throw new AssertionError("The solve hangs.");
      }
    };
  }

  public static List<Fault> faults(String json) {
    return faults(json, Limits.DEFAULT);
  }

  public static List<Fault> faults(String json, Limits limits) {
    InvalidRequest refusal =
        catchThrowableOfType(
            InvalidRequest.class, () -> Translator.job(read(json, limits), limits));
    assertThat(refusal).as("the refusal").isNotNull();
    return refusal.faults();
  }

  public static void collectRecords(Type type, Set<Class<?>> records) {
    if (type instanceof ParameterizedType generic) {
      Arrays.stream(generic.getActualTypeArguments())
          .forEach(part -> collectRecords(part, records));
    } else if (type instanceof Class<?> plain && plain.isRecord() && records.add(plain)) {
      RecordFields.fields(plain).values().forEach(field -> collectRecords(field.type(), records));
    }
  }
}
