package org.costate.imports.table.measurements;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.expand;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.request;

import java.io.ByteArrayInputStream;
import org.costate.imports.table.Reads;
import org.costate.imports.table.Tables;
import org.costate.request.ExperimentSpec;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.costate.request.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpansionTest {
  private static final String SUBJECTS =
      "Subject,Time,a,Dose,weight\nx,0,1,4,70\ny,0,2,5,80\nx,1,3,,70\ny,1,4,5,80";

  private static String json(String measurements) {
    return ("{'model': {'equations': {'A': '-k*A', 'B': 'k*A'}}, 'parameters': {'k': {'guess': 1}},"
            + " 'initial': {'A': 'dose', 'B': 0}, 'measurements': {%s}}")
        .formatted(measurements);
  }

  private static MeasurementsSpec data(String options, String table) {
    return expand(json(options), table).request().measurements();
  }

  private static String text(Request request) {
    return new String(RequestJson.write(request), UTF_8);
  }

  @Test
  void headersMeetTheModelsNamesInAnyCaseAndTheRestAreWarnedOf() {
    Tables.Expanded read = expand(json(""), "TIME,a (mg/L), b ,temp\n0,1,2,<4\n1,3,4,20");
    assertThat(read.request().measurements().values()).containsOnlyKeys("A", "B");
    assertThat(read.warnings()).singleElement().asString().contains("Unused column: \"temp\"");
    assertThat(refusal(() -> data("", "t,in_bed\n0,1\n1,2")))
        .contains("/measurements/columns", "\"A\", \"B\"", "\"in_bed\"");
    assertThat(data("'columns': {'B': 'in_bed'}", "t,In Bed,A\n0,1,2\n1,2,3").values())
        .containsOnlyKeys("B");
  }

  @Test
  void deviationsInCellsAreWarnedOfUnderALossOfLogarithms() {
    String json = "{'model': {'equations': {'A': '-A'}}, 'loss': {'type': '%s'}}";
    String table = "t,A\n0,740 ± 70\n1,500 ± 50";
    assertThat(expand(json.formatted("lognormal"), table).warnings().toString())
        .contains("those of its logarithm");
    assertThat(expand(json.formatted("gaussian"), table).warnings()).isEmpty();
  }

  @Test
  void namesThatDifferOnlyInCaseAreKeptApart() {
    String json = "{'model': {'equations': {'T': '-k*T', 'K': '1'}}, 'parameters': {'k': 1}}";
    MeasurementsSpec read = expand(json, "T,t,k\n5,0,9\n6,1,9").request().measurements();
    assertThat(read.times()).containsExactly(0, 1);
    assertThat(read.values()).containsOnlyKeys("T");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "'nameColumn': 'what', 'valueColumn': 'amount'"})
  void theLongFormGivesTheRowsOfTheWideForm(String options) {
    String table = "t,what,amount\n0,A,1\n1,A,3\n1,A,5\n0,b,2\n1,b,4\n2,b,6\n0,C,9";
    assertThat(Reads.numbers(data(options, table)))
        .isEqualTo(Reads.numbers(data("", "t,A,B\n0,1,2\n1,3,4\n1,5,\n2,,6")));
    assertThat(expand(json(options), table).warnings().toString()).contains("Unused name: \"C\"");
    assertThat(read("time,name,value\n0,u,1\n0,v,2").values()).containsOnlyKeys("u", "v");
  }

  @Test
  void columnsHoldStandardDeviationsAndWeights() {
    MeasurementsSpec wide =
        data("'sdColumns': {'A': 'err'}, 'weightColumn': 'w'", "t,A,err,w\n0,1,0.1,2\n1,3,0.3,4");
    assertThat(wide.sd().get("A")).containsExactly(0.1, 0.3);
    assertThat(wide.weights()).containsExactly(2, 4);
    MeasurementsSpec tall =
        data(
            "'sdColumns': {'*': 'sd'}, 'weightColumn': 'w'",
            "t,name,value,sd,w\n0,A,1,0.1,1\n0,B,2,0.2,3");
    assertThat(tall.sd().get("B")).containsExactly(Double.NaN, 0.2);
    assertThat(tall.weights()).containsExactly(1, 3);
    assertThat(refusal(() -> data("'weightColumn': 'w'", "t,A,w\n0,1,1\n1,3,")))
        .contains("Row 3", "weight");
  }

  @Test
  void eachGroupIsAnExperimentWithItsOwnDoseAndListedUnknowns() {
    Tables.Expanded read = expand(json("'groupBy': 'subject', 'perGroup': ['k']"), SUBJECTS);
    ExperimentSpec second = read.request().experiments().get(1);
    assertThat(second.name()).isEqualTo("y");
    assertThat(second.parameters()).containsEntry("dose", Value.of(5));
    assertThat(second.measurements().values().get("A")).containsExactly(2, 4);
    assertThat(second.measurements().weights()).isNull();
    assertThat(Translator.job(read.request(), Limits.DEFAULT).problem().unknowns())
        .extracting(unknown -> unknown.dottedName())
        .containsExactly("experiments.x.parameters.k", "experiments.y.parameters.k");
  }

  @Test
  void aDoseColumnThatSetsNothingIsWarnedOfWithItsRemedy() {
    String table = "t,A,Dose (mg)\n0,1,320\n1,2,320";
    String remedy = "\"parameterColumns\": {\"dose\": \"Dose (mg)\"}";
    assertThat(expand(json(""), table).warnings()).anyMatch(warning -> warning.contains(remedy));
    Request posted = request(json("")).withMeasurements(read(table));
    assertThat(Tables.expand(posted, null, Limits.DEFAULT).warnings())
        .anyMatch(warning -> warning.contains(remedy));

    Tables.Expanded mended = expand(json(remedy), table);
    assertThat(mended.request().parameters()).containsEntry("dose", Value.of(320));
    assertThat(mended.warnings()).isEmpty();
    assertThat(expand(json("'ignore': ['dose']"), table).warnings()).isEmpty();
  }

  @Test
  void columnsGivenTheWrongWayRoundAreToldSo() {
    assertThat(refusal(() -> data("'columns': {'Cp': 'A'}", "t,Cp\n0,1\n1,2")))
        .contains("/measurements/columns/Cp", "{\"A\": \"Cp\"}");
  }

  @Test
  void anUnreadableTableDoesNotHideTheFaultsOfTheModel() {
    String table = "t,A,dose\n0,one,4\n1,2,4";
    assertThat(refusal(() -> expand(json("").replace("'-k*A'", "'-k A'"), table)))
        .contains("/model/equations/A", "/measurements/csv");
    assertThat(refusal(() -> data("'parameterColumns': {'dose': 'dose'}", table)))
        .contains("/measurements/csv")
        .doesNotContain("/initial");
  }

  @Test
  void aDateAsStartAsksForTheTableThatWasLeftOut() {
    Request alone =
        request(json("'columns': {'A': 'a'}")).withT0(new Value.Expression("1978-01-21"));
    assertThat(refusal(() -> Tables.expand(alone, null, Limits.DEFAULT)))
        .contains("/t0", "Send their table");
  }

  @Test
  void aGroupsValueMustBeOneValue() {
    assertThat(refusal(() -> data("'groupBy': 'subject'", SUBJECTS.replace("y,1,4,5", "y,1,4,6"))))
        .contains("Row 5", "\"Dose\"", "row 3");
    assertThat(refusal(() -> data("'groupBy': 'subject', 'perGroup': ['dose']", SUBJECTS)))
        .contains("/measurements/perGroup/0");
  }

  @Test
  void mergedCellsCarryTheirLabelDownButAStrayBlankIsRefused() {
    assertThat(
            read("id,t,x\na,0,1\n,1,2\nb,0,3\n,1,4", "groupBy=id")
                .groups()
                .get(1)
                .measurements()
                .times())
        .containsExactly(0, 1);
    assertThat(refusal("id,t,x\na,0,1\na,1,2\n,0,3\nb,1,4", "groupBy=id"))
        .contains("Row 4", "label");
  }

  @Test
  void anImportedTablePostedBackGivesTheRequestOfTheFile() {
    byte[] answer = RequestJson.write(read(SUBJECTS, "groupBy=subject"));
    MeasurementsSpec posted =
        RequestJson.read(new ByteArrayInputStream(answer), MeasurementsSpec.class, Limits.DEFAULT);
    Tables.Expanded back =
        Tables.expand(request(json("")).withMeasurements(posted), null, Limits.DEFAULT);
    assertThat(text(back.request()))
        .isEqualTo(text(expand(json("'groupBy': 'subject'"), SUBJECTS).request()));
    assertThat(back.warnings().toString()).contains("Unused column: \"weight\"");
  }

  @Test
  void eachExperimentMayHaveItsOwnTextAndEveryFaultIsReported() {
    String json =
        "{'model': {'id': 'sir'}, 'experiments': [{'name': 'a', 'measurements': {'csv': 't,i\\n0,%s'}},"
            + " {'name': 'b', 'measurements': {'csv': 't,s\\n0,%s'}}]}";
    Request read = Tables.expand(request(json.formatted(1, 2)), null, Limits.DEFAULT).request();
    assertThat(read.experiments().get(1).measurements().values()).containsOnlyKeys("S");
    assertThat(
            refusal(
                () -> Tables.expand(request(json.formatted("one", "two")), null, Limits.DEFAULT)))
        .contains("/experiments/0/measurements/csv", "/experiments/1/measurements/csv");
  }

  @Test
  void dataGivenTwiceAreRefusedAndPlainColumnsPassUnchanged() {
    String json = json("'times': [0, 1], 'values': {'A': [1, 2]}");
    assertThat(refusal(() -> expand(json, "t,A\n0,1"))).contains("twice");
    assertThat(text(Tables.expand(request(json), null, Limits.DEFAULT).request()))
        .isEqualTo(text(request(json)));
  }
}
