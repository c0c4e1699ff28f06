package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.Client.JSON;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.web.Client.Answer;
import org.costate.web.Client.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** What a newcomer copies must work. */
class NewcomerTest {
  private static final Pattern SHELL_BLOCK = Pattern.compile("(?s)```sh\\R(.*?)```");
  private static final Pattern BODY =
      Pattern.compile(
          "(?s)(?:-d|--data|--data-binary|--json) +(?:'(\\{.*})'|@-.*?\\R(\\{.*})|@(\\S+))");

  private final Client client = Service.shared().client();

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("examples"))) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleRunsToAResult(Path file) throws IOException {
    Path table = Path.of(file.toString().replaceFirst("json$", "csv"));
    String request = Files.readString(file);
    Answer answer =
        Files.exists(table)
            ? client.multipart(
                "/jobs?wait=120",
                Part.file("request", request),
                Part.file("measurements", Files.readAllBytes(table)))
            : client.post("/jobs?wait=120", request);
    assertThat(answer.expect(200).get("status").asString())
        .as(answer.text())
        .isEqualTo("succeeded");
    assertThat(client.get(answer.header("Location") + "/plot.svg").text()).contains("<svg");
  }

  @Test
  void theBundledExamplesAreTheFilesInExamples() {
    JsonNode items = client.get("/examples").expect(200).get("items");
    assertThat(items.findValuesAsString("id")).contains("influenza", "lynx-hare");
    for (JsonNode item : items) {
      String url = item.get("url").asString();
      assertThat(client.get(url).expect(200)).isEqualTo(JSON.readTree(Path.of(url.substring(1))));
    }
  }

  @Test
  void theRequestInTheReadmeConverges() throws IOException {
    String command =
        SHELL_BLOCK
            .matcher(Files.readString(Path.of("README.md")))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains("curl") && block.contains("/jobs"))
            .findFirst()
            .orElseThrow();
    Matcher body = BODY.matcher(command);
    assertThat(body.find()).as("a body in %s", command).isTrue();
    String inline = body.group(1) != null ? body.group(1) : body.group(2);
    byte[] request =
        inline != null ? inline.getBytes(UTF_8) : Files.readAllBytes(Path.of(body.group(3)));
    JsonNode job =
        client.post("/jobs?wait=60", "application/x-www-form-urlencoded", request).expect(200);
    assertThat(job.at("/result/converged").asBoolean()).as("%s", job).isTrue();
  }
}
