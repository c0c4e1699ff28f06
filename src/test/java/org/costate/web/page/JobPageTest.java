package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.page.Browser.labelled;

import java.io.IOException;
import java.util.Map;
import java.util.StringJoiner;
import org.costate.web.Client;
import org.costate.web.Service;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** Watching a job and reading its result. */
class JobPageTest extends PageFixture {
  private static final By INFLUENZA = By.cssSelector("[data-example=influenza]");

  /** A million tiny steps, each through thousands of oscillations: it runs until cancelled. */
  private static final String ENDLESS =
      """
      {"model": {"equations": {"x": "-k*x + sin(3000*t)"}}, "parameters": {"k": {"guess": 0.2}},
       "initial": {"x": 8}, "t0": 0, "solver": {"rtol": 1e-9},
       "measurements": {"times": [1, 2, 3], "values": {"x": [4, 2, 1]}},
       "optimizer": {"method": "gradient-descent", "learningRate": 1e-7, "steps": 1000000,
                     "tolerance": 0}}
      """;

  private static String decayWith(String fields) {
    return "{" + fields + "," + DECAY.substring(1);
  }

  private static int stepsShown() {
    return Integer.parseInt(browser.find("#replay").getDomProperty("max")) + 1;
  }

  private static void cancelAndExpectEveryStoredStep(String id) {
    browser.press("Cancel");
    browser.awaitText("#status", "Cancelled");
    awaitResult();
    int stored = service().get("/jobs/" + id + "/snapshots").expect(200).get("items").size();
    browser.await(stored + " steps on the slider", () -> stepsShown() == stored);
  }

  @Test
  void oneClickRunsAnExampleToItsResult() throws IOException {
    open("");
    browser.click(INFLUENZA);
    JsonNode job = awaitResult();
    assertThat(browser.text("#status")).isEqualTo("Converged");
    assertThat(browser.text("#estimates")).contains("beta 1.6692 0.0257 1.6132 to 1.7252");
    assertThat(browser.text("#curves")).contains("95 % confidence band");
    assertThat(browser.count(labelled("The residuals of I over time") + " canvas")).isOne();
    assertThat(download("Estimates (CSV)", "estimates.csv")).contains("parameters.beta,1.6692");
    assertThat(download("Curves (CSV)", "curves.csv")).hasLineCount(csvLines(job));
    assertThat(Client.JSON.readTree(download("Result (JSON)", "result.json")))
        .isEqualTo(job.get("result"));
  }

  private static int csvLines(JsonNode job) {
    String path = "/jobs/" + job.get("id").asString() + "/trajectory";
    return 1 + service().get(path).expect(200).get("times").size();
  }

  @Test
  void theSliderReplaysTheDescentFromTheKeyboard() {
    open("#/jobs/" + post(DECAY));
    awaitResult();
    browser.await("the steps", () -> stepsShown() > 1);
    String fitted = browser.picture("#curves");
    browser.find("#replay").sendKeys(Keys.HOME);
    browser.find("#curves[data-shows='0']");
    assertThat(browser.text("#estimates")).contains("k 0.2 ", "at step 0");
    assertThat(browser.picture("#curves")).isNotEqualTo(fitted);
    browser.press("Replay");
    browser.find("#curves[data-shows=result]");
    assertThat(browser.text("#estimates")).contains("k 0.69314");
  }

  @Test
  void aReloadInMidFitLosesNothingAndCancelKeepsTheBestPoint() {
    String id = post(ENDLESS);
    open("#/jobs/" + id);
    browser.await("some steps", () -> stepsShown() > 3);
    int before = stepsShown();
    browser.reload();
    browser.await("further steps", () -> stepsShown() > before);
    browser.find("#curves[data-shows] canvas");
    browser.awaitText("#status", "Running");
    assertThat(browser.find("progress").isDisplayed()).isTrue();
    cancelAndExpectEveryStoredStep(id);
    assertThat(browser.text(".job")).contains("the best point it reached", "k 0.2");
  }

  @Test
  void aDroppedConnectionResumesAfterTheLastStepSeen() throws IOException {
    String id = post(ENDLESS);
    try (Relay relay = new Relay(Service.shared().port())) {
      browser.open(relay.url(), "#/jobs/" + id);
      browser.await("some steps", () -> stepsShown() > 3);
      relay.setConnected(false);
      browser.awaitText("#offline", "connection was lost");
      relay.setConnected(true);
      browser.await("the connection", () -> browser.text("#offline").isEmpty());
      assertThat(relay.requests()).containsIgnoringCase("Last-Event-ID: ");
      cancelAndExpectEveryStoredStep(id);
    }
  }

