package org.costate.fit;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import org.costate.request.Limits;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Builds problems from requests written with single quotes, and runs their first start. */
public final class Fits {
  public static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_SINGLE_QUOTES).build();

  private Fits() {}

  /** The problem of a request whose top-level fields come from these objects, the last winning. */
  public static Problem problem(String... parts) {
    ObjectNode request = JSON.createObjectNode();
    for (String part : parts) {
      request.setAll((ObjectNode) JSON.readTree(part));
    }
    byte[] bytes = JSON.writeValueAsBytes(request);
    return Translator.job(RequestJson.read(bytes, Limits.DEFAULT), Limits.DEFAULT).problem();
  }

  /** The request of a case, such as {@code core/fit-influenza}. */
  public static String request(String name) {
    try (InputStream file = Fits.class.getResourceAsStream("/cases/" + name + ".json")) {
      JsonNode root = JSON.readTree(Objects.requireNonNull(file, name));
      return root.get("request").toString();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static StartOutcome run(Problem problem) {
    return Fit.runStart(problem, 0, Checkpoint.fresh(0), progress -> {}, () -> false);
  }

  public static StartOutcome run(String... parts) {
    return run(problem(parts));
  }

  public static double loss(StartOutcome outcome) {
    return Objects.requireNonNull(outcome.loss(), outcome.stopReason());
  }

  public static String measurements(String name, double[] times, double[] values) {
    return "{'measurements': {'times': %s, 'values': {'%s': %s}}}"
        .formatted(Arrays.toString(times), name, Arrays.toString(values));
  }
}
