package org.costate.imports.table.measurements;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.expand;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.request;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.costate.imports.sbml.SbmlImport;
import org.costate.imports.table.Tables;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.junit.jupiter.api.Test;

class ReplicatesTest {
  private static final String JSON =
      "{'model': {'equations': {'A': '-A', 'B': 'A'}}, 'measurements': {%s}}";
  private static final String LONE =
      "{'model': {'equations': {'N': 'r*N'}}, 'parameters': {'r': {'guess': 1}}, 'initial': {'N': 'start'}, 'measurements': {%s}}";
  private static final String LISTED = "'columns': {'A': ['a1', 'a2'], 'B': 'b'}";
  private static final String WIDE = "t,a1,a2,b\n0,1 ± 0.1,<2,5\n1,,4,6";

  private static String text(MeasurementsSpec data) {
    return new String(RequestJson.write(data), UTF_8).replaceAll("\\s", "").replace('"', '\'');
  }

  private static MeasurementsSpec data(String options, String table) {
    return expand(JSON.formatted(options), table).request().measurements();
  }

  @Test
  void replicatesAreRowsAtOneTimeHoweverTheyAreSent() {
    String rows =
        "{'times':[0,0,1,1],'values':{'B':[5,null,6,null],'A':[1,'<2',null,4]},'sd':{'A':[0.1,null,null,null]}}";
    assertThat(text(data(LISTED, WIDE))).isEqualTo(rows);
    assertThat(text(data(LISTED, "t,name,value\n0,a1,1 ± 0.1\n1,a2,4\n0,a2,<2\n0,b,5\n1,b,6")))
        .isEqualTo(rows);
    assertThat(text(data(LISTED, "t,0,1\na1,1 ± 0.1,\na2,<2,4\nb,5,6"))).isEqualTo(rows);
    MeasurementsSpec queried = read(WIDE, "columns=A:a1", "columns.A=a2", "columns=B:b");
    assertThat(text(queried.withReading(Map.of()))).isEqualTo(rows);

    MeasurementsSpec imported =
        RequestJson.read(
            new ByteArrayInputStream(RequestJson.write(read(WIDE))),
            MeasurementsSpec.class,
            Limits.DEFAULT);
    Request request = request(JSON.formatted(LISTED));
    MeasurementsSpec posted =
        imported
            .withColumns(request.measurements().columns())
            .withReplicates(request.measurements().replicates());
    assertThat(
            text(
                Tables.expand(request.withMeasurements(posted), null, Limits.DEFAULT)
                    .request()
                    .measurements()))
        .isEqualTo(rows);
    assertThat(text(request.measurements())).isEqualTo("{'columns':{'B':'b','A':['a1','a2']}}");
  }

  @Test
  void weightsDeviationsKindsAndGroupsGoWithEachReplicate() {
    String options =
        "'columns': {'A': ['u', 'v']}, 'sdColumns': {'A': 'e'}, 'weightColumn': 'w', 'groupBy': 'id', 'kind': {'A': 'increment'}";
    Request read =
        expand(JSON.formatted(options), "id,t,u,v,e,w\np,1,1,2,7,3\nq,1,3,4,8,5\nq,2,5,6,9,6")
            .request();
    assertThat(text(read.experiments().get(1).measurements()))
        .isEqualTo(
            "{'times':[1,1,2,2],'values':{'A':[3,4,5,6]},'weights':[5,5,6,6],'sd':{'A':[8,8,9,9]},'kind':{'A':'increment'}}");
  }

  @Test
  void aHeaderThatSeveralColumnsHaveStandsForThemAllOnlyInAList() {
    String table = "t,A,A\n0,1,2\n1,3,4";
    assertThat(refusal(() -> data("", table))).contains("replicates");
    assertThat(data("'columns': {'A': ['A']}", table).values().get("A"))
        .containsExactly(1, 2, 3, 4);
  }

  @Test
  void aFaultyListIsRefusedAtItsPlace() {
    assertThat(refusal(() -> data("'columns': {'A': []}", WIDE))).contains("/columns/A", "empty");
    assertThat(refusal(() -> data("'columns': {'A': ['a1', 'a1']}", WIDE)))
        .contains("/columns/A/1", "twice");
    assertThat(refusal(() -> data("'columns': {'A': ['a1', 'a3']}", WIDE)))
        .contains("/columns/A/1", "no column");
    assertThat(refusal(() -> data("'columns': {'A': ['a1', 2]}", WIDE)))
        .contains("/columns/A/1", "a string");
    assertThat(refusal(() -> data("", "t,A_1,A_2\n0,1,2\n1,3,4"))).contains("for replicates");
    Request plain =
        request(JSON.formatted("'times': [0], 'values': {'A': [1]}, 'columns': {'A': ['u', 'v']}"));
    assertThat(refusal(() -> Tables.expand(plain, null, Limits.DEFAULT)))
        .contains("/columns", "no table");
    assertThat(
            refusal(
                () ->
                    Tables.expand(
                        request(JSON.formatted(LISTED)),
                        WIDE.getBytes(UTF_8),
                        Limits.DEFAULT.with("rows", 3))))
        .contains("costate.limits.rows");
  }

