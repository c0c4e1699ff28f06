package org.costate.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;

/** Runs the other tools' side of a comparison, from src/bench/peers. */
public final class Peers {
  static final Path FOLDER = Path.of("src/bench/peers");

  private Peers() {}

  /** The answer of cvodes.py, with the SUNDIALS that SUNDIALS_PREFIX names. */
  static JsonNode cvodes(Path problem, List<Map<String, Double>> points)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile(Path.of("target"), "points", ".json");
    try {
      Client.JSON.writeValue(file, points);
      return run(
          "python3",
          "cvodes.py",
          List.of(problem.toString(), file.toString(), "target/cvodes-model"));
    } finally {
      Files.delete(file);
    }
  }

  /** Times the fastest mode of the last answer of {@link #cvodes} again, for a second. */
  static double cvodesSeconds(JsonNode answer) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    answer.get("command").forEach(word -> command.add(word.asString()));
    command.add("1");
    String printed = new String(output(command), StandardCharsets.US_ASCII);
    return Double.parseDouble(printed.strip().split("\\s")[0]);
  }

  static JsonNode scipy(Path request) throws IOException, InterruptedException {
    return run("python3", "scipy_fit.py", List.of(request.toString()));
  }

  /** The JSON that a script prints. */
  public static JsonNode run(String python, String script, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(python, "-B", FOLDER.resolve(script).toString()));
    command.addAll(arguments);
    return Client.JSON.readTree(output(command));
  }

  private static byte[] output(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    byte[] output = process.getInputStream().readAllBytes();
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed.");
    }
    return output;
  }
}