  @Test
  void aNameThatIsMarkupStaysTextOnEveryScreen() throws IOException {
    String name = "<img src=x onerror=alert(1)>";
    edit(DECAY);
    browser.type("#name", name);
    browser.press("Fit");
    awaitResult();
    assertThat(browser.text("h1")).isEqualTo(name);
    assertThat(browser.count("main img")).isZero();
    assertThat(download("Plot (SVG)", "onerror-alert-1-plot.svg")).doesNotContain("<img");
    browser.press("Jobs");
    browser.awaitText("#jobs", name);
    assertThat(browser.count("main img")).isZero();
    browser.press(name);
    browser.press("Delete");
    browser.awaitText("dialog", name);
    browser.press("Delete");
    browser.find("#jobs");
    assertThat(browser.text("#jobs")).doesNotContain(name);
  }

  @Test
  void thePolicyBlocksAnInlineScriptAndTheConsoleCheckSeesIt() {
    open("");
    browser.run(
        "document.body.append(Object.assign(document.createElement('script'),"
            + " {textContent: 'window.ran = true'}))");
    assertThat(browser.run("return window.ran")).isNull();
    browser.await(
        "a complaint", () -> browser.complaints().toString().contains("Content Security Policy"));
  }

  @Test
  void withKeysOnThePageAsksOnceAndSendsTheKeyEverywhere() throws IOException {
    browser.open(Service.keyed().url(), "");
    browser.find("#key").sendKeys("not-a-key", Keys.ENTER);
    browser.awaitText("dialog", "did not accept");
    browser.find("#key").sendKeys(Service.ALICE, Keys.ENTER);
    browser.click(INFLUENZA);
    browser.awaitText("#status", "Converged");
    browser.reload();
    browser.await("the stream", () -> stepsShown() > 1);
    assertThat(download("Request (JSON)", "request.json")).contains("beta*S*I/N");
    browser.press("Forget key");
    browser.find("#key");
  }

  @Test
  void aFindingStandsOnceAndAboveTheEstimates() {
    String dosed =
        DECAY
            .replace(
                "\"-k*x\"}", "\"-k*x\"}, \"events\": [{\"at\": 3, \"set\": {\"x\": \"x + 0.01\"}}]")
            .replace("\"t0\": 0,", "");
    open("#/jobs/" + post(dosed));
    String detail =
        awaitResult()
            .at("/result/findings")
            .valueStream()
            .filter(finding -> finding.get("code").asString().equals("sample-at-event"))
            .findFirst()
            .orElseThrow()
            .get("detail")
            .asString();

    assertThat(browser.text("#findings")).contains("Sample at event: x", detail);
    assertThat(browser.text(".job")).containsOnlyOnce(detail);
    assertThat(browser.text(labelled("Warnings"))).contains("No t0 is given");
    assertThat(browser.find("#findings").getRect().getY())
        .isLessThan(browser.find("#estimates").getRect().getY());
  }

  /** Opens a finished job whose result has been changed by this script on its way to the page. */
  private void openWithResult(String change) {
    open("#/jobs/" + post(DECAY.replace("[4, 2, 1]", "[4.1, 1.9, 1]")));
    awaitResult();
    String script =
        """
        const real = window.fetch;
        window.fetch = async (path, init) => {
          const response = await real(path, init);
          if (!/jobs\\/[^/]+$/.test(path)) return response;
          const job = await response.json();
          const result = job.result;
          %s;
          return Response.json(job);
        };"""
            .formatted(change);
    Map<String, Object> added =
        browser
            .driver()
            .executeCdpCommand("Page.addScriptToEvaluateOnNewDocument", Map.of("source", script));
    try {
      browser.reload();
      awaitResult();
    } finally {
      browser.driver().executeCdpCommand("Page.removeScriptToEvaluateOnNewDocument", added);
    }
  }

  @Test
  void alternativesAndRobustErrorsStandBesideTheEstimatesAndFindingsStayText() {
    openWithResult(
        """
        result.findings = [
          {code: 'poor-fit', names: ['<img src=x>'], detail: 'Worst <img src=y>.'},
          {code: 'of-a-later-release', names: [], detail: 'Milder.'}];
        result.estimates.parameters.k = 0.7;
        result.standardErrors.parameters.k = 0.01;
        result.intervals['parameters.k'] = {lower: 0.68, upper: 0.72};
        result.alternatives = [{loss: 0.25, estimates: {parameters: {k: 3.5}}},
                               {loss: 0.5, estimates: {parameters: {k: 9}}}];
        result.robust = {standardErrors: {parameters: {k: 0.1}},
                         intervals: {'parameters.k': {lower: 0.5, upper: 0.9}}}""");

    assertThat(browser.text("#findings"))
        .containsSubsequence(
            "Poor fit: <img src=x>", "Worst <img src=y>.", "Of a later release", "Milder.");
    assertThat(browser.count("main img")).isZero();
    assertThat(browser.text("#estimates"))
        .contains(
            "Estimate Alternative 1 Alternative 2 Std. error 95 % interval Robust error Robust 95 % interval",
            "k 0.7 3.5 9 0.01 0.68 to 0.72 0.1 0.5 to 0.9", "a loss of 0.25, 0.5 against");
  }

