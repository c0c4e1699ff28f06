package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.imports.sbml.CompMeaningTest.decay;
import static org.costate.imports.sbml.Solved.refuses;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import org.costate.imports.petab.SampleProblem;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompFilesTest {
  private static Sbml including(String attributes) {
    return new Sbml().external("e", attributes).submodel("a", "e");
  }

  private static byte[] zip(Map<String, Sbml> files) {
    Map<String, byte[]> contents = new TreeMap<>();
    files.forEach((path, model) -> contents.put(path, model.bytes()));
    contents.put("manifest.xml", "<omexManifest/>".getBytes(StandardCharsets.UTF_8));
    return SampleProblem.zip(contents);
  }

  private static Request read(Map<String, Sbml> files) {
    return SbmlImport.read(zip(files), Limits.DEFAULT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lib/my part.xml", "./lib/my%20part.xml", "file:lib/my%20part.xml"})
  void aSourceIsRelativeToTheFileThatNamesIt(String source) {
    Request request =
        read(
            Map.of(
                "top/main.xml", including("c:source='" + source + "'"),
                "top/lib/my part.xml", including("c:source='../../leaf.xml' c:modelRef='d'"),
                "leaf.xml", new Sbml().define("d", decay())));
    assertThat(Solved.at(2, request, "a__a__x")).isCloseTo(8 * Math.exp(-1), within(1e-7));
  }

  @Test
  void anExternalDefinitionMayNameAnother() {
    Request request =
        read(
            Map.of(
                "main.xml", including("c:source='index.xml' c:modelRef='next'"),
                "index.xml", new Sbml().external("next", "c:source='leaf.xml' c:md5='00'"),
                "leaf.xml", decay()));
    assertThat(request.initial()).containsOnlyKeys("a__x");
    assertThat(request.description()).contains("\"leaf.xml\" differs from the md5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../leaf.xml",
        "%2E%2E/leaf.xml",
        "/leaf.xml",
        "file:///leaf.xml",
        "https://example.invalid/leaf.xml",
        "urn:example:leaf"
      })
  void aSourceOutsideTheUploadIsRefused(String source) {
    Sbml main = including("c:source='" + source + "'");
    refuses(zip(Map.of("main.xml", main)), "external model definition \"e\"", "outside the zip");
    refuses(main, "external model definition \"e\"", "Upload a zip");
  }

  @Test
  void aFaultNamesTheFileThatHasIt() {
    Sbml main = including("c:source='leaf.xml'");
    refuses(zip(Map.of("main.xml", main)), "unknown file \"leaf.xml\"");
    refuses(zip(Map.of("main.xml", main, "leaf.xml", decay().levelTwo())), "Level 3");
    refuses(
        zip(Map.of("main.xml", main, "leaf.xml", decay().rule("k", "(diff x)"))),
        "leaf.xml, line ",
        "\"diff\"");
  }

  @Test
  void circlesAcrossFilesAreRefused() {
    Sbml main = including("c:source='b.xml'");
    refuses(
        zip(Map.of("a.xml", main, "b.xml", including("c:source='c.xml'"), "c.xml", main)),
        "contains itself");
    refuses(zip(Map.of("a.xml", including("c:source='a.xml' c:modelRef='e'"))), "circular");
  }

  @Test
  void aZipNeedsOneMainModel() {
    refuses(zip(Map.of()), "no .xml or .sbml file");
    refuses(zip(Map.of("a.xml", decay(), "b.sbml", decay())), "several models", "\"b.sbml\"");
  }
}
