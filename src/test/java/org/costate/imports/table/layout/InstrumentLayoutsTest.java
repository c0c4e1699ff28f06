package org.costate.imports.table.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.imports.table.Reads.numbers;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.warnings;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.imports.table.Tables;
import org.costate.request.GroupSpec;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Made-up readings in the layouts of plate readers and of papers. Cells are parted by | here. */
class InstrumentLayoutsTest {
  private static final String[] WELLS = {"columns=OD:A1", "columns=OD:A2"};
  private static final String READINGS =
      "[0.0, 0.0, 0.5, 0.5, 26.0, 26.0][[0.1, 0.2, 0.3, 0.4, 1.5, 1.6]]";
  private static final String BIOTEK =
      """
      Software Version|3.11.19
      Plate Number|Plate 1
      Date|3/14/2024
      Time|2:14:33 PM
      Start Kinetic|Runtime 48:00:00 (HH:MM:SS), Interval 0:30:00

      Layout
      |1|2|3
      A|10|20|BLK

      600

      Time|T° 600|A1|A2
      0:00:00|37.0|0.1|0.2
      0:30:00|37.1|0.3|0.4
      26:00:00|37.0|1.5|1.6
      0:00:00|||
      0:00:00|||

      Results
      |1|2|3|4|5
      A|0.41|0.39||||Max V [600]
      |2:30:00|?????||||t at Max V [600]
      """;
  private static final String TECAN =
      """
      Application: Tecan i-control||Tecan i-control , 2.0.10.0
      Date:|14.03.2024
      Time:|14:14:33
      Wavelength|||600|nm
      Bandwidth|||9|nm
      Start Time:|14.03.2024 14:14:40

      Cycle Nr.|1|2|3
      Time [h]|0|0.5|26
      Temp. [°C]|37|37.1|37
      A1|0.1|0.3|1.5
      A2|0.2|0.4|1.6


      End Time:|15.03.2024 16:20:00
      """;

  static Stream<String> layouts() {
    return Stream.of(
        BIOTEK,
        BIOTEK.replaceAll("(?m)^(Time\\|T°|\\d+:\\d\\d:|\\||A\\|)", "|$1"),
        TECAN,
        """
        User: USER|Path: C:/Data|Test ID: 12
        Date: 14/03/2024|Time: 14:14:33

        Well|Content|Raw Data (600)|Raw Data (600)|Raw Data (600)
        |Time|0 h|0 h 30 min|26 h
        A1|Sample X1|0.1|0.3|1.5
        A2|Sample X1|0.2|0.4|1.6
        """,
        """
        Well Row|Well Col|Content|Raw Data (600) 1 - 0 h|Raw Data (600) 2 - 0 h 30 min|Raw Data (600) 3 - 26 h
        A|1|Sample X1|0.1|0.3|1.5
        A|2|Sample X2|0.2|0.4|1.6
        """,
        """
        Well||A1|A2
        Content|Time|Sample X1|Sample X2
        Raw Data (600)|0 h|0.1|0.2
        Raw Data (600)|0 h 30 min|0.3|0.4
        Raw Data (600)|26 h|1.5|1.6
        """,
        """
        ##BLOCKS= 1
        Plate:|Plate1|1.3|TimeFormat|Kinetic|Absorbance|Raw|FALSE|3|93600|1800
        Time(hh:mm:ss)|Temperature(¡C)|A1|A2|
        0:00|37.0|0.1|0.2|
        30:00|37.0|0.3|0.4|
        1.02:00:00|37.0|1.5|1.6|

        ~End
        Original Filename: growth; Date Last Saved: 3/15/2024
        """,
        "time|A1|A2\n0|0.1|0.2\n0.5|0.3|0.4\n26|1.5|1.6\nMean|0.63|0.73\nMax V|0.4|0.4\nLag time|0:30:00|0:30:00",
        "time|A1|A2\n0|0.1|0.2\n0.5|0.3|0.4\n26|1.5|1.6\n\nWell|Rate\n1|0.4\n2|0.5",
        "time|A1|A2\n0|0.1|0.2\n0.5|0.3|0.4\n26|1.5|1.6\nSummary\nWell|Rate|Time\nA1|0.4|2\nA2|0.5|3",
        "time|0|0.5|26|Mean\nA1|0.1|0.3|1.5|0.63\nA2|0.2|0.4|1.6|0.73\n\nResults\n|1|2\nA|0.41|0.39",
        "time|0|0.5|26\nA1|0.1|0.3|1.5\n\nA2|0.2|0.4|1.6\n\nWell|Time|Rate\nA1|2|0.4\nA2|3|0.5",
        "Table 2. Growth\nStrain|0 h|30 min|26 h\nA1|0.1|0.3|1.5\nA2|0.2|0.4|1.6\nValues are means.",
        "|Time (h)\nStrain|0|0.5|26\nA1|0.1|0.3|1.5\nA2|0.2|0.4|1.6",
        "Strain|Time (h)||\n|0|0.5|26\nA1|0.1|0.3|1.5\nA2|0.2|0.4|1.6",
        "|0|0.5|26\nA1|0.1|0.3|1.5\nA2|0.2|0.4|1.6",
        "Time|0:00:00|0:30:00|1.02:00:00\nA1|0.1|0.3|1.5\nA2|0.2|0.4|1.6");
  }

