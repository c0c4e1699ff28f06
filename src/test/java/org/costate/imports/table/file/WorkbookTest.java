package org.costate.imports.table.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.table.Reads.numbers;
import static org.costate.imports.table.Reads.read;
import static org.costate.imports.table.Reads.refusal;
import static org.costate.imports.table.Reads.warnings;
import static org.costate.imports.table.file.Workbooks.SHEET;
import static org.costate.imports.table.file.Workbooks.edited;
import static org.costate.imports.table.file.Workbooks.fill;
import static org.costate.imports.table.file.Workbooks.plain;
import static org.costate.imports.table.file.Workbooks.workbook;

import java.io.IOException;
import java.time.LocalDate;
import org.costate.request.CensoredValue;
import org.costate.request.MeasurementsSpec;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

class WorkbookTest {
  private static byte[] withRows(String rows) throws IOException {
    return edited(plain(), SHEET, xml -> xml.replace("</sheetData>", rows + "</sheetData>"));
  }

  @Test
  void storedNumbersAreExactWhateverTheTextBesideThem() throws IOException {
    assertThat(numbers(read(plain()))).isEqualTo("[0.0, 1.0, 2.0][[1.234, 2.5, NaN]]");
  }

  @Test
  void cellsFormattedAsDatesAreDatesInBothSystems() throws IOException {
    byte[] file =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("Data");
              sheet.value(0, 0, "when");
              sheet.value(0, 1, "x");
              for (int i = 1; i <= 2; i++) {
                sheet.value(i, 0, LocalDate.of(2020, 4, 2 * i + 1));
                sheet.style(i, 0).format("mm/dd/yyyy").set();
                sheet.value(i, 1, i);
                sheet.style(i, 1).format("[Red]0.0 \"days\"").set();
              }
            });
    assertThat(numbers(read(file))).isEqualTo("[0.0, 2.0][[1.0, 2.0]]");
    assertThat(read(file).timeAxis().origin()).isEqualTo("2020-04-03");
    byte[] mac =
        edited(file, "xl/workbook.xml", xml -> xml.replace("date1904=\"false\"", "date1904=\"1\""));
    assertThat(read(mac).timeAxis().origin()).isEqualTo("2024-04-04");
  }

  @Test
  void cellsFormattedAsDurationsAreHours() throws IOException {
    byte[] file =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("Data");
              sheet.value(0, 0, "t");
              sheet.value(0, 1, "x");
              for (int i = 1; i <= 2; i++) {
                sheet.value(i, 0, i * 17 / 24.0);
                sheet.style(i, 0).format("[h]:mm").set();
                sheet.value(i, 1, i);
              }
            });
    assertThat(read(file, "origin=0:00").times()).containsExactly(17, 34);
  }

  @Test
  void theOneSheetWithATableIsReadAndSeveralAreAskedAbout() throws IOException {
    MeasurementsSpec read =
        read(
            workbook(
                book -> {
                  book.newWorksheet("Read me").value(0, 0, "Notes");
                  fill(book.newWorksheet("Data"));
                }));
    assertThat(warnings(read)).contains("\"Data\" was read", "Read me");
    byte[] two =
        workbook(
            book -> {
              fill(book.newWorksheet("A"));
              fill(book.newWorksheet("B"));
            });
    assertThat(refusal(() -> read(two))).contains("/measurements/sheet", "\"A\", \"B\"");
    assertThat(read(two, "sheet=2").reading()).containsEntry("sheet", "B");
  }

  @Test
  void aFormulaGivesItsValueAndWithoutOneIsRefused() throws IOException {
    String row = "<row r=\"7\"><c r=\"B7\"><v>3</v></c><c r=\"D7\"><f>2*4</f>%s</c></row>";
    assertThat(read(withRows(row.formatted("<v>8</v>"))).values().get("x")).endsWith(8);
    byte[] uncalculated = withRows(row.formatted(""));
    assertThat(refusal(() -> read(uncalculated))).contains("Row 7", "=2*4");
    assertThat(warnings(read(withRows(row.formatted("<v></v>"))))).contains("cell D7");
  }

  @Test
  void raisedDigitsAreAnExponentAndAPhoneticGuideIsNoText() throws IOException {
    String runs =
        "<r><t>12×10</t></r><r><rPr><vertAlign val=\"superscript\"/></rPr><t>3</t></r><rPh><t>9</t></rPh>";
    String row =
        "<row r=\"7\"><c r=\"B7\"><v>3</v></c><c r=\"D7\" t=\"inlineStr\"><is>%s</is></c></row>";
    assertThat(read(withRows(row.formatted(runs))).values().get("x")).endsWith(12_000);
  }

  @Test
  void aCellShownAsAPercentageIsAFractionAndTheReadingSaysSo() throws IOException {
    MeasurementsSpec read =
        read(
            workbook(
                book -> {
                  Worksheet sheet = book.newWorksheet("Data");
                  fill(sheet);
                  sheet.style(3, 3).format("0.0%").set();
                }));
    assertThat(read.values().get("x")).startsWith(1.234);
    assertThat(warnings(read)).contains("percentages, such as D4");
  }

  @Test
  void aNumberThatItsFormatShowsAsALimitIsOne() throws IOException {
    byte[] file =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("Data");
              sheet.value(0, 0, "t");
              sheet.value(0, 1, "x");
              String[] formats = {"\\>0", "[<1]0.00;0", "\"< \"0.000"};
              for (int i = 1; i <= 3; i++) {
                sheet.value(i, 0, i);
                sheet.value(i, 1, 1.125);
                sheet.style(i, 1).format(formats[i - 1]).set();
              }
            });
    assertThat(read(file).censored().get("x"))
        .containsExactly(CensoredValue.above(1.125), null, CensoredValue.below(1.125));
  }

  @Test
  void anEscapedLineBreakInAHeaderIsOne() throws IOException {
    byte[] file =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("Data");
              sheet.value(0, 0, "t");
              sheet.value(0, 1, "x BREAK(mg)");
              sheet.value(1, 0, 1);
              sheet.value(1, 1, 2);
            });
    byte[] broken = edited(file, "xl/sharedStrings.xml", xml -> xml.replace(" BREAK", "_x000D_"));
    assertThat(read(broken, "columns=y:x").values().get("y")).containsExactly(2);
  }

  @Test
  void prefixesAbsoluteLinksAndMissingAddressesAreUnderstood() throws IOException {
    String rows =
        """
      <x:worksheet xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main"><x:sheetData>
      <x:row><x:c t="str"><x:v>t</x:v></x:c><x:c t="inlineStr"><x:is><x:t>x</x:t></x:is></x:c></x:row>
      <x:row><x:c><x:v>1</x:v></x:c><x:c t="n"><x:v>2.5E-1</x:v></x:c></x:row>
      <x:row><x:c><x:v>2</x:v></x:c><x:c t="e"><x:f>NA()</x:f><x:v>#N/A</x:v></x:c></x:row>
      </x:sheetData></x:worksheet>""";
    byte[] file =
        edited(
            edited(plain(), SHEET, xml -> rows),
            "xl/_rels/workbook.xml.rels",
            xml -> xml.replace("\"worksheets/", "\"/xl/worksheets/"));
    assertThat(numbers(read(file))).isEqualTo("[1.0, 2.0][[0.25, NaN]]");
  }

  @Test
  void cellsThatOnlyLookAlikeGetAWarning() throws IOException {
    MeasurementsSpec read =
        read(
            workbook(
                book -> {
                  Worksheet sheet = book.newWorksheet("Data");
                  fill(sheet);
                  sheet.style(4, 1).format("0\" min\"").set();
                  sheet.style(5, 1).format("0.0\\ \\h").set();
                  sheet.style(3, 3).format("0%").set();
                  sheet.value(4, 3, "<5");
                }));
    assertThat(warnings(read))
        .contains(
            "Cell B6 is formatted to show \"h\", and one above it \"min\"", "The limit in cell D5");
  }

  @Test
  void aZipBombIsRefused() throws IOException {
    for (byte[] bomb :
        new byte[][] {
          withRows("<row r=\"9\"/>".repeat(2_000_000)),
          withRows(" ".repeat(20_000_000)),
          edited(plain(), "docProps/app.xml", xml -> "\0".repeat(20_000_000))
        }) {
      assertThat(refusal(() -> read(bomb))).contains("zip bomb");
    }
  }

  @Test
  void aHugeSparseSheetIsRefused() throws IOException {
    byte[] outside = withRows("<row r=\"9\"><c r=\"ZZZZZZ9\"><v>1</v></c></row>");
    assertThat(refusal(() -> read(outside))).contains("outside its sheet");
    byte[] sparse = withRows("<row r=\"9\"><c r=\"XFD9\"><v>1</v></c></row>".repeat(20_000));
    assertThat(refusal(() -> read(sparse))).contains("limit of 20000000 cells");
    byte[] empty = withRows("<row r=\"9\"><c r=\"XFD9\"/></row>".repeat(20_000));
    assertThat(refusal(() -> read(empty))).contains("spans more than");
  }

  @Test
  void xmlEntitiesAreRefused() throws IOException {
    String declaration = "?><!DOCTYPE sst [<!ENTITY e \"x\">]>";
    byte[] file =
        edited(plain(), "xl/sharedStrings.xml", xml -> xml.replaceFirst("\\?>", declaration));
    assertThat(refusal(() -> read(file))).contains("XML entities");
  }

  @Test
  void anOldOrBrokenWorkbookSaysHowToSaveIt() {
    byte[] old = {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0, 0, 0};
    assertThat(refusal(() -> read(old))).contains(".xls", "Save it");
    assertThat(refusal("PK\3\4 and no more")).contains("not a readable XLSX");
  }
}
