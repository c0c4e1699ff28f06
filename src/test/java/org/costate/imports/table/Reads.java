package org.costate.imports.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.RequestJson;

/** Short ways to read a table in a test. Options are written as in a query: {@code key=value}. */
public final class Reads {
  private Reads() {}

  public static MeasurementsSpec read(String text, String... options) {
    return read(text.getBytes(UTF_8), options);
  }

  public static MeasurementsSpec read(byte[] file, String... options) {
    Map<String, List<String>> query = new LinkedHashMap<>();
    for (String option : options) {
      String[] parts = option.split("=", 2);
      query.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts[1]);
    }
    return Tables.read(file, query, Limits.DEFAULT);
  }

  /** The pointer and the detail of the refusal. */
  public static String refusal(String text, String... options) {
    return refusal(() -> read(text, options));
  }

  public static String refusal(Runnable reading) {
    return catchThrowableOfType(InvalidRequest.class, reading::run).getMessage();
  }

  public static String warnings(MeasurementsSpec read) {
    return String.valueOf(read.reading().get("warnings"));
  }

  /** The times and then each column, whatever its name. */
  public static String numbers(MeasurementsSpec read) {
    return Arrays.toString(read.times()) + Arrays.deepToString(read.values().values().toArray());
  }

  /** A request in JSON that is written with apostrophes. */
  public static Request request(String json) {
    return RequestJson.read(json.replace('\'', '"').getBytes(UTF_8), Limits.DEFAULT);
  }

  public static Tables.Expanded expand(String json, String table) {
    return Tables.expand(request(json), table.getBytes(UTF_8), Limits.DEFAULT);
  }
}
