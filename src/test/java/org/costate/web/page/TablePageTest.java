package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.web.page.Browser.labelled;

import java.io.IOException;
import java.nio.file.Path;
import org.costate.web.Client;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What a table says reaches the job through the form. */
class TablePageTest extends PageFixture {
  private static JsonNode shownRequest() {
    browser.press("Edit JSON");
    JsonNode request = Client.JSON.readTree(browser.value("#json"));
    browser.press("Apply");
    return request;
  }

  @Test
  void wellsAnywhereOnAPlateBecomeReplicates() throws IOException {
    StringBuilder plate = new StringBuilder("Time [h],1,2\n");
    for (int well = 1; well <= 96; well++) {
      plate.append("W%d,%d,%d\n".formatted(well, well, 100 + well));
    }
    edit(DECAY);
    browser.upload(file("plate.csv", plate));
    browser.awaitText("#reading", "times along row 1");
    browser.choose(labelled("Use of the column W2"), "value.x");
    browser.awaitText(labelled("First rows"), "1 2 2 102");
    browser.type(labelled("Find columns by name"), "W95");
    browser.choose(labelled("Use of the column W95"), "value.x");
    browser.awaitText(labelled("First rows"), "1 2 1 95 2 102 2 195");
    browser.press("Fit");
    assertThat(requestOf(awaitResult()).at("/measurements/values/x")).hasToString("[2,95,102,195]");
  }

  @Test
  void aRequestsOptionsReadTheFileThatIsOpenedBeforeOrAfterIt() {
    Path request = Path.of("examples/tables/plate-reader.json").toAbsolutePath();
    Path table = Path.of("examples/tables/plate-reader.csv").toAbsolutePath();
    open("");
    browser.upload(request);
    browser.awaitText("#reading", "needs its table");
    browser.upload(table);
    browser.awaitText("#reading", "87 rows");
    browser.press("Clear the form");
    browser.upload(table);
    browser.awaitText("#reading", "29 rows, the first");
    browser.upload(request);
    browser.awaitText("#reading", "87 rows");
    assertThat(browser.value(labelled("Use of the column A3"))).isEqualTo("value.OD");
  }

  @Test
  void limitsDeviationsAndKindsOutlastAFailedReading() throws IOException {
    edit(
        DECAY.replace(
            "\"times\"", "\"beforeEvents\": true, \"kind\": {\"x\": \"value\"}, \"times\""));
    browser.upload(
        file("assay.csv", "time,conc\n1,4 ± 0.1\n2,2 ± 0.1\n3,1 ± 0.1\n6,<0.3\n8,BLQ\n"));
    browser.awaitText(".fault", "lies below a limit that is not given");
    browser.type("[data-field='/measurements/detectionLimit']", "0.2\t");
    browser.awaitText(labelled("First rows"), "3 1 ± 0.1 6 <0.3 8 <0.2");
    assertThat(browser.value(labelled("Use of the column conc"))).isEqualTo("value.x");
    JsonNode sent = shownRequest().required("measurements");
    assertThat(sent.at("/values/conc")).hasToString("[4,2,1,\"<0.3\",\"<0.2\"]");
    assertThat(sent.at("/kind/x").asString()).isEqualTo("value");
    assertThat(sent.at("/beforeEvents").asBoolean()).isTrue();
  }

  @Test
  void aHeaderIsMatchedByADisplayName() throws IOException {
    edit(DECAY.replace("\"-k*x\"}", "\"-k*x\"}, \"labels\": {\"x\": \"Free drug\"}"));
    browser.upload(file("named.csv", "time,free drug (mM),pH\n1,4,7\n2,2,7\n"));
    browser.awaitText("#reading", "2 rows");
    assertThat(browser.value(labelled("Use of the column free drug (mM)"))).isEqualTo("value.x");
  }

  @Test
  void aJobIsRunAgainWithEveryFieldThatTheFormCannotShow() {
    String request =
        """
        {"model": {"equations": {"A -> B": "k", "B -> 0": "ke"}, "dosing": {"A": {"lag": "wait"}}},
         "parameters": {"k": {"guess": 0.7}, "ke": 0.1, "wait": 0.25, "given": 8},
         "initial": {"A": 0, "B": 0}, "t0": 0, "seed": 1,
         "doses": [{"into": "A", "amount": "given", "at": 0}], "derived": {"half": "log(2)/k"},
         "loss": {"type": "gaussian", "fitNoise": true},
         "measurements": {"times": [1, 2, 3, 6], "kind": {"B": "mean"},
                          "values": {"A": [4.8, 2.3, 1.2, "<0.3"], "B": [1.4, 4.1, 5.4, 5.6]}}}
        """;
    open("#/jobs/" + post(request));
    JsonNode first = requestOf(awaitResult());
    browser.press("Edit and run again");
    browser.awaitText("#preview", "1 dose, 1 derived value, dosing settings");
    browser.awaitText(labelled("First rows"), "<0.3");
    browser.find("#equations").sendKeys(" ");
    browser.press("Fit");
    assertThat(requestOf(awaitResult())).isEqualTo(first);
  }

  @Test
  void doseRecordsGoToTheJobAsText() throws IOException {
    String records = "ID,TIME,AMT,DV,MDV\n1,0,8,.,1\n1,1,.,4,0\n1,2,8,.,1\n1,3,.,5,0\n";
    String model =
        "{\"model\": {\"equations\": {\"x\": \"-k*x\"}}, \"parameters\": {\"k\": {\"guess\": 0.2}}, \"initial\": {\"x\": 0}%s}";
    edit(model.formatted(""));
    browser.upload(file("records.csv", records));
    browser.awaitText(".fault", "\"records\"");
    assertThat(shownRequest().at("/measurements/csv").asString()).isEqualTo(records);

    browser.upload(
        file(
            "with-records.json",
            model.formatted(", \"measurements\": {\"records\": {\"measured\": \"x\"}}")));
    browser.awaitText("#reading", "needs its table");
    browser.upload(file("records.csv", records));
    browser.awaitText("#reading", "a CSV text");
    browser.press("Fit");
    assertThat(awaitResult().at("/result/estimates/parameters/k").asDouble())
        .isCloseTo(Math.log(2), within(1e-5));
  }
}
