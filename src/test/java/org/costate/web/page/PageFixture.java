package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilenameFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.web.Client;
import org.costate.web.Service;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A browser and the shared service. Any error in the console fails the test that caused it. */
abstract class PageFixture {
  /** Exact readings of 8·2^(−t), so k is log 2 = 0.693147. */
  static final String DECAY =
      """
      {"model": {"equations": {"x": "-k*x"}}, "parameters": {"k": {"guess": 0.2}},
       "initial": {"x": 8}, "t0": 0,
       "measurements": {"times": [1, 2, 3], "values": {"x": [4, 2, 1]}}}
      """;

  @TempDir static Path folder;
  static Browser browser;

  private final List<String> posted = new ArrayList<>();

  /** Started here and not before all, so that each test is reported as skipped without one. */
  @BeforeEach
  void startBrowser() {
    if (browser == null) {
      browser = Browser.start(folder);
    }
  }

  @AfterEach
  void stopJobsAndCheckConsole() {
    posted.forEach(id -> service().post("/jobs/" + id + "/cancel", ""));
    if (browser != null) {
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.close();
      browser = null;
    }
  }

  static Client service() {
    return Service.shared().client();
  }

  static void open(String route) {
    browser.open(Service.shared().url(), route);
  }

  /** Posts a job past the page, and gives its id. */
  String post(Object request) {
    posted.add(service().post("/jobs", request).json().required("id").asString());
    return posted.get(posted.size() - 1);
  }

  static Path file(String name, CharSequence content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  /** Opens the form with this request in it. */
  static void edit(String request) throws IOException {
    open("");
    browser.upload(file("request.json", request));
    browser.await("the preview", () -> !browser.picture("#preview").isEmpty());
  }

  /** Waits for the result's screen to be complete, and gives the job that it shows. */
  static JsonNode awaitResult() {
    browser.awaitText("h2", "Download");
    return service().get(browser.driver().getCurrentUrl().split("#", -1)[1]).expect(200);
  }

  /** Presses a button, and gives the text of the file with this ending that the browser saves. */
  static String download(String button, String ending) throws IOException {
    FilenameFilter wanted = (parent, name) -> name.endsWith("-" + ending);
    browser.press(button);
    browser.await(
        ending,
        () -> Stream.of(folder.toFile().listFiles(wanted)).anyMatch(file -> file.length() > 0));
    Path file = folder.toFile().listFiles(wanted)[0].toPath();
    String text = Files.readString(file);
    Files.delete(file);
    return text;
  }

  static JsonNode requestOf(JsonNode job) {
    return service().get("/jobs/" + job.required("id").asString() + "/request").expect(200);
  }
}