  @Test
  void aResultOfAReleaseWithoutFindingsShowsItsWarnings() {
    openWithResult(
        """
        delete result.findings; delete result.alternatives; delete result.robust;
        result.warnings = ['Said long ago.']""");

    assertThat(browser.count("#findings")).isZero();
    assertThat(browser.text(labelled("Warnings"))).contains("Said long ago.");
    assertThat(browser.text("#estimates"))
        .contains("Std. error")
        .doesNotContain("Robust", "lternative");
  }

  @Test
  void aFailedJobSaysWhy() {
    String id = post(DECAY.replace("-k*x", "k*x^3"));
    open("#/jobs/" + id);
    browser.awaitText("#status", "Failed");
    String detail = service().get("/jobs/" + id).json().at("/error/detail").asString();
    assertThat(browser.text("[role=alert]")).isNotBlank().isEqualTo(detail);
  }

  @Test
  void aFitThatRanOutOfStepsDoesNotLookFinished() {
    open("#/jobs/" + post(decayWith("\"optimizer\": {\"steps\": 1}")));
    browser.awaitText("#status", "Not converged");
  }

  @Test
  void profilesStartsAndWarningsShowAtPhoneWidthInTheDark() {
    String request =
        decayWith("\"optimizer\": {\"starts\": 4}, \"uncertainty\": {\"profiles\": true}")
            .replace("{\"guess\": 0.2}", "{\"min\": 0.1, \"max\": 2}")
            .replace("[4, 2, 1]", "[4.1, 1.9, 1]")
            .replace("\"t0\": 0,", "");
    Map<String, Object> phone =
        Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", false);
    browser.driver().executeCdpCommand("Emulation.setDeviceMetricsOverride", phone);
    try {
      open("#/jobs/" + post(request));
      String warning = awaitResult().at("/warnings/0").asString();
      assertThat(browser.text(".job")).contains("95 % by profile", "4 of 4 starts", warning);
      browser.find("[aria-label^='The profile likelihood of k'] canvas");
      assertUsableAtThisWidth();
      String light = browser.picture("#curves");
      emulateColours("dark");
      browser.await("dark curves", () -> !browser.picture("#curves").equals(light));
      browser.press("Edit and run again");
      browser.find("#preview canvas");
      assertUsableAtThisWidth();
    } finally {
      emulateColours("light");
      browser.driver().executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  private static void emulateColours(String scheme) {
    Object[] features = {Map.of("name", "prefers-color-scheme", "value", scheme)};
    browser.driver().executeCdpCommand("Emulation.setEmulatedMedia", Map.of("features", features));
  }

  private static void assertUsableAtThisWidth() {
    assertThat((Long) browser.run("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(360);
    String unnamed =
        "return [...document.querySelectorAll('input, select, textarea, button')]"
            + ".filter(e => e.checkVisibility() && !e.ariaLabel && !e.labels.length"
            + " && !(e.matches('button') && e.innerText)).map(e => e.outerHTML).join()";
    assertThat((String) browser.run(unnamed)).isEmpty();
  }

  @Test
  void hundredsOfExperimentsAndUnknownsComeAPageAtATime() {
    StringJoiner experiments = new StringJoiner(",");
    for (int i = 1; i <= 200; i++) {
      experiments.add(
          """
          {"name": "s%d", "initial": {"x": {"guess": 1}},
           "measurements": {"times": [1, 2], "values": {"x": [%d, %d]}}}
          """
              .formatted(i, 2 * i, i));
    }
    String head = DECAY.substring(0, DECAY.indexOf("\"measurements\""));
    open("#/jobs/" + post(head + "\"experiments\": [" + experiments + "]}"));
    awaitResult();
    assertThat(browser.text("#curves")).contains("1–6 of 200 experiments");
    browser.type(labelled("Find experiments by name"), "s123");
    assertThat(browser.text("#curves h3")).isEqualTo("s123");
    browser.type(labelled("Find unknowns by name"), "s123");
    assertThat(browser.text("#estimates")).containsPattern("x at start \\(s123\\) (492|491\\.99)");
  }
}