  @Test
  void replicatesAreInOneUnit() {
    assertThat(
            data("'columns': {'A': ['u', 'v']}", "t,u,v\n0,1 g,500 mg\n1,2 g,3 g")
                .values()
                .get("A"))
        .containsExactly(1, 0.5, 2, 3);
    assertThat(
            refusal(() -> data("'columns': {'A': ['u', 'v']}", "t,u (g),v (mg)\n0,1,500\n1,2,3")))
        .contains("different units");
    MeasurementsSpec posted =
        read("t,u,v\n0,1 g,5 mg\n1,2 g,3 mg").withReplicates(Map.of("A", List.of("u", "v")));
    assertThat(
            refusal(
                () ->
                    Tables.expand(
                        request(JSON.formatted("")).withMeasurements(posted),
                        null,
                        Limits.DEFAULT)))
        .contains("different units");
  }

  @Test
  void aLoneColumnGoesToALoneStateAndNothingElseIsGuessed() {
    String table = "t,OD600,note\n0,1,a\n1,2,b";
    Tables.Expanded read = expand(LONE.formatted(""), table);
    assertThat(read.request().measurements().values()).containsOnlyKeys("N");
    assertThat(read.warnings().get(0)).contains("\"OD600\" was taken as N");
    assertThat(
            Tables.expand(
                    request(LONE.formatted("")).withMeasurements(read(table)), null, Limits.DEFAULT)
                .request()
                .measurements()
                .values())
        .containsOnlyKeys("N");
    assertThat(
            expand(LONE.formatted("'groupBy': 'id'"), "id,t,OD,Start\na,0,1,3\nb,1,2,4")
                .request()
                .experiments())
        .hasSize(2);
    assertThat(refusal(() -> expand(LONE.formatted(""), "t,OD,temp\n0,1,3\n1,2,4")))
        .contains("/columns");
    assertThat(refusal(() -> expand(LONE.formatted(""), "t,r\n0,1\n1,2"))).contains("/columns");
    assertThat(
            refusal(
                () ->
                    expand(
                        LONE.formatted("").replace("'r*N'}", "'r*N'}, 'observables': {'y': '2*N'}"),
                        table)))
        .contains("/columns");
  }

  @Test
  void sbmlSpeciesMatchByTheirDisplayNames() {
    String species = "<species id='%s' name='%s' compartment='c' initialAmount='1'/>";
    String rule =
        "<rateRule variable='%s'><math xmlns='http://www.w3.org/1998/Math/MathML'><cn>1</cn></math></rateRule>";
    String sbml =
        "<sbml xmlns='http://www.sbml.org/sbml/level2/version4' level='2' version='4'><model>"
            + "<listOfCompartments><compartment id='c' size='1'/></listOfCompartments><listOfSpecies>"
            + species.formatted("s1", "Free glucose")
            + species.formatted("s2", "ATP")
            + species.formatted("s3", "ATP")
            + "</listOfSpecies><listOfRules>"
            + rule.formatted("s1")
            + rule.formatted("s2")
            + rule.formatted("s3")
            + "</listOfRules></model></sbml>";
    Request model =
        RequestJson.read(
            RequestJson.write(SbmlImport.read(sbml.getBytes(UTF_8), Limits.DEFAULT)),
            Limits.DEFAULT);
    Function<String, Request> with =
        table -> Tables.expand(model, table.getBytes(UTF_8), Limits.DEFAULT).request();

    for (String table :
        List.of(
            "t,free glucose (mM),s2\n0,1,2\n1,3,4",
            "t,[Free glucose],s2\n0,1,2\n1,3,4",
            "t,what,y\n0,Free glucose,1\n1,Free glucose,3")) {
      assertThat(with.apply(table).measurements().values().get("s1")).containsExactly(1, 3);
    }
    assertThat(refusal(() -> with.apply("t,ATP\n0,1\n1,2"))).contains("could be s2 or s3");
    Request named =
        model.withMeasurements(
            MeasurementsSpec.EMPTY.withCsv("t,g\n0,1").withColumns(Map.of("Free glucose", "g")));
    assertThat(Tables.expand(named, null, Limits.DEFAULT).request().measurements().values())
        .containsOnlyKeys("s1");
  }
}
