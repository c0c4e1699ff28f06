package org.costate.imports.table.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.expand;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.request;
import static org.costate.imports.table.Reads.warnings;

import java.util.Arrays;
import org.costate.imports.table.Tables;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.fields.RecordFields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitCellsTest {
  private static final String JSON =
      "{'model': {'equations': {'A': '-A', 'B': 'A'}}, 'measurements': {%s}}";

  private static String cells(MeasurementsSpec read, String name) {
    return Arrays.toString(read.censored().get(name)) + Arrays.toString(read.values().get(name));
  }

  private static MeasurementsSpec data(String options, String table) {
    return expand(JSON.formatted(options), table).request().measurements();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<0.5|<0.5",
        "> 50|>50",
        "≤0,5|<=0.5",
        ">=5|>=5",
        "< 1×10^2|<100",
        "＜0.5|<0.5",
        "BLQ (<0.5)|<0.5",
        "BLQ<0.5|<0.5",
        "<LOD (0.5)|<0.5",
        "<5 %|<0.05",
        "<0.5 ng/mL|<0.5"
      })
  void aCellWithItsLimitIsCensoredInAnyRow(String cell, String censored) {
    MeasurementsSpec read = read("t;x\n0;%1$s\n1;0\n2;%1$s".formatted(cell));
    assertThat(Arrays.toString(read.censored().get("x")))
        .isEqualTo("[%1$s, null, %1$s]".formatted(censored));
    assertThat(read.values().get("x")[0]).isEqualTo(read.censored().get("x")[0].limit());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BLQ",
        "bql",
        "BLOQ",
        "<LOD",
        "< LLOQ",
        "ND",
        "n.d.",
        "N/D",
        "BDL",
        "not detected",
        "below LOQ",
        "Undetectable"
      })
  void aWordAsksForItsLimitAndIsNeverAGap(String word) {
    String table = "t,x,y\n0,%1$s,1\n1,2,1\n2,%1$s,1".formatted(word);
    assertThat(refusal(table))
        .contains("/measurements/detectionLimit", "Row 2", "column \"x\"", word);
    assertThat(cells(read(table, "detectionLimit=0.5"), "x"))
        .isEqualTo("[<0.5, null, <0.5][0.5, 2.0, 0.5]");
    assertThat(cells(read(table, "missing=" + word), "x")).isEqualTo("null[NaN, 2.0, NaN]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"OVRFLW", "OVER", ">ULOQ", "ALQ", "#SAT", "TNTC"})
  void aWordForTooMuchTakesTheUpperLimit(String word) {
    String table = "t,x\n0,1\n1," + word;
    assertThat(refusal(table, "detectionLimit=1")).contains("/measurements/upperLimit", "Row 3");
    assertThat(cells(read(table, "upperLimit.x=4"), "x")).isEqualTo("[null, >4][1.0, 4.0]");
  }

  @Test
  void theLimitComesFromAnOptionForEachNameOrFromAColumn() {
    String table = "t,A,B,floor\n0,BLQ,ND,0.1\n1,2,ND,0.2";
    MeasurementsSpec read = data("'detectionLimit': {'A': 0.5, 'B': 'floor'}", table);
    assertThat(cells(read, "A")).isEqualTo("[<0.5, null][0.5, 2.0]");
    assertThat(cells(read, "B")).isEqualTo("[<0.1, <0.2][0.1, 0.2]");
    assertThat(refusal(() -> data("'detectionLimit': {'A': 0.5}", table))).contains("column \"B\"");
    assertThat(refusal(() -> data("'detectionLimit': {'C': 0.5}", table)))
        .contains("/detectionLimit/C");
    assertThat(refusal(() -> data("'detectionLimit': 'flor'", table)))
        .contains("Did you mean \"floor\"");
    assertThat(refusal(() -> data("'detectionLimit': 'floor'", table.replace("0.2", ""))))
        .contains("Row 3", "\"floor\"");
  }

  @Test
  void aColumnHeadedAsALimitIsFoundAndNamed() {
    MeasurementsSpec read = read("t,x,LOD,LLOQ\n0,ND,0.1,0.3\n1,BLQ,0.1,0.3\n2,5,0.1,0.3");
    assertThat(cells(read, "x")).isEqualTo("[<0.1, <0.3, null][0.1, 0.3, 5.0]");
    assertThat(read.values()).containsOnlyKeys("x");
    assertThat(warnings(read)).contains("Column \"LLOQ\" was taken as the limit of \"x\"");
    assertThat(cells(data("", "t,A,B,A_LOQ,LOQ B\n0,BLQ,BLQ,1,2"), "B")).isEqualTo("[<2][2.0]");
    assertThat(cells(data("", "t,name,value,LLOQ\n0,A,BLQ,1\n0,B,BLQ,2\n1,B,7,2"), "B"))
        .isEqualTo("[<2, null][2.0, 7.0]");
    assertThat(read("t,x,LOD\n0,1,0.1\n1,2,0.1").values()).containsOnlyKeys("x", "LOD");
  }

  @Test
  void aLimitIsInTheUnitOfItsReadings() {
    assertThat(cells(read("t,x\n0,2 µg\n1,<500 ng\n2,ND\n3,3 µg", "detectionLimit=100 ng"), "x"))
        .startsWith("[null, <0.5, <0.1, null]");
    assertThat(cells(read("t,x (µg),LOD (ng)\n0,2,100\n1,ND,100"), "x (µg)"))
        .startsWith("[null, <0.1]");
    assertThat(refusal("t,x\n0,12 %\n1,ND", "detectionLimit=5")).contains("/detectionLimit", "5 %");
  }

  @Test
  void aLimitIsNeverLostNorTakenForANumber() {
    assertThat(refusal("t,x\n0,1\n,ND\n2,3", "detectionLimit=1")).contains("Row 3", "not a time");
    assertThat(refusal("t,x\n0,1\n<1,2")).contains("Row 3", "beyond a limit");
    assertThat(refusal("t,x,e\n0,1,1\n1,2,<1", "sdColumns=x:e"))
        .contains("Row 3", "beyond a limit");
    assertThat(cells(read("t,x\n0,<5\n1,5\n2,6", "missing=5"), "x"))
        .isEqualTo("[<5, null, null][5.0, NaN, 6.0]");
    assertThat(cells(read("t,x\n0 h,ND\n1 h,2\n2 h,ND", "detectionLimit=1"), "x"))
        .startsWith("[<1, null, <1]");
    MeasurementsSpec posted = read("t,A,dose\n0,1,<4\n1,2,<4");
    Request request = request(JSON.formatted("'parameterColumns': {'dose': 'dose'}"));
    Request whole =
        request.withMeasurements(
            RecordFields.with(
                posted, "parameterColumns", request.measurements().parameterColumns()));
    assertThat(refusal(() -> Tables.expand(whole, null, Limits.DEFAULT)))
        .contains("beyond a limit");
  }
}
