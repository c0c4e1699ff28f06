package org.costate.imports.table.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.numbers;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.warnings;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.costate.imports.table.CsvWriter;
import org.costate.imports.table.Tables;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTablesTest {
  private static final String CLEAN = "[0.0, 0.5, 2.0][[1.5, -2.25, 1234.5], [7.0, NaN, 9.0]]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,x,y\n0,1.5,7\n0.5,-2.25,\n2,1234.5,9\n",
        "t,x,y\r\n0,1.5,7\r0.5,-2.25,NA\n2,1234.5,9\u001a",
        "t;x;y\n0;1,5;7\n0,5;-2,25;#N/A\n2;1.234,5;9",
        "t;x;y\n0;1,5;7\n0,5;−2,25;-\n2;1\u00a0234,5;9",
        "t\tx\ty\n0\t1,5\t7\n0,5\t-2,25\t\n2\t1234,5\t9",
        "t\t\tx\ty\n0\t1.5\t\t7\n0.5\t-2.25\tNA\n2\t1234.5\t9",
        "t|x|y\n0|1.5|7\n0.5|-2.25|null\n2|1'234.5|9",
        "  t    x   y\n  0  1.5   7\n0.5 -2.25  .\n  2 1234.5  9\n",
        "t x y\n0 1,5 7\n0,5 -2,25 NaN\n2 1234,5 9\n",
        "# t x y\n0.0e+00 1.5e+00 7.0\n5.0e-01 -2.25D+00 nan\n2.0 1.2345e+03 9.0\n",
        "# Run 3, by hand\n# t,x,y\n0,1.5,7\n0.5,-2.25,\n2,1234.5,9\n",
        "Growth of x and y over time\n\nt x y\n0 1.5 7\n0.5 -2.25 NA\n2 1234.5 9\n",
        "sep=;\nt;x;y\n0;1.5;7\n0.5;-2.25;n/a\n2;1234.5;9",
        "\"t\",\"x\",\"y\"\n\"0\",\"1.5\",\"7\"\n\"0.5\",\"-2.25\",\"\"\n\"2\",\"1,234.5\",\"9\"",
        "t,x,y\n0,\"1,5\",7\n\"0,5\",\"-2,25\",\n2,\"1234,5\",9",
        "t , x , y\n 0 , 1.5 , 7\n0.5,\t-2.25,  \n2, \"1,234.5\", ９\n",
        "Growth,,\nLab,North,\nTemperature,25,\n,,\nt,x,y\nh,mg/L,cells\n0,1.5,7\n0.5,-2.25,\n2,1234.5,9",
        ",,,,,\n,t,,x,y,\n,0,,1.5,7,\n,,,,,\n,0.5,,-2.25,,\n,2,,1234.5,9,\n,,,,,\n",
        "\"\",\"t\",\"x\",\"y\"\n\"1\",0,1.5,7\n\"2\",0.5,-2.25,NA\n\"3\",2,1234.5,9\n",
        "\"t\" \"x\" \"y\"\n\"1\" 0 1.5 7\n\"2\" 0.5 -2.25 NA\n\"3\" 2 1234.5 9\n",
        "\"t\",\"x\",\"y\"\n\"1\",0,1.5,7\n\"2\",0.5,-2.25,NA\n\"3\",2,1234.5,9\n",
        "Start,2024-01-01,08:00\nEnd,2024-01-02,09:00\nt,x,y\n0,1.5,7\n0.5,-2.25,\n2,1234.5,9",
        "t,x,y\nh,1,1\n0,1.5,7\n0.5,-2.25,\n2,1234.5,9",
        "t,x,y\n0,1.5,7,\n0.5,-2.25,,\n2,1234.5,9,\n",
        "Time (h),x,y,note\n0,1.5,7,\"a; b,\nc\"\n0.5,-2.25,?,d; e\n2,1234.5,9,5\" tube; f\n",
        "t,x,y\n0,1.5,7\n# 0.2,8,8\n0.5,-2.25,\n2,1234.5,9\nTotal,1233.75,16\nSource: lab book",
        "| t | x | y |\n|---|---|---|\n| 0 | 1.5 | 7 |\n| 0.5 | -2.25 | |\n| 2 | 1234.5 | 9 |"
      })
  void aFileAsPeopleSaveItGivesTheNumbersOfACleanOne(String text) {
    assertThat(numbers(read(text))).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void theEncodingIsFound(String encoding, boolean marked) {
    String text = (marked ? "\uFEFF" : "") + "t\tGröße €\n0\t1\n1\t2\n";
    assertThat(read(text.getBytes(Charset.forName(encoding))).values()).containsOnlyKeys("Größe €");
  }

  @Test
  void oneStrayByteDoesNotGarbleUtf8() {
    byte[] file = "t,Größe,note\n0,1,a\n1,2,b".getBytes(StandardCharsets.UTF_8);
    file[file.length - 1] = (byte) 0xE9;
    assertThat(read(file).values()).containsOnlyKeys("Größe");
  }

  @Test
  void anotherEncodingCanBeStated() {
    byte[] file = "t,tömeg ő\n0,1\n1,2\n".getBytes(Charset.forName("windows-1250"));
    assertThat(read(file, "encoding=windows-1250").values()).containsOnlyKeys("tömeg ő");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t;x\n0;7\n1;1,234", "t,x\n0,7\n1,\"1,234\"", "t\tx\n0\t7\n1\t1,234"})
  void aLoneCommaBeforeThreeDigitsIsAskedAbout(String text) {
    assertThat(refusal(text))
        .contains("/measurements/decimal", "Row 3", "column \"x\"", "1.234 or 1234");
    assertThat(read(text, "decimal=,").values().get("x")).containsExactly(7, 1.234);
    assertThat(read(text, "decimal=point").values().get("x")).containsExactly(7, 1234);
  }

  @Test
  void otherCellsSettleAMarkBeforeThreeDigits() {
    assertThat(read("t;x\n0;0,5\n1;1,234").values().get("x")).containsExactly(0.5, 1.234);
    assertThat(read("t;x\n0;7\n0,5;1,234").values().get("x")).containsExactly(7, 1.234);
    assertThat(read("t;x\n0;7\n0,5;1.234").values().get("x")).containsExactly(7, 1234);
    assertThat(read("t,x\n0,7\n0.5,\"1,234\"").values().get("x")).containsExactly(7, 1234);
    assertThat(read("t,x\n0,7\n1,1.234").values().get("x")).containsExactly(7, 1.234);
    MeasurementsSpec counts = read("t,x\n0,987\n1,\"1,234\"\n2,\"12,500\"");
    assertThat(counts.values().get("x")).containsExactly(987, 1234, 12_500);
    assertThat(warnings(counts)).contains("\"1,234\" was read as 1234");
    assertThat(refusal("t;x\n0;987\n1;1.234")).contains("1.234 or 1234");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ND", "12 mg", "1e999", "Inf", "#DIV/0!", "5%", "0x1F", "1d"})
  void whatIsNoNumberIsRefusedByRowAndColumnUnlessListedAsMissing(String cell) {
    String text = "Title\n\nt,conc\n0,1\n1," + cell + "\n2,3\n";
    assertThat(refusal(text)).contains("Row 5", "column \"conc\"", cell, "\"missing\"");
    assertThat(read(text, "missing=" + cell).values().get("conc"))
        .containsExactly(1, Double.NaN, 3);
  }

  @Test
  void aCodeForAGapIsPointedOutAndCanBeListed() {
    String text = "t,x\n0,1\n1,-999.0\n";
    assertThat(warnings(read(text))).contains("Row 3", "-999");
    assertThat(read(text, "missing=-999").values().get("x")).containsExactly(1, Double.NaN);
  }

  @Test
  void cellsThatMayHaveSlippedAreRefused() {
    assertThat(refusal("t,x\n1,2,5\n2,3,5\n3,4,1")).contains("Row 2", "3 cells");
    assertThat(refusal("t,x\n0,900\n1,1,234\n2,950")).contains("Row 3", "quotes");
    assertThat(refusal("t x y\n0 1 2\n1 3\n2 4 5")).contains("Row 3", "NA");
    assertThat(refusal("t,x,n\n0,1,\"a\n1,2,b\n2,3,\"c\"\n")).contains("Row 2", "quote");
    assertThat(refusal("t,x,n\n0,1,a\n1,2,\"b\n")).contains("Row 3", "quote");
    assertThat(refusal("t;x\n0;1.5\n1;2,5")).contains("Row 3", "decimal mark");
    assertThat(refusal("t,x\n0,1\nNA,2\n2,3")).contains("Row 3", "not a time");
    assertThat(refusal("t,x\n0,1\n1,2\nt,x\n0,3\n1,4")).contains("Row 4");
    assertThat(refusal("t,x,x\n0,1,2\n1,2,3")).contains("\"column 2\"");
  }

  @Test
  void everyRowAndColumnThatIsPassedOverIsNamed() {
    MeasurementsSpec read = read("My title\nt,x,who\nh,mg,\n0,1,Ann\n#1,5,Bo\n2,3,Cy\nTotal,4,\n");
    assertThat(warnings(read))
        .contains("row 1", "Row 3", "row 5", "row 7", "Unused column: \"who\"");
    assertThat(warnings(read("t,x,who\n0,1,Ann\n2,3,Cy", "ignore=who"))).isEqualTo("[]");
  }

  @Test
  void theTimeColumnIsGuessedOnlyWhereItIsPlain() {
    assertThat(read("x,time_h\n5,0\n6,1").times()).containsExactly(0, 1);
    assertThat(read("x,Year\n5,1900\n6,1901").times()).containsExactly(1900, 1901);
    assertThat(read("day,date,x\n1,2020-01-31,5\n2,2020-02-01,6").times()).containsExactly(1, 2);
    assertThat(refusal("day,date,x\n31,2020-01-31,5\n1,2020-02-01,6")).contains("timeColumn");
    assertThat(refusal("year,week,x\n2020,1,5\n2020,2,6")).contains("\"year\", \"week\"");
    assertThat(refusal("a,b\n0,1\n1,2")).contains("/measurements/timeColumn", "\"a\", \"b\"");
    assertThat(refusal("a,b\n0,1\n1,2", "timeColumn=c")).contains("no column \"c\"");
  }

  @Test
  void headersMayBeNumbersOrAbsent() {
    assertThat(read("time,0.1,10\n0,1,2\n1,3,4").values()).containsOnlyKeys("0.1", "10");
    MeasurementsSpec bare = read("0,5\n1,6\n2,7", "timeColumn=column 1", "columns=x:column 2");
    assertThat(bare.values().get("x")).containsExactly(5, 6, 7);
    assertThat(read("a,1\n0,5\n1,6", "headerRow=1", "timeColumn=a").values()).containsOnlyKeys("1");
  }

  @Test
  void whatIsNoTableSaysSo() {
    assertThat(refusal("")).contains("empty");
    assertThat(refusal("t,x\n")).contains("no rows");
    assertThat(refusal("{\"times\": [1, 2]}")).contains("not a table");
    assertThat(refusal("t,x\n" + ",".repeat(2_000_000))).contains("limit");
    assertThat(refusal("t,x\n0,1", "timecolumn=t")).contains("Did you mean \"timeColumn\"");
  }

  @Test
  void theLimitsOnRowsAndNumbersAreNamed() {
    byte[] file = ("t,x\n" + "1,2\n".repeat(1000)).getBytes(StandardCharsets.UTF_8);
    for (String limit : new String[] {"rows", "cells"}) {
      assertThat(refusal(() -> Tables.read(file, Map.of(), Limits.DEFAULT.with(limit, 999))))
          .contains("costate.limits." + limit);
    }
  }

  @Test
  void writtenTextStaysTextAndNumbersStayNumbers() {
    StringBuilder out = new StringBuilder();
    CsvWriter csv = new CsvWriter(out);
    csv.text("=cmd")
        .text("+x")
        .text("-x")
        .text("@x")
        .text(" =x")
        .text("a;=b")
        .text("a,\"b")
        .endRow();
    csv.number(-1.5).number(Double.NaN).number(3).number(1e-20).endRow();
    assertThat(out).hasToString("'=cmd,'+x,'-x,'@x,' =x,a;'=b,\"a,\"\"b\"\n-1.5,,3,1.0E-20\n");
  }
}
