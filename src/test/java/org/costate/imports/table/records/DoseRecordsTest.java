package org.costate.imports.table.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.Fit;
import org.costate.fit.Problem;
import org.costate.imports.table.Tables;
import org.costate.loss.Series;
import org.costate.measure.Posed;
import org.costate.model.Binding;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.model.doses.Dosed;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Records of doses into x′ = −kx, whose solution is a sum over the doses. */
class DoseRecordsTest {
  private static final String DECAY = "'equations': {'x': '-k*x', 'y': '-2*y'}";
  private static final String X = "'records': {'compartments': ['x', 'y'], 'measured': 'x'}";

  private static final String STUDY =
      """
      ID,TIME,DV,MDV,AMT,EVID,RATE,II,ADDL,WT
      1,0,0,1,100,1,0,12,1,60.5
      1,1.5,71.25,0,0,0,0,0,0,60.5
      1,6,0,1,0,0,0,0,0,60.5
      1,14,64.5,0,0,0,0,0,0,60.5
      2,3,0,1,50,1,12.5,0,0,81
      2,5,19.5,0,0,0,0,0,0,81
      2,9,20.75,0,0,0,0,0,0,81
      """;

  private static String request(String model, String measurements) {
    return "{'model': {%s}, 'parameters': {'k': {'guess': 0.2}}, 'initial': {'x': 0, 'y': 0}, 'loss': {'type': 'gaussian'}, 'measurements': {%s}}"
        .formatted(model, measurements);
  }

  private static Dosed read(String model, String measurements, String rows) {
    return Dosed.of(request(model, measurements), rows.replace(" / ", "\n"));
  }

  /** What the model gives at the first subject's readings of a name, in the order of the file. */
  private static double[] predictions(Dosed dosed, String name) {
    Series series =
        dosed.problem().experiments().get(0).target().series().stream()
            .filter(one -> one.name().equals(name))
            .findFirst()
            .orElseThrow();
    return dosed.at(name, series.times());
  }

  private static double kept(double time) {
    return Math.exp(-0.2 * time);
  }

  private static MeasurementsSpec firstSubject(String measurements, String rows) {
    byte[] file = rows.replace(" / ", "\n").getBytes(StandardCharsets.UTF_8);
    return Tables.expand(Posed.request(request(DECAY, measurements)), file, Limits.DEFAULT)
        .request()
        .experiments()
        .get(0)
        .measurements();
  }

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  /** The reference keeps a plain list of doses, and gives a steady one 200 times over. */
  @ParameterizedTest
  @MethodSource("seeds")
  void drawnRecordsGiveTheSumOverTheirDoses(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder table = new StringBuilder("TIME,EVID,AMT,RATE,II,ADDL,SS,DV,LAG,F\n");
    List<DoubleUnaryOperator> given = new ArrayList<>();
    DoubleStream.Builder expected = DoubleStream.builder();
    int time = random.nextInt(5);
    for (int row = 0; row < 25; row++, time += random.nextInt(3) == 0 ? 0 : random.nextInt(4)) {
      double lag = random.nextBoolean() ? 0 : 0.37 + random.nextInt(8);
      double fraction = 0.25 * random.nextInt(1, 6);
      int evid =
          row == 24 || random.nextBoolean() ? 0 : List.of(1, 1, 1, 2, 3, 4).get(random.nextInt(6));
      boolean doses = evid == 1 || evid == 4;
      int rate = doses ? List.of(0, 0, 7, -1, -2).get(random.nextInt(5)) : 0;
      int steady = doses ? List.of(0, 0, 1, 2).get(random.nextInt(4)) : 0;
      int more = doses ? random.nextInt(3) : 0;
      table.append(
          "%d,%d,%d,%d,4.13,%d,%d,1,%s,%s%n"
              .formatted(time, evid, doses ? 30 : 0, rate, more, steady, lag, fraction));
      if (evid >= 3 || steady == 1) {
        given.clear();
      }
      double duration = rate == 0 ? 0 : rate == -2 ? 5 : 30 * fraction / (rate == -1 ? 11 : rate);
      for (int j = steady > 0 ? -200 : 0; doses && j <= more; j++) {
        given.add(dose(30 * fraction, time + lag + 4.13 * j, duration));
      }
      if (evid == 0) {
        double now = time;
        expected.add(given.stream().mapToDouble(dose -> dose.applyAsDouble(now)).sum());
      }
    }
    String model =
        DECAY + ", 'dosing': {'x': {'lag': 'LAG', 'fraction': 'F', 'duration': 5, 'rate': 11}}";

    assertThat(predictions(read(model, X, table.toString()), "x"))
        .as("%s", table)
        .containsExactly(expected.build().toArray(), within(1e-7));
  }

