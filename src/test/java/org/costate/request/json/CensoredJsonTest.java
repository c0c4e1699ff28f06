package org.costate.request.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.costate.request.CensoredValue;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.junit.jupiter.api.Test;

class CensoredJsonTest {
  private static Request read(String measurements) {
    String json = "{\"measurements\":" + measurements + "}";
    return RequestJson.read(json.getBytes(StandardCharsets.UTF_8), Limits.DEFAULT);
  }

  @Test
  void limitsAreReadAndWrittenInTheirColumn() {
    String data =
        """
        {"times":[1,2,3,4,5,6,7],"values":{"x":["<0.5",2,null,">50","<=3",">=1.0E-9","0.1..0.5"]},\
        "kind":{"x":"mean"}}""";
    Request request = read(data);

    assertThat(request.measurements().values().get("x"))
        .containsExactly(0.5, 2, Double.NaN, 50, 3, 1e-9, 0.5);
    assertThat(request.measurements().censored().get("x"))
        .containsExactly(
            CensoredValue.below(0.5),
            null,
            null,
            CensoredValue.above(50),
            CensoredValue.atMost(3),
            CensoredValue.atLeast(1e-9),
            CensoredValue.between(0.1, 0.5));
    assertThat(new String(RequestJson.write(request.measurements()), StandardCharsets.UTF_8))
        .isEqualTo(data);
  }

  @Test
  void aLimitWithoutItsValueIsAskedFor() {
    for (String cell : List.of("BLQ", "<LOD", "<", "4..1", "<1e999", "<0,5")) {
      assertThatThrownBy(() -> read("{\"values\":{\"x\":[1,\"" + cell + "\"]}}"))
          .isInstanceOfSatisfying(
              InvalidRequest.class,
              refusal ->
                  assertThat(refusal.faults())
                      .anyMatch(
                          fault ->
                              fault.pointer().equals("/measurements/values/x/1")
                                  && fault.detail().contains("\"<0.5\"")));
    }
  }

  @Test
  void otherColumnsTakeNoLimits() {
    for (String data :
        List.of("{\"times\":[\"<1\"]}", "{\"sd\":{\"x\":[\"<1\"]}}", "{\"censored\":{}}")) {
      assertThatThrownBy(() -> read(data)).isInstanceOf(InvalidRequest.class);
    }
  }
}