  private static String tabs(String layout) {
    return layout.replace('|', '\t');
  }

  private static byte[] workbook(String layout) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Plate");
      List<String> lines = layout.lines().toList();
      for (int row = 0; row < lines.size(); row++) {
        String[] cells = lines.get(row).split("\\|");
        for (int column = 0; column < cells.length; column++) {
          if (cells[column].matches("\\d+(\\.\\d+)?")) {
            sheet.value(row, column, Double.parseDouble(cells[column]));
          } else if (!cells[column].isEmpty()) {
            sheet.value(row, column, cells[column]);
          }
        }
      }
    }
    return out.toByteArray();
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void aLayoutGivesItsReadingsHoweverItIsSaved(String layout) throws IOException {
    assertThat(numbers(read(tabs(layout), WELLS))).isEqualTo(READINGS);
    assertThat(numbers(read(layout.replace(",", "").replace('|', ','), WELLS))).isEqualTo(READINGS);
    String european =
        layout
            .replace(";", "")
            .replace('|', ';')
            .replaceAll("(?<=;|^|\n)(\\d+)\\.(\\d+)(?=;|\n|$)", "$1,$2");
    assertThat(numbers(read(european, WELLS))).isEqualTo(READINGS);
    assertThat(numbers(read(workbook(layout), WELLS))).isEqualTo(READINGS);
    assertThat(read(tabs(layout)).times()).containsExactly(0, 0.5, 26);
  }

  @Test
  void whatIsPassedOverIsNamed() {
    assertThat(warnings(read(tabs(BIOTEK)))).contains("below the table: rows 17, 18, 20");
    assertThat(warnings(read("time,,2,4\nx,1,2,3"))).contains("Row 1, column 2", "not readings");
    assertThat(read("Cycle,,2,3\nTime,0,5,9\nx,1,2,3").times()).containsExactly(0, 5, 9);
    assertThat(warnings(read(tabs(TECAN)))).contains("along row 9", "below the table: row 15");
  }

  @Test
  void aSecondReadIsAskedAboutAndCanBeChosen() {
    String biotek =
        tabs(
            BIOTEK.replace(
                "Results", "450\n\nTime|T° 450|A1|A2\n0:00:00|37|7|8\n1:00:00|37|9|10\n\nResults"));
    assertThat(refusal(biotek)).contains("/headerRow", "rows 13, 22");
    assertThat(numbers(read(biotek, "headerRow=13", WELLS[0], WELLS[1]))).isEqualTo(READINGS);
    assertThat(read(biotek, "headerRow=22").values().get("A2")).containsExactly(8, 10);
    String tecan = tabs(TECAN + "\nGFP\nCycle Nr.|1|2|3\nTime [h]|0|1|2\nA1|7|8|9");
    assertThat(refusal(tecan)).contains("/timeRow", "rows 9, 19");
    assertThat(numbers(read(tecan, "timeRow=9", WELLS[0], WELLS[1]))).isEqualTo(READINGS);
    assertThat(read(tecan, "timeRow=19").values().get("A1")).containsExactly(7, 8, 9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n\nadded drug\n2,3\n3,4",
        "\n\nadded,drug\n2,3\n3,4",
        "\n\nSubject,two\n0,3\n1,4",
        "\nMean,1.5\n0,3\n1,4",
        "\n\npre,3\n0,4",
        "\n\n2?,3",
        "\novernight,3"
      })
  void readingsThatMayGoOnAreNeverCutOff(String rest) {
    assertThat(refusal("t,x\n0,1\n1,2" + rest)).containsPattern("Row [45], column \"t\"");
  }

  @Test
  void aFaultInATransposedTableNamesTheFilesRowAndColumn() {
    assertThat(refusal("time,0,1,2\nx,1,2,3\ny,4,oops,6")).contains("Row 3, column 3", "oops");
    assertThat(refusal("time,0,1,2\nx,1,2,3,4")).contains("Row 2", "5 cells");
    assertThat(refusal("time 0 1 2\nx 1 3")).contains("Row 2", "NA");
    assertThat(refusal("time,0,1,later,4\nx,1,2,3,4")).contains("Row 1, column 4");
    assertThat(refusal("t,x\n0,1\n1,2", "timeRow=1")).contains("/timeRow", "no times");
  }

  @Test
  void rowsOfSubjectsAreGroups() {
    MeasurementsSpec read =
        read(
            "Subject,Dose,1 h,2 h\n7,10,1,2\n8,20,3,<4",
            "groupBy=Subject",
            "parameterColumns=dose:Dose");
    GroupSpec second = read.groups().get(1);
    assertThat(second.name()).isEqualTo("8");
    assertThat(second.parameters()).containsEntry("dose", 20.0);
    assertThat(numbers(second.measurements())).isEqualTo("[1.0, 2.0][[3.0, 4.0]]");
    assertThat(second.measurements().censored().get("value")[1]).hasToString("<4");
    assertThat(read("subject,a,a,b,b\ntime,0,1,0,1\nx,1,2,3,4", "groupBy=subject").groups())
        .hasSize(2);
  }

  @Test
  void numbersUnderAWordForTheTimeAreTimesUnlessARowIsNamed() {
    String table = "time,0,2,4\n1,5,6,7\n2,8,9,10";
    assertThat(read(table).times()).containsExactly(1, 2);
    assertThat(numbers(read(table, "timeRow=1")))
        .isEqualTo("[0.0, 2.0, 4.0][[5.0, 6.0, 7.0], [8.0, 9.0, 10.0]]");
    assertThat(refusal(",1,2,3\nA,0.1,0.2,0.3\nB,0.4,0.5,0.6")).contains("/timeColumn");
  }

  @Test
  void theExampleOfAPlateGivesTheValuesThatItWasSimulatedFrom() throws IOException {
    Request request =
        RequestJson.read(
            Files.readAllBytes(Path.of("examples/tables/plate-reader.json")), Limits.DEFAULT);
    Tables.Expanded read =
        Tables.expand(
            request,
            Files.readAllBytes(Path.of("examples/tables/plate-reader.csv")),
            Limits.DEFAULT);
    Problem problem = Translator.job(read.request(), Limits.DEFAULT).problem();

    FitResult result = Fit.run(problem, 1);

    assertThat(read.request().measurements().times()).hasSize(3 * 29).endsWith(28);
    assertThat(read.warnings()).hasSize(2).allMatch(warning -> warning.startsWith("Not read"));
    double[] estimates = problem.flatten(result.estimates());
    List<String> names = problem.unknowns().stream().map(unknown -> unknown.dottedName()).toList();
    assertThat(result.findings()).isEmpty();
    assertThat(estimates[names.indexOf("parameters.r")]).isCloseTo(0.45, withinPercentage(2));
    assertThat(estimates[names.indexOf("parameters.K")]).isCloseTo(1.1, withinPercentage(1));
  }

  @Test
  void settingsFullOfNumbersDoNotMakeSpacesTheDelimiter() {
    String settings =
        "Read\tDelay 100 msec, 8 points, gain 35 of 255, lamp 1, 2 or 3 at 7 mm\n".repeat(4);
    assertThat(read(settings + "\nTime\tT° 600\tA1\n0:00:00\t\t1\n0:30:00\t\t2").values().get("A1"))
        .containsExactly(1, 2);
  }

  @Test
  void aTablesEmptyWellsDoNotJoinItToTheNext() {
    String read = "Cycle,1,2\nTime [s],0,1800\nA1,%d,2\nA2,,\n\n";
    MeasurementsSpec first = read(read.formatted(1) + read.formatted(5), "timeRow=2", "unit=hours");
    assertThat(numbers(first)).isEqualTo("[0.0, 0.5][[1.0, 2.0], [1.0, 2.0]]");
  }

  @Test
  void aGridOfThePlateForEachTimeIsRefusedByName() {
    String grids =
        "Plate:|P|1.3|PlateFormat|Kinetic\n|Temperature|1|2\n0:00|37|1|2\n||3|4\n\n1:00|37|5|6\n||7|8";
    assertThat(refusal(tabs(grids))).contains("plate format", "time format");
  }
}
