package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import tools.jackson.databind.JsonNode;

/** Limits, kinds and fitted noise on the page. */
class RecordedPageTest extends PageFixture {
  @Test
  void weeklyCountsAreDrawnAsChangesWithTheirLimits() throws IOException {
    open("");
    browser.click(By.xpath("//summary[contains(., 'more examples')]"));
    browser.click(By.cssSelector("[data-example=weekly-cases]"));
    awaitResult();

    browser.awaitText("#curves", "cases is drawn as its change over the interval");
    assertThat(browser.text("#curves")).contains("open triangle");
    assertThat(browser.text("#estimates")).contains("Noise of cases");
    assertThat(download("Residuals (CSV)", "residuals.csv")).contains(",<5,");
  }

  @Test
  void theFormSetsAKindAndFitsTheNoise() throws IOException {
    edit(DECAY);
    browser.choose("[data-field='/measurements/kind/x']", "mean");
    browser.click(By.cssSelector("[data-field='/loss/fitNoise']"));
    browser.awaitText("#preview", "x is drawn as its mean");
    browser.press("Fit");
    JsonNode job = awaitResult();

    assertThat(requestOf(job).at("/measurements/kind/x").asString()).isEqualTo("mean");
    assertThat(job.at("/result/noise/x").asDouble()).isPositive();
  }
}
