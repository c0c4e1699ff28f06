package org.costate.request.json;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.request.Requests.decayWith;
import static org.costate.request.Requests.faults;
import static org.costate.request.Requests.read;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.costate.request.Fault;
import org.costate.request.Limits;
import org.costate.request.MalformedRequest;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.costate.request.PriorSpec;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.RequestTooLarge;
import org.costate.request.Requests;
import org.costate.request.Selection;
import org.costate.request.TruthSpec;
import org.costate.request.Value;
import org.costate.request.fields.RecordFields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestJsonTest {
  @Test
  void whatIsWrittenIsWhatWasRead() {
    String json =
        """
        {'name': 'β \\u0000 a/b', 'model': {'equations': {'x': '-k*x', 'y': '0'}, 'events': [
           {'at': [0, 'lag + 1'], 'every': 12, 'count': 3, 'set': {'x': 'x + 1'}}]},
         'parameters': {'k': {'guess': 0.1, 'scale': 'log', 'prior': {'type': 'normal', 'mean': 0, 'sd': 1}},
           'lag': '2*k', 'N': 763},
         'measurements': {'times': [1, 'steady'], 'values': {'x': [null, 1.0E-300]},
           'reading': {'rows': 2, 'columns': [{'used': true, 'header': 'x'}]}},
         'loss': {'sd': {'x': 0.5, 'y': 's'}}, 'uncertainty': {'profiles': ['t0']},
         'seed': 9223372036854775807}""";
    Request request = read(json);

    assertThat(Requests.JSON.readTree(RequestJson.write(request))).isEqualTo(Requests.tree(json));
    assertThat(Requests.JSON.writeValueAsBytes(request)).isEqualTo(RequestJson.write(request));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\\ud800", "\\ud800x", "\\udc00\\ud800", "\\ud83d\\ude00"})
  void halvesOfSurrogatePairsSurviveStorage(String escaped) {
    Request request = read("{'name': '" + escaped + "'}");

    assertThat(RequestJson.read(RequestJson.write(request), Limits.DEFAULT).name())
        .isEqualTo(request.name());
  }

  @Test
  void everyBitOfAColumnSurvivesStorage() {
    double[] column =
        new SplittableRandom(1)
            .longs(20_000)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .toArray();
    System.arraycopy(
        new double[] {-0.0, 0, 1e15, Double.MIN_VALUE, Double.MAX_VALUE}, 0, column, 0, 5);
    Request request = Request.EMPTY.withMeasurements(MeasurementsSpec.of(column, Map.of()));

    double[] back =
        RequestJson.read(RequestJson.write(request), Limits.DEFAULT).measurements().times();

    assertThat(Arrays.equals(back, column)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{",
        "{'a': 1,}",
        "{} {}",
        "{'t0': NaN}",
        "time,x\n1,2",
        "{'t0': 01}",
        "{'a': [1"
      })
  void textThatIsNotJsonIsMalformedWithoutAWordOfTheParser(String body) {
    assertThatThrownBy(() -> read(body))
        .isInstanceOf(MalformedRequest.class)
        .hasMessageNotContaining("Feature")
        .hasMessageNotContaining("Source");
  }

  @Test
  void aByteOrderMarkAndUtf16AreRead() {
    String json = "\uFEFF{\"name\": \"β\"}";

    assertThat(RequestJson.read(json.getBytes(UTF_8), Limits.DEFAULT).name()).isEqualTo("β");
    assertThat(RequestJson.read(json.getBytes(UTF_16LE), Limits.DEFAULT).name()).isEqualTo("β");
  }

  @Test
  void faultsOfFormAndOfMeaningComeInOneAnswer() {
    String json =
        """
        {'model': {'equations': {'x': '-gama*x', 'y': 'x'}}, 'parameters': {'gamma': {'gues': 1}, 'a/b~': 1},
         'initial': {'x': true}, 't0': 1e999, 'name': 'a', 'name': 'b', 'optimiser': {},
         'measurements': {'times': [1, '2'], 'values': {'x': [1]}}}""";

    assertThat(faults(json))
        .extracting(Fault::pointer)
        .containsExactlyInAnyOrder(
            "/parameters/gamma/gues",
            "/initial/x",
            "/t0",
            "/name",
            "/optimiser",
            "/measurements/times/1",
            "/parameters/a~1b~0",
            "/model/equations/x",
            "/initial/y",
            "/measurements/values/x");
  }

  @Test
  void aMisspeltBlockOfDeclarationsIsOneFaultAndNotMany() {
    assertThat(faults(decayWith("'parameters': null, 'paramters': {'k': {'guess': 1}}")))
        .containsExactly(
            new Fault("/paramters", "unknown field \"paramters\". Did you mean \"parameters\"?"));
  }

  @Test
  void deepNestingIsRefusedWithoutRecursion() {
    assertThat(faults("{'x': " + "[".repeat(100_000) + "]".repeat(100_000) + "}").toString())
        .contains("nest 32 deep");
  }

  @Test
  void aBodyPastTheLimitIsTooLarge() {
    Limits limits = Limits.DEFAULT.with("bodyBytes", 100);

    for (int length : new int[] {100, 100_000}) {
      assertThatThrownBy(() -> read("{'name': '" + "x".repeat(length) + "'}", limits))
          .isInstanceOf(RequestTooLarge.class)
          .hasMessageContaining("costate.limits.body-bytes");
    }
  }

  @Test
  void everyFieldHasADescription() {
    Set<Class<?>> records = new HashSet<>();
    Requests.collectRecords(Request.class, records);
    Requests.collectRecords(Value.Unknown.class, records);
    records.removeAll(Set.of(PerName.class, Selection.class));

    assertThat(records).contains(PriorSpec.class, TruthSpec.class);
    for (Class<?> type : records) {
      assertThat(RecordFields.fields(type).values())
          .allSatisfy(
              field -> assertThat(field.schema().description()).as(field.name()).endsWith("."));
    }
  }
}