  private static DoubleUnaryOperator dose(double amount, double start, double duration) {
    return time -> {
      double infused = Math.min(duration, time - start);
      double arrived = duration == 0 ? amount : amount / duration / 0.2 * (1 - kept(infused));
      return time < start ? 0 : arrived * kept(time - start - infused);
    };
  }

  static Stream<String> savedOtherwise() {
    return Stream.of(
        STUDY.replace(',', '\t'),
        STUDY.replace(",", "  "),
        STUDY.replace(',', ';').replace('.', ','),
        STUDY.toLowerCase(Locale.ROOT),
        STUDY.replaceAll("(?<=\\d,\\d,|\\d,\\d\\d,|\\.\\d,|\\.\\d\\d,)0(?=,)", "."),
        STUDY.replaceAll("(?<=\\d,\\d,|\\.\\d,|\\.\\d\\d,)0(?=,)", ""),
        "\uFEFF" + STUDY.replace("\n", "\r\n"),
        "#" + STUDY,
        STUDY + "Total,38.5,176,3,150,2,12.5,12,1,485",
        "# " + STUDY.replace(",", " "),
        "Study 12, cohort 3\n\n" + STUDY + "\nEnd of the listing\n",
        "# ID, TIME, DV and AMT as usual\n"
            + STUDY.replace(
                "\n2,3",
                "\n# 2,1,0,1,500,1,0,0,0,81\n; second subject\nC2,2,9,0,0,0,0,0,0,81\n2,3"),
        "TABLE NO.  1\n"
            + STUDY
                .replace(
                    "\n2,3", "\nTABLE NO.  2\n" + STUDY.lines().findFirst().orElseThrow() + "\n2,3")
                .replace(",", " ")
                .replaceAll("(?m)^(\\d) ", "$1.0000E+00 "),
        "C," + STUDY.strip().replace("\n", "\n.,") + "\nC,2,10,99,0,0,0,0,0,0,81",
        STUDY.replace("WT\n", "WT\n,h,mg/L,,mg,,mg/h,h,,kg\n"),
        STUDY.replaceAll("([A-Z]+)", "\"$1\""));
  }

  @ParameterizedTest
  @MethodSource("savedOtherwise")
  void aFileReadsAlikeHoweverItWasSaved(String saved) {
    Request request = Posed.request(request("'equations': {'x': '-k*WT*x', 'y': '-y'}", X));
    Request inline = request.withMeasurements(request.measurements().withCsv(STUDY));

    Request uploaded =
        Tables.expand(request, saved.getBytes(StandardCharsets.UTF_8), Limits.DEFAULT).request();

    assertThat(RequestJson.write(uploaded))
        .asString()
        .isEqualTo(
            new String(
                RequestJson.write(Tables.expand(inline, null, Limits.DEFAULT).request()),
                StandardCharsets.UTF_8));
  }

  @Test
  void subjectsStartAtTheirFirstRowsAndShareOneCompiledModel() {
    Dosed dosed = read("'equations': {'x': '-k*WT/60*x', 'y': '-y'}", X, STUDY);
    List<Setup> setups = dosed.problem().experiments().stream().map(Problem.Series::setup).toList();

    assertThat(dosed.warnings()).isEmpty();
    assertThat(setups)
        .extracting(Setup::t0)
        .containsExactly(new Quantity.Known(0), new Quantity.Known(3));
    assertThat(dosed.in(1, "WT", 5)).containsExactly(81);
    assertThat(
            setups.stream()
                .map(setup -> new Binding(setup, new int[] {0}, Set.of("k"), List.of()).model())
                .distinct())
        .hasSize(1);
  }

  @Test
  void rowsAtOneTimeActInTheirOrderAndRaiseNoFinding() {
    String table =
        "TIME,AMT,DV\n0,.,0\n0,10,.\n0,.,10.1\n0,5,.\n0,.,14.9\n2,.,10\n2,1,.\n2,.,11.1\n3,2,.\n3,.,11";
    Dosed dosed = read(DECAY, X, table);

    assertThat(predictions(dosed, "x"))
        .containsExactly(
            new double[] {0, 10, 15, 15 * kept(2), 15 * kept(2) + 1, 15 * kept(3) + kept(1) + 2},
            within(1e-8));
    assertThat(Fit.run(dosed.problem(), 1).findings())
        .noneMatch(finding -> finding.code().equals("sample-at-event"));
  }

  @Test
  void beforeEventsDecidesForAdditionalDosesAlone() {
    Dosed dosed =
        read(
            DECAY,
            X + ", 'beforeEvents': true",
            "TIME,AMT,II,ADDL,DV / 0,10,2,1,. / 0,.,.,.,1 / 2,.,.,.,1");

    assertThat(predictions(dosed, "x"))
        .containsExactly(new double[] {10, 10 * kept(2)}, within(1e-8));
    assertThat(dosed.warnings()).anyMatch(warning -> warning.contains("row 3 stands below a dose"));
  }

