package org.costate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What the routes give for weekly counts of which the last four are censored. */
class RecordedRoutesTest {
  private static final Client CLIENT = Service.shared().client();
  private static String job;

  @BeforeAll
  static void fit() throws IOException {
    JsonNode request =
        Client.JSON.readTree(Files.readString(Path.of("examples/weekly-cases.json")));
    job = "/jobs/" + CLIENT.post("/jobs?wait=120", request).expect(200).get("id").asString();
  }

  @Test
  void theStoredRequestKeepsItsLimitsAndKinds() {
    JsonNode data = CLIENT.get(job + "/request").expect(200).get("measurements");

    assertThat(data.at("/values/cases/19").asString()).isEqualTo("<5");
    assertThat(data.at("/kind/cases").asString()).isEqualTo("increment");
  }

  @Test
  void theTableOfResidualsGivesIntervalsAndRanges() {
    List<String> lines = CLIENT.get(job + "/residuals.csv").text().lines().toList();
    JsonNode model = CLIENT.get(job + "/trajectory").expect(200).at("/intervals/cases/values");

    assertThat(lines)
        .hasSize(21)
        .startsWith("experiment,name,kind,from,time,measured,censored,model,residual");
    assertThat(lines.get(2)).contains(",cases,increment,7,14,25,");
    assertThat(lines.get(20)).contains(",cases,increment,133,140,,<5,").endsWith(",0");
    assertThat(Double.parseDouble(lines.get(2).split(",", -1)[7]))
        .isCloseTo(model.get(1).asDouble(), withinPercentage(1e-4));
  }

  @Test
  void theCurvesAsCsvHoldTheChangeOverEachWeek() {
    List<String[]> rows =
        CLIENT
            .get(job + "/trajectory?format=csv&times=7,10,14")
            .text()
            .lines()
            .map(line -> line.split(",", -1))
            .toList();
    List<String> headers = List.of(rows.get(0));
    int total = headers.indexOf("cases");
    int change = headers.indexOf("cases.change");

    assertThat(headers).contains("cases.change.lower", "cases.change.upper");
    assertThat(rows.get(2)[change]).isEqualTo(rows.get(3)[change]);
    assertThat(Double.parseDouble(rows.get(3)[change]))
        .isCloseTo(
            Double.parseDouble(rows.get(3)[total]) - Double.parseDouble(rows.get(1)[total]),
            within(1e-5));
  }

  @Test
  void thePlotDrawsTrianglesAndTheWeeklyChange() {
    String svg = CLIENT.get(job + "/plot.svg").text();

    assertThat(svg).contains("cases, change per interval", "open triangle", "noise.cases = ");
    assertThat(svg.split("l-4 7z", -1)).hasSize(4 + 1);
    // The running total would reach 6,400, and the counts stay under 2,000.
    assertThat(svg).doesNotContain(">4000<", ">6000<");
  }
}
