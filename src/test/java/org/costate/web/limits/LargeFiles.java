package org.costate.web.limits;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Files that are within every stated limit, and large. */
final class LargeFiles {
  private LargeFiles() {}

  static byte[] sbml(int species, int reactions) {
    var xml =
        new StringBuilder(
            """
        <sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"><model>
        <listOfCompartments><compartment id="c" size="1" constant="true"/></listOfCompartments>
        <listOfSpecies>""");
    for (int i = 0; i < species; i++) {
      xml.append("<species id='s")
          .append(i)
          .append(
              "' compartment='c' initialAmount='1' constant='false' hasOnlySubstanceUnits='true' boundaryCondition='false'/>");
    }
    xml.append("</listOfSpecies><listOfReactions>");
    String reaction =
        """
        <reaction id="r%d" reversible="false" fast="false">
          <listOfReactants><speciesReference species="s%2$d" stoichiometry="1" constant="true"/></listOfReactants>
          <listOfProducts><speciesReference species="s%3$d" stoichiometry="1" constant="true"/></listOfProducts>
          <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><cn>0.1</cn><ci>s%2$d</ci></apply>
          </math></kineticLaw>
        </reaction>
        """;
    for (int i = 0; i < reactions; i++) {
      xml.append(reaction.formatted(i, i % species, (7 * i + 1) % species));
    }
    return xml.append("</listOfReactions></model></sbml>")
        .toString()
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Rows of a time, twice the time, and a different note of about 280 bytes. */
  static byte[] workbookWithNotes(int rows) throws IOException {
    var random = new Random(1);
    List<String> words =
        Stream.generate(() -> "µ" + Long.toString(random.nextInt(1 << 30), 36)).limit(200).toList();
    var file = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(file)) {
      zip.setLevel(Deflater.BEST_SPEED);
      part(
          zip,
          "xl/workbook.xml",
          Stream.of(
              "<workbook xmlns:r='r'><sheets><sheet name='Data' r:id='a'/></sheets></workbook>"));
      part(
          zip,
          "xl/_rels/workbook.xml.rels",
          Stream.of(
              "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>"));
      part(
          zip,
          "xl/sharedStrings.xml",
          enclosed(
              "sst",
              Stream.concat(
                      Stream.of("time", "x", "notes"),
                      Stream.generate(
                              () ->
                                  random
                                      .ints(31, 0, words.size())
                                      .mapToObj(words::get)
                                      .collect(Collectors.joining(" ")))
                          .limit(rows))
                  .map(text -> "<si><t>" + text + "</t></si>")));
      String header = "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='s'><v>2</v></c></row>";
      Stream<String> body =
          IntStream.range(0, rows)
              .mapToObj(
                  i ->
                      "<row><c><v>"
                          + i
                          + "</v></c><c><v>"
                          + 2 * i
                          + "</v></c><c t='s'><v>"
                          + (i + 3)
                          + "</v></c></row>");
      part(
          zip,
          "xl/worksheets/sheet1.xml",
          enclosed("worksheet", enclosed("sheetData", Stream.concat(Stream.of(header), body))));
    }
    return file.toByteArray();
  }

  private static Stream<String> enclosed(String tag, Stream<String> content) {
    return Stream.concat(
        Stream.concat(Stream.of("<" + tag + ">"), content), Stream.of("</" + tag + ">"));
  }

  private static void part(ZipOutputStream zip, String name, Stream<String> pieces)
      throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    var text = new PrintWriter(zip, false, StandardCharsets.UTF_8);
    pieces.forEachOrdered(text::write);
    text.flush();
  }
}