  @ParameterizedTest
  @CsvSource({"next, 7", "previous, 4"})
  void aChangingCovariateHoldsBetweenRowsAsAskedAndASampleReadsItsOwn(
      String rule, double integral) {
    String model = "'equations': {'x': '-k*C*x', 'y': '-y'}, 'observables': {'c': 'x/C'}";
    String records =
        "'records': {'compartments': ['x'], 'measured': 'c', 'interpolation': '%s'}"
            .formatted(rule);
    Dosed dosed =
        read(model, records, "TIME,EVID,AMT,DV,C / 0,1,10,.,1 / 2,2,.,.,2 / 3,0,.,1,3 / 3,0,.,1,5");

    assertThat(predictions(dosed, "c"))
        .containsExactly(
            new double[] {10 * kept(integral) / 3, 10 * kept(integral) / 5}, within(1e-8));
  }

  @Test
  void aSteadyDoseReadsTheCovariatesOfItsRow() {
    String model = "'equations': {'x': '-k*C*x', 'y': '-y'}";
    Dosed dosed =
        read(
            model,
            X,
            "TIME,AMT,RATE,SS,DV,C / 0,0,1,1,.,1 / 0,.,.,.,1,1 / 9,.,.,.,1,1 / 9,0,1,1,.,2 / 9,.,.,.,1,2");

    assertThat(predictions(dosed, "x"))
        .containsExactly(new double[] {5, 5 * kept(9), 2.5}, within(1e-8));
  }

  @Test
  void theClockMayStartAgainAtAReset() {
    String table = "TIME,EVID,AMT,DV / 0,1,10,. / 4,0,.,1 / 0,4,20,. / 0,0,.,1 / 3,0,.,1";
    Dosed dosed = read(DECAY, X, table);

    assertThat(predictions(dosed, "x"))
        .containsExactly(new double[] {10 * kept(4), 20, 20 * kept(3)}, within(1e-8));
    assertThat(dosed.warnings())
        .anyMatch(warning -> warning.contains("row 4") && warning.contains("start at 4"));
    assertThat(
            Dosed.fault(
                request("'equations': {'x': '-k*t*x', 'y': '-y'}", X), table.replace(" / ", "\n")))
        .contains("Row 4", "starts the clock again");
  }

