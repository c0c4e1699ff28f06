package org.costate.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.web.page.Browser.labelled;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import tools.jackson.databind.JsonNode;

/** Equations as people type them into the form, and derived quantities in its result. */
class NotationPageTest extends PageFixture {
  private static void awaitRows(String names) {
    browser.await("the rows " + names, () -> browser.text(".value-name").equals(names));
  }

  @Test
  void aTextbookEquationBringsItsInitialValueAndEulersNumber() throws IOException {
    open("");
    browser.type("#equations", "N'(t) = –[a × N(t)]·e^(0*t), N(0) = 8");
    awaitRows("a N at start Start time");
    assertThat(browser.value(labelled("Value of N at start"))).isEqualTo("8");
    assertThat(browser.value(labelled("Value of Start time"))).isEqualTo("0");
    browser.press("Make e a parameter");
    browser.find(labelled("Guess of e"));
    browser.press("Make e Euler’s number");
    awaitRows("a N at start Start time");
    browser.click(By.xpath("//summary[.='Derived quantities']"));
    browser.type("#derived", "half = log(2)/a\nnone = sqrt(-a)\nintegral(N, 0, inf)");
    browser.upload(file("decay.csv", "t,N\n1,4\n2,2\n3,1\n"));
    browser.awaitText("#reading", "3 rows");
    browser.press("Fit");

    JsonNode result = awaitResult().get("result");
    assertThat(result.at("/estimates/parameters/a").asDouble())
        .isCloseTo(Math.log(2), within(1e-5));
    assertThat(result.at("/derived/half/value").asDouble()).isCloseTo(1, within(1e-5));
    assertThat(browser.text("#derived-quantities"))
        .contains("half", "none: Its formula gives NaN", "integral(N, 0, inf) 11.54");
  }

  @Test
  void everyKindOfLineGivesItsStatesAndTheServiceAgrees() {
    open("");
    browser.type(
        "#equations",
        "E + S <-> ES, kon, koff\nES -> E + 2P, kcat\nd[Q]/dt = P²\nd/dt(R) = Q\nx'' = -w*x - x' - dx/dt\nx'(0) = 1");

    awaitRows(
        "kon koff kcat w E at start S at start ES at start P at start Q at start R at start"
            + " x at start x' at start Start time");
    browser.find("#preview:not([aria-busy]) canvas");
    assertThat(browser.text(".fault")).isEmpty();

    browser.type(labelled("Value of x' at start"), "3");
    assertThat(browser.value("#equations")).endsWith("\n# was x'(0) = 1");
    browser.type("#equations", "A <-> B, k, 2*)");
    browser.awaitText(".fault", "A <-> B: unexpected \")\" at column 6");
  }
}
