package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;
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
}
