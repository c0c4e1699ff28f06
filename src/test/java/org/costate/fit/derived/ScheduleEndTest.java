package org.costate.fit.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.costate.fit.Fit;
import org.costate.request.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Under x′ = −kx the area to infinity is all that was given over k, however late it came. */
class ScheduleEndTest {
  private static JsonNode derived(String inModel, String beside) {
    String json =
        "{'model': {'equations': {'x': '-k*x'}%s}, 'parameters': {'k': {'guess': 1}, 'gap': 500}, 'initial': {'x': 10}, 't0': 0%s, 'derived': {'given': 'k*integral(x, 0, inf) + 0*gap'}, 'measurements': {'times': [1, 2, 3], 'values': {'x': [3.7, 1.3, 0.5]}}}"
            .formatted(inModel == null ? "" : ", " + inModel, beside == null ? "" : ", " + beside);
    JsonNode result = Requests.JSON.valueToTree(Fit.run(Requests.job(json), 1));
    return result.at("/derived/given");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        " | 'doses': [{'into': 'x', 'amount': 10, 'at': 500, 'every': 'gap', 'count': 2}]",
        " | 'doses': [{'into': 'x', 'amount': 20, 'at': '2*gap', 'duration': 1}]",
        "'dosing': {'x': {'lag': 'gap'}} | 'doses': [{'into': 'x', 'amount': 20, 'at': 0}]",
        "'events': [{'at': 500, 'every': 500, 'until': 1200, 'set': {'x': 'x + 10'}}] | ",
      })
  void theAreaToInfinityHoldsLateDoses(String inModel, String beside) {
    assertThat(derived(inModel, beside).path("value").asDouble()).isCloseTo(30, within(1e-4));
  }

  @Test
  void dosesForEverHaveNoAreaToInfinity() {
    JsonNode area = derived("'events': [{'at': 500, 'every': 500, 'set': {'x': 'x + 10'}}]", null);
    assertThat(area.has("value")).isFalse();
    assertThat(area.has("note")).isTrue();
  }
}
