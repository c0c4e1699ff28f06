package org.costate.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.web.page.Browser.labelled;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.costate.web.Client;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** Setting up a fit in the form. */
class StartPageTest extends PageFixture {
  private static final String SBML =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>
        <listOfParameters>
          <parameter id="x" value="8" constant="false"/><parameter id="k" value="1" constant="true"/>
        </listOfParameters>
        <listOfRules><rateRule variable="x"><math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><apply><times/><ci>k</ci><ci>x</ci></apply></apply>
        </math></rateRule></listOfRules>
      </model></sbml>
      """;

  private static void assertFitsTheHalfLife() {
    browser.press("Fit");
    double k = awaitResult().at("/result/estimates/parameters/k").asDouble();
    assertThat(k).isCloseTo(Math.log(2), within(1e-5));
  }

  @Test
  void typedEquationsAndAnUploadedTableSurviveAReloadAndFit() throws IOException {
    open("");
    browser.type("#equations", "dx/dt = -k*x");
    browser.choose(labelled("Is x at start known?"), "known");
    browser.type(labelled("Value of x at start"), "2*half");
    browser.choose(labelled("Is half known?"), "known");
    browser.type(labelled("Value of half"), "4");
    browser.upload(file("decay.csv", "time;amount;lab\n0;8;1\n1;4;1\n2;2;2\n4;0,5;2\n"));
    browser.awaitText("#reading", "4 rows · separated by semicolons · decimal commas");
    browser.awaitText(".fault", "Choose “Measurements of …”");
    browser.choose(labelled("Use of the column amount"), "value.x");
    browser.awaitText(labelled("First rows"), "Time x 0 8 1 4 2 2 4 0.5");
    browser.find("#preview:not([aria-busy]) canvas");

    browser.reload();
    assertThat(browser.value("#equations")).isEqualTo("dx/dt = -k*x");
    assertThat(browser.value(labelled("Use of the column amount"))).isEqualTo("value.x");
    assertFitsTheHalfLife();
  }

  @Test
  void aPastedTableFitsACatalogueModel() {
    open("");
    browser.choose("#catalogue", "exponential-decay");
    browser.find(labelled("Guess of k"));
    browser.press("Paste a table…");
    browser.type("#pasted", "t,x\n0,8\n1,4\n2,2\n3,1");
    browser.press("Read the table");
    browser.awaitText("#reading", "4 rows");
    assertFitsTheHalfLife();
  }

  @Test
  void aDroppedTableOfSubjectsGivesEachItsDoseAndItsOwnRate() throws IOException {
    edit(DECAY.replace("\"x\": 8", "\"x\": \"dose\"").replace("0.2}", "0.2}, \"dose\": 1"));
    browser.run(
        """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], "subjects.csv"));
        document.querySelector(".dropzone")
          .dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        """,
        "who,time,x,dose\na,1,4,8\na,2,2,8\nb,1,4,16\nb,2,1,16\n");
    browser.choose(labelled("Use of the column who"), "group");
    browser.awaitText(".value-rows", "Set separately in every experiment");
    browser.click(By.cssSelector(".checks [value=k]"));
    browser.press("Fit");
    JsonNode rates = awaitResult().at("/result/estimates/experiments");
    assertThat(rates.at("/a/parameters/k").asDouble()).isCloseTo(Math.log(2), within(1e-5));
    assertThat(rates.at("/b/parameters/k").asDouble()).isCloseTo(Math.log(4), within(1e-5));
    assertThat(browser.text("#curves h3")).isEqualTo("a b");
  }

  @Test
  void headersWithUnitsAreMatchedAsTheServiceMatchesThem() throws IOException {
    edit(DECAY.replace("\"x\": 8", "\"x\": \"dose\"").replace("0.2}", "0.2}, \"dose\": 1"));
    browser.upload(
        file(
            "units.csv",
            "who,Time (h),X (mg/L),Dose (mg)\na,1,4,8\na,2,2,8\nb,1,8,16\nb,2,4,16\n"));
    browser.awaitText("#reading", "Unused column: \"who\". To use one, choose above");
    assertThat(browser.text("#reading")).doesNotContain("(h) (h)");
    assertThat(browser.value(labelled("Use of the column X (mg/L)"))).isEqualTo("value.x");
    browser.choose(labelled("Use of the column who"), "group");
    browser.awaitText(".value-rows", "Set separately in every experiment");
    assertFitsTheHalfLife();
  }

  @Test
  void theCurveFollowsTheGuess() throws IOException {
    edit(DECAY);
    String before = browser.picture("#preview");
    browser.find(labelled("Guess of k")).sendKeys(Keys.ARROW_UP);
    assertThat(browser.value(labelled("Guess of k"))).isEqualTo("0.21");
    browser.await("another curve", () -> !browser.picture("#preview").equals(before));
  }

  @Test
  void aFaultShowsBesideItsFieldUntilItIsMended() throws IOException {
    edit(DECAY);
    browser.type(labelled("Minimum of k"), "5");
    browser.type("#equations", "x' = -k*(x");
    browser.awaitText(".field:has(#equations) .fault", "column");
    browser.awaitText(".value-row:has(" + labelled("Guess of k") + ") .fault", "5");
    browser.press("Fit");
    browser.find("[aria-invalid=true]:focus");

    browser.type(labelled("Minimum of k"), "0");
    browser.type("#equations", "x' = -k*x");
    browser.await("no fault", () -> browser.count(".fault, [aria-invalid]") == 0);
  }

  @Test
  void anAmbiguousDateIsSettledBesideItsOption() throws IOException {
    edit(DECAY);
    browser.upload(file("dated.csv", "date,x\n01/04/2020,8\n02/04/2020,4\n03/04/2020,2\n"));
    String format = "[data-field='/measurements/dateFormat']";
    browser.find(format + "[aria-invalid=true]");
    browser.type(format, "dd/MM/yyyy");
    browser.awaitText("#reading", "since 2020-04-01");
    assertFitsTheHalfLife();
  }

  @Test
  void whatIsCopiedIsTheRequestWithTheChosenMeasure() throws IOException {
    edit(DECAY);
    browser.click(By.cssSelector("[name=measure][value=uncertain]"));
    browser.type("[data-field='/measure/timeSd']", "0.1");
    browser.run("navigator.clipboard.writeText = async (text) => { window.copied = text; }");
    browser.press("Copy JSON");
    String json = (String) browser.run("return window.copied");
    JsonNode copied = Client.JSON.readTree(json);
    assertThat(copied.get("measure")).hasToString("{\"type\":\"uncertain\",\"timeSd\":0.1}");
    service().post("/gradient", copied).expect(200);
    browser.press("Copy curl");
    assertThat((String) browser.run("return window.copied"))
        .startsWith("curl -sS '" + service().url() + "/jobs?wait=60'")
        .endsWith("<<'REQUEST'\n" + json + "REQUEST\n");
  }

  @Test
  void editingAndRunningAgainLosesNothingThatTheFormCannotShow() {
    String request =
        """
        {"model": {"equations": {"x": "u - rate*x"}, "definitions": {"rate": "constructor*k"},
                   "inputs": {"u": {"times": [0, 9], "values": [0, 1]}},
                   "events": [{"at": 1.5, "set": {"x": "x + __proto__"}}]},
         "parameters": {"k": {"guess": 0.2, "prior": {"type": "normal", "mean": 1, "sd": 2}},
                        "constructor": 1, "__proto__": 1},
         "initial": {"x": 8}, "t0": 0, "solver": {"rtol": 1e-7}, "seed": 9007199254740993,
         "experiments": [
           {"name": "a", "measurements": {"times": [1, 2], "values": {"x": [4, null]}}},
           {"name": "b", "initial": {"x": {"guess": 3}},
            "measurements": {"times": [1, 2, 3], "values": {"x": [2, 1.8, 1]}}}]}
        """;
    open("#/jobs/" + post(request));
    JsonNode first = requestOf(awaitResult());
    browser.press("Edit and run again");
    browser.awaitText("#preview", "1 event, 1 recorded input, 2 experiments, 1 prior");
    browser.choose(labelled("Is k known?"), "known");
    browser.choose(labelled("Is k known?"), "unknown");
    browser.type(labelled("Guess of k"), "0.3");
    browser.find("#equations").sendKeys(" ");
    browser.press("Edit JSON");
    browser.find("#json").sendKeys(" ");
    browser.press("Apply");
    browser.press("Fit");
    String expected = first.toString().replace("\"guess\":0.2", "\"guess\":0.3");
    assertThat(requestOf(awaitResult())).isEqualTo(Client.JSON.readTree(expected));
  }

  @Test
  void aHundredThousandRowsAreReadDrawnAndFitted() throws IOException {
    StringBuilder table = new StringBuilder("time,x\n");
    for (int i = 0; i < 100_000; i++) {
      double time = i / 20_000.0;
      table.append(time).append(',').append((float) (8 * Math.pow(2, -time))).append('\n');
    }
    edit(DECAY);
    browser.upload(file("long.csv", table));
    browser.awaitText("#preview", "Of 100,000 rows");
    browser.press("Edit JSON");
    assertThat(browser.value("#json")).contains("100000 values").hasSizeLessThan(5000);
    browser.find("#json").sendKeys(" ");
    browser.press("Apply");
    assertFitsTheHalfLife();
    browser.awaitText(labelled("Fit of each measured name"), "100,000");
  }

  @Test
  void anSbmlModelFitsTheTableThatWasAlreadyThere() throws IOException {
    open("");
    browser.upload(file("decay.tsv", "time\tx\n1\t4\n2\t2\n3\t1\n"));
    browser.awaitText("#reading", "3 rows");
    browser.upload(file("decay.xml", SBML));
    browser.choose(labelled("Is k known?"), "unknown");
    assertFitsTheHalfLife();
  }

  @Test
  void aPetabZipFitsAndGivesItsTablesBack() throws IOException {
    Map<String, String> files =
        Map.of(
            "model.xml", SBML,
            "problem.yaml",
                """
                format_version: 1
                parameter_file: p.tsv
                problems: [{sbml_files: [model.xml], condition_files: [c.tsv],
                            observable_files: [o.tsv], measurement_files: [m.tsv]}]
                """,
            "p.tsv",
                "parameterId,parameterScale,lowerBound,upperBound,nominalValue,estimate\n"
                    + "k,lin,0,5,1,1\n",
            "c.tsv", "conditionId\nc\n",
            "o.tsv", "observableId,observableFormula,noiseFormula\nseen,x,0.1\n",
            "m.tsv",
                "observableId,simulationConditionId,time,measurement\nseen,c,1,4\nseen,c,2,2\n");
    Path zip = folder.resolve("problem.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        boolean table = file.getKey().endsWith(".tsv");
        out.write((table ? file.getValue().replace(',', '\t') : file.getValue()).getBytes(UTF_8));
      }
    }
    open("");
    browser.upload(zip);
    browser.find(labelled("Guess of k"));
    // The preview moves the button as it arrives, and a click would miss.
    browser.await("the preview", () -> !browser.picture("#preview").isEmpty());
    assertFitsTheHalfLife();
    assertThat(download("PEtab parameters (TSV)", "parameters.tsv")).contains("0.6931");
  }
}
