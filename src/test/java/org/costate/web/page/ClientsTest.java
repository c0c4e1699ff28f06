package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.costate.web.Client;
import org.costate.web.Service;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs each client in examples/clients whose language is installed. */
class ClientsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "python3, fit.py, -c, pass",
    "node, fit.mjs, -e, new TextDecoderStream() && fetch",
    "Rscript, fit.R, -e, library(curl); library(jsonlite)"
  })
  void aClientFollowsAJobToItsEstimatesAndPassesOnARefusal(
      String program, String script, String flag, String needs) throws Exception {
    assumeTrue(
        Programs.find(program).isPresent() && run(program, flag, needs) == 0,
        script + " was left out: " + program + " or its packages are not installed.");
    String client = "examples/clients/" + script;
    String url = Service.keyed().url();

    int status = run(program, client, "examples/influenza.json", url);
    assertThat(Files.readString(folder.resolve("err"))).contains("step 0: loss", "step 1: loss");
    assertThat(status).isZero();
    assertThat(
            Client.JSON.readTree(folder.resolve("out")).at("/estimates/parameters/beta").asDouble())
        .isCloseTo(1.66923, within(1e-4));

    Path wrong = Files.writeString(folder.resolve("wrong.json"), "{\"modle\": {}}");
    assertThat(run(program, client, wrong.toString(), url)).isOne();
    assertThat(Files.readString(folder.resolve("err"))).contains("/modle");
  }

  private int run(String... command) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("COSTATE_KEY", Service.ALICE);
    builder.environment().put("no_proxy", "127.0.0.1");
    builder.redirectOutput(folder.resolve("out").toFile());
    Process process = builder.redirectError(folder.resolve("err").toFile()).start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      return process.exitValue();
    } finally {
      process.destroyForcibly();
    }
  }
}
