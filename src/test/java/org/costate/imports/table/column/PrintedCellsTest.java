package org.costate.imports.table.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.numbers;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.warnings;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.request.MeasurementsSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrintedCellsTest {
  private static MeasurementsSpec column(String header, String... cells) {
    return read(table(header, cells));
  }

  private static String table(String header, String... cells) {
    return IntStream.range(0, cells.length)
        .mapToObj(i -> i + "\t" + cells[i])
        .collect(Collectors.joining("\n", "t\t" + header + "\n", ""));
  }

  private static double[] values(String... cells) {
    return column("x", cells).values().get("x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.2×10^3|1200",
        "1.2 × 10³|1200",
        "1.2x10^3|1200",
        "1.2 X 10^+3|1200",
        "1.2*10**3|1200",
        "1,2·10⁻³|0.0012",
        "1.2 × 10^(−3)|0.0012",
        "1.2×10^{-3}|0.0012",
        "1.2 × 10−3|0.0012",
        "1.2 × 103|1200",
        "1.2 × 1010|1.2e10",
        "10^3|1000",
        "10⁻²|0.01",
        "-10^2|-100",
        "−1.234×10^3|-1234",
        "1.2 E-3|0.0012",
        "0.07×10^2|7",
        "3×10^5 CFU/mL|300000",
        "12 %|0.12",
        "12,5%|0.125",
        "-7 ‰|-0.007",
        "37.0 °C|37",
        "1 200 cells/µL|1200",
        "5mg|5",
        "2.5 a.u.|2.5",
        "4 mg L⁻¹|4"
      })
  void aNumberAsAPaperPrintsItIsRead(String cell, double value) {
    assertThat(values(cell, cell)).containsExactly(value, value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.2×10",
        "1.2×100",
        "1.2×10^",
        "1×10^999",
        "1.2×10^3.5",
        "5 to 10",
        "5-10",
        "~5",
        "4.1 (0.3)",
        "4.1 ± -0.3",
        "4.1 ±",
        "1.2 ± 0.3 × 10^3",
        "4 mg ± 5 %",
        "<4 ± 1",
        "2 pm",
        "1 Mar 2020",
        "1/2",
        "<",
        "<<5"
      })
  void whatHasNoOneMeaningIsRefused(String cell) {
    assertThat(refusal(table("x", "0", cell, "0"))).contains("Row 3", cell, "\"missing\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4.1 ± 0.3|4.1|0.3", "4.1±0.3|4.1|0.3", "4,1 +/- 0,3|4.1|0.3", "-4.1 +- 0.3|-4.1|0.3",
            "(4.1 ± 0.3)×10^3|4100|300",
        "4.1×10^3 ± 3×10^2|4100|300", "4.1e3 ± 3e2|4100|300", "12 ± 3 %|0.12|0.03",
            "12% ± 3%|0.12|0.03", "4.1 ± 0.3 mg/L|4.1|0.3",
        "4.1 ± 0.3*|4.1|0.3", "4.1 ± 0.3ab|4.1|0.3", "4.1 ± 0.3ᵃ|4.1|0.3"
      })
  void aDeviationIsTheRowsSd(String cell, double value, double sd) {
    MeasurementsSpec read = column("x", cell, "0", cell);
    assertThat(read.values().get("x")).containsExactly(value, 0, value);
    assertThat(read.sd().get("x")).containsExactly(sd, Double.NaN, sd);
  }

  @Test
  void aDeviationHasOneSourceAndBelongsToAMeasuredValue() {
    assertThat(refusal("t,x,e\n0,1 ± 2,3\n1,1 ± 2,2", "sdColumns=x:e"))
        .contains("Row 2", "sdColumns");
    assertThat(refusal("t,x\n0,100 ± 0\n1,50 ± 2")).contains("Row 2", "deviation of 0");
    assertThat(warnings(column("x", "1 ± 0.1", "2"))).contains("Row 3", "no deviation");
    assertThat(refusal("t,x\n0,1\n1 ± 2,1")).contains("Row 3", "deviation");
    assertThat(read("t x\n0 4.1 ± 0.3\n1 1.2 × 10^3").values().get("x")).containsExactly(4.1, 1200);
  }

  @Test
  void percentagesAreToldOfAndNeverMixedWithWhatMayBePercentToo() {
    assertThat(warnings(column("x", "12 %", "50 %"))).contains("\"12 %\" is 0.12");
    assertThat(values("0.05", "12 %")).containsExactly(0.05, 0.12);
    assertThat(refusal(table("x", "12 %", "15"))).contains("Row 3", "no unit");
    assertThat(column("x (%)", "12", "15").values().get("x (%)")).containsExactly(12, 15);
    assertThat(column("x (%)", "12 %", "15").values().get("x (%)")).containsExactly(0.12, 0.15);
    assertThat(refusal("t,x,e\n0,40,5 %\n1,50,5 %", "sdColumns=x:e")).contains("Row 2", "\"e\"");
  }

  @Test
  void mixedUnitsAreConvertedAndTheJobSaysToWhich() {
    MeasurementsSpec mixed = column("x", "500 nM", "1.2 µM", "0.07 uM", "2 µmol/L", "3 µM");
    assertThat(mixed.values().get("x")).containsExactly(0.5, 1.2, 0.07, 2, 3);
    assertThat(warnings(mixed)).contains("converted to \"µM\"", "\"500 nM\" is 0.5");
    assertThat(column("x (ng/mL)", "1 mg/L", "5", "2 ± 1 µg/l").values().get("x (ng/mL)"))
        .containsExactly(1000, 5, 2);
    assertThat(refusal(table("x", "1 mg", "2 mg", "3 mL"))).contains("Row 4", "does not convert");
    assertThat(refusal(table("x", "1 mg", "2 g", "3"))).contains("Row 4", "no unit");
    MeasurementsSpec tall = read("t,name,value\n0,a,1 g\n0,b,37 °C\n1,a,500 mg\n1,b,38 °C");
    assertThat(numbers(tall)).isEqualTo("[0.0, 1.0][[1.0, 0.5], [37.0, 38.0]]");
    assertThat(read("t,x,e\n0,1 g,5 mg\n1,2 g,7 mg", "sdColumns=x:e").sd().get("x"))
        .containsExactly(0.005, 0.007);
  }

  @Test
  void labelsThatBeginWithADigitStayLabels() {
    assertThat(read("t,x,tube\n0,1,1a\n1,2,2b").values()).containsOnlyKeys("x");
    assertThat(read("t,x,note,state\n0,1,ok,ND\n1,2,3 wells lost,NY").values())
        .containsOnlyKeys("x");
    assertThat(read("day,0 µM,10 µM\n0,1,2\n1,3,4").values()).containsOnlyKeys("0 µM", "10 µM");
    assertThat(numbers(read("t,x\n(h),10^6/mL\n0,1\n1,2\nIncubation,24 h")))
        .isEqualTo("[0.0, 1.0][[1.0, 2.0]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 h|0.5 h|2 h|26 h",
        "0|30 min|2h|1 d 2 h",
        "0 min|30m|1h60|26 hrs",
        "0 s|0,5 h|120 mins|1 day, 2 hours",
        "t=0 h|t = 0.5 h|t=2h|t=26 h",
        "0 h|0 h 30 min|2 h|26 h",
        "00:00:00|00:30:00|02:00:00|1.02:00:00",
        "0 days 00:00:00|0:30:00|0:02:00:00|1 day, 2:00:00",
        "0:00|30:00|2:00:00|1.02:00:00"
      })
  void lengthsOfTimeAreCountedInOneUnit(String times) {
    String table = "when\tx\n" + times.replace("|", "\t1\n") + "\t1";
    assertThat(read(table).times()).containsExactly(0, 0.5, 2, 26);
    assertThat(read(table).timeAxis().unit()).isEqualTo("hours");
    assertThat(read(table, "unit=minutes").times()).containsExactly(0, 30, 120, 1560);
  }

  @Test
  void theUnitOfTimeIsTheHeadersOrTheCellsAndAConversionIsTold() {
    MeasurementsSpec days = read("time,x\nDay 1,1\nDay 3,2");
    assertThat(days.times()).containsExactly(1, 3);
    assertThat(days.timeAxis().unit()).isEqualTo("days");
    assertThat(warnings(days)).isEqualTo("[]");
    assertThat(read("time (min),x\n30,1\n2 h,2").times()).containsExactly(30, 120);
    assertThat(warnings(read("time,x\n30 min,1\n2 h,2")))
        .contains("converted to hours", "\"30 min\" is 0.5");
    assertThat(read("time,x\n3 months,1\n6 months,2").times()).containsExactly(3, 6);
    assertThat(refusal("time,x\n30 min,1\n2,2")).contains("Row 3", "no unit");
    assertThat(refusal("time,x\n30 d,1\n2 months,2")).contains("Row 3", "does not convert");
  }

  @Test
  void whereThousandsAreAsLikelyTheReadingThatWasTakenIsNamed() {
    assertThat(warnings(column("x", "950", "1.900", "12.400")))
        .contains("\"1.900\"", "1.9 and not 1900", "\"decimal\"");
    assertThat(read(table("x", "950", "1.900", "12.400"), "decimal=,").values().get("x"))
        .containsExactly(950, 1900, 12_400);
    assertThat(warnings(column("x", "0.950", "1.900", "12.400"))).isEqualTo("[]");
    assertThat(warnings(read("t,x\n0,1.950\n1,1.900"))).isEqualTo("[]");
  }

  @Test
  void randomNumbersReadBackFromEveryNotation() {
    SplittableRandom random = new SplittableRandom(16);
    for (int trial = 0; trial < 300; trial++) {
      String digits = random.nextInt(1, 10) + "." + random.nextInt(100);
      int power = random.nextInt(-30, 30);
      String raised =
          Integer.toString(power)
              .chars()
              .mapToObj(c -> c == '-' ? "⁻" : "" + "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(c - '0'))
              .collect(Collectors.joining());
      String cell =
          (random.nextBoolean() ? digits : digits.replace('.', ','))
              + List.of("×", " × ", "x", " · ").get(random.nextInt(4))
              + "10"
              + (random.nextBoolean() ? raised : "^" + power);
      assertThat(values(cell, "0"))
          .as(cell)
          .containsExactly(Double.parseDouble(digits + "e" + power), 0);
    }
  }
}
