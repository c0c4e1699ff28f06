package org.costate.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;

/** Runs the other tools' side of a comparison, from src/bench/peers. */
final class Peers {
  static final Path FOLDER = Path.of("src/bench/peers");

  private Peers() {}

  /**
   * The answer of cvodes.py, with the SUNDIALS that SUNDIALS_PREFIX names, or else one built now.
   */
  static JsonNode cvodes(Path problem) throws IOException, InterruptedException {
    String prefix =
        System.getenv()
            .getOrDefault(
                "SUNDIALS_PREFIX", Path.of("target/sundials").toAbsolutePath().toString());
    if (!Files.exists(Path.of(prefix, "include"))) {
      output(new ProcessBuilder(FOLDER.resolve("build-sundials").toString(), prefix));
    }
    ProcessBuilder python = python("cvodes.py", problem);
    python.environment().put("SUNDIALS_PREFIX", prefix);
    return Client.JSON.readTree(output(python));
  }

  static JsonNode scipy(Path request) throws IOException, InterruptedException {
    return Client.JSON.readTree(output(python("scipy_fit.py", request)));
  }

  private static ProcessBuilder python(String script, Path argument) {
    return new ProcessBuilder(
        "python3", "-B", FOLDER.resolve(script).toString(), argument.toString());
  }

  private static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command.command() + " failed.");
    }
    return text;
  }
}