  @Test
  void zerosBeforeEachOccasionsDoseAreLeftOut() {
    String json = request(DECAY, X).replace("'gaussian'", "'lognormal'");
    String table =
        "TIME,EVID,AMT,DV\n0,0,.,0\n0,1,10,.\n1,0,.,8\n9,3,.,.\n9,0,.,0\n9,1,10,.\n11,0,.,7";
    Request read =
        Tables.expand(Posed.request(json), table.getBytes(StandardCharsets.UTF_8), Limits.DEFAULT)
            .request();

    assertThat(Translator.job(read, Limits.DEFAULT).problem().warnings())
        .anyMatch(warning -> warning.startsWith("Left out 2 readings"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      DVID | {'1': 'x', '2': 'y'}
      DVID | ['x', 'y']
      CMT  | {'1': 'x', '2': 'y'}
      """)
  void eachRowMeasuresTheNameOfItsLabel(String header, String names) {
    MeasurementsSpec read =
        firstSubject(
            "'records': {'measured': %s}".formatted(names),
            "TIME,DV," + header + " / 1,5,1 / 1,6,2 / 2,7,3 / 3,8,1");

    assertThat(read.times()).containsExactly(1, 1, 3);
    assertThat(Arrays.toString(read.values().get("x"))).isEqualTo("[5.0, NaN, 8.0]");
    assertThat(Arrays.toString(read.values().get("y"))).isEqualTo("[NaN, 6.0, NaN]");
  }

  @Test
  void censAndLimitAndWrittenLimitsBecomeCensoredValues() {
    MeasurementsSpec read =
        firstSubject(
            X + ", 'detectionLimit': 0.3",
            "TIME,DV,MDV,CENS,LIMIT / 1,0.5,0,1,. / 2,0.5,0,1,0.1 / 3,50,0,-1,Inf / 4,50,0,-1,90 / 5,7,0,0,0 / 6,<0.4,0,0,. / 7,BLQ,0,0,. / 8,lost,1,1,.");

    assertThat(Arrays.toString(read.censored().get("x")))
        .isEqualTo("[<=0.5, 0.1..0.5, >=50, 50..90, null, <0.4, <0.3, null]");
    assertThat(Arrays.toString(read.values().get("x")))
        .isEqualTo("[0.5, 0.5, 50.0, 90.0, 7.0, 0.4, 0.3, NaN]");
  }

  @Test
  void otherHeadersClockTimesAndDurationsAreRead() {
    String options = X + ", 'groupBy': 'Subject', 'timeColumn': 'Clock', 'valueColumn': 'Conc'";
    Dosed dosed =
        read(
            DECAY,
            options,
            "Subject,Clock,AMT,CMT,DUR,Conc,Note / C,8:00,10,x,2,.,fasted / C,9:30,.,.,.,1,.");

    assertThat(predictions(dosed, "x"))
        .containsExactly(new double[] {25 * (1 - kept(1.5))}, within(1e-8));
    assertThat(dosed.warnings())
        .anyMatch(warning -> warning.startsWith("Columns not used: \"Note\"."));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      TIME,AMT,EVID,DV / 0,10,101,. | Row 2, column "EVID" | not a code
      TIME,AMT,EVID,DV / 0,10,0,. | Row 2, column "AMT" | no dose
      TIME,EVID,DV / 0,1,. | Row 2, column "EVID" | no column AMT
      TIME,AMT,CMT,DV / 0,10,3,. | Row 2, column "CMT" | not a compartment
      TIME,EVID,CMT,DV / 0,2,-2,. | Row 2, column "CMT" | turns a compartment off
      TIME,AMT,RATE,DV / 0,10,-2,. | Row 2, column "RATE" | "dosing": {"x": {"duration"
      TIME,AMT,RATE,DV / 0,10,-3,. | Row 2, column "RATE" | not a rate
      TIME,AMT,ADDL,DV / 0,10,2,. | Row 2 | no column II
      TIME,AMT,SS,II,DV / 0,10,1,0,. | Row 2, column "II" | no interval
      TIME,AMT,DV / 0,-99,. | Row 2, column "AMT" | negative
      TIME,AMT,DV / 2,10,. / 1,.,5 | Row 3, column "TIME" | before the time in row 2
      TIME,AMT,DV / 0,10,. / .,.,5 | Row 3, column "TIME" | not a time
      ID,TIME,DV / 1,0,1 / .,1,5 | Row 3, column "ID" | no ID
      TIME,DV,CENS,LIMIT / 1,0.5,1,0.7 | Row 2, column "LIMIT" | below DV
      TIME,DV,CENS / 1,.,1 | Row 2, column "DV" | no limit
      TIME,DV,DVID / 1,5,1 / 2,6,2 | records/measured | would all be fitted
      TIME,DV,CMT / 1,5,1 / 2,6,2 | records/measured | would all be fitted
      TIME,DV,dv / 1,5,1 | csv | 2 columns
      DATE,TIME,DV / 1,8:00,5 | csv | dates
      hour,level / 1,5 | csv | timeColumn
      """)
  void aWrongRecordIsRefusedAtItsCell(String table, String place, String cause) {
    assertThat(Dosed.fault(request(DECAY, X), table.replace(" / ", "\n"))).contains(place, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ID,TIME,AMT,DV / 1,0,10,. / 1,1,.,8 / 1,2,10,. | the second dose in AMT, in row 4
      id,time,dv,mdv / 1,0,9,0 / 1,1,0,1 | row 3 would be fitted although its MDV
      ID,TIME,AMT,ADDL,DV / 1,0,10,3,. / 1,1,.,.,8 | ADDL in row 2
      """)
  void withoutRecordsATableThatWouldBeMisreadIsToldWhatToAdd(String table, String loss) {
    assertThat(Dosed.fault(request(DECAY, "'columns': {'x': 'DV'}"), table.replace(" / ", "\n")))
        .startsWith("/measurements/records: ")
        .contains(loss, "\"compartments\"", "\"measured\"");
  }

  @Test
  void theRelativeClockIsRefusedAsItWouldMoveTheSamplesAlone() {
    String json = request(DECAY, X).replace("'loss'", "'clock': 'relative', 'loss'");

    assertThat(Dosed.fault(json, STUDY)).contains("\"clock\": \"relative\"");
  }

  @Test
  void aTableOfSingleDosesThatWasReadRightlyStaysValid() {
    String options = "'columns': {'x': 'DV'}, 'groupBy': 'ID', 'initialColumns': {'x': 'AMT'}";
    Dosed dosed =
        read(DECAY, options, "ID,TIME,AMT,DV / 1,0,10,9 / 1,1,10,8 / 2,0,20,19 / 2,1,20,17");

    assertThat(dosed.in(1, "x", 0)).containsExactly(20);
    assertThat(dosed.warnings()).anyMatch(warning -> warning.contains("\"records\""));
  }
}
