package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.sbml.CompMeaningTest.decay;
import static org.costate.imports.sbml.Solved.holds;
import static org.costate.imports.sbml.Solved.refuses;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SbmlPackagesTest {
  private static String declaration(String name, boolean required) {
    String space =
        name.contains(":")
            ? name
            : "http://www.sbml.org/sbml/level3/version1/" + name + "/version1";
    return "xmlns:p='%s' p:required='%s'".formatted(space, required);
  }

  private static Sbml declaring(String name, boolean required) {
    return decay().rootAttributes(declaration(name, required));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"comp", "fbc", "qual", "multi", "spatial", "distrib", "future", "urn:own"})
  void aPackageThatIsDeclaredAndUnusedChangesNothing(String name) {
    assertThat(Solved.request(declaring(name, true))).isEqualTo(Solved.request(decay()));
    assertThat(Solved.request(declaring(name, true).inModel("<p:listOfThings/>")))
        .isEqualTo(Solved.request(decay()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          layout  | <p:listOfLayouts><p:layout p:id='x'/></p:listOfLayouts>
          groups  | <p:listOfGroups><p:group p:kind='collection'/></p:listOfGroups>
          distrib | <p:listOfUncertainties><p:uncertainty/></p:listOfUncertainties>
          fbc     | <p:listOfGeneProducts><p:geneProduct p:id='g'/></p:listOfGeneProducts>
          comp    | <p:listOfPorts><p:port p:id='x' p:idRef='x'/></p:listOfPorts>
          """)
  void labelsAndDrawingsChangeNothing(String name, String xml) {
    assertThat(Solved.request(declaring(name, false).inModel(xml)))
        .isEqualTo(Solved.request(decay()));
  }

  @Test
  void fbcMayLabelAKineticModelButNotStateAFluxProblem() {
    Sbml labelled =
        declaring("fbc", false)
            .modelAttributes("p:strict='false'")
            .compartment("C", 1)
            .species("S", "C", "initialAmount='2' p:charge='1' p:chemicalFormula='H'");
    holds(labelled, 0, "S", 2);
    refuses(
        labelled.add("Reactions", "<reaction id='r' p:upperFluxBound='k'/>"),
        "\"upperFluxBound\" of the SBML package \"fbc\"");
  }

  @Test
  void aPackageThatMayChangeValuesIsRefusedWhereItIsUsed() {
    String used = "<p:listOfThings><p:thing/></p:listOfThings>";
    refuses(
        declaring("qual", false).inModel(used), "\"listOfThings\" of the SBML package \"qual\"");
    refuses(declaring("future", true).inModel(used), "package \"future\"");
    refuses(declaring("urn:own", true).modelAttributes("p:speed='2'"), "\"speed\"", "urn:own");
    refuses(
        declaring("distrib", true).rule("k", "(@distrib/normal 0 1)"),
        "random function \"normal\"");
    assertThat(Solved.request(declaring("future", false).inModel(used)).description())
        .contains("optional SBML package \"future\" is not used");
  }

  @Test
  void thePackagesOfASubmodelAreJudgedToo() {
    Sbml inner = decay().inModel("<p:listOfThings><p:thing p:id='k'/></p:listOfThings>");
    Sbml outer = new Sbml().rootAttributes(declaration("spatial", true)).define("d", inner);
    refuses(outer.submodel("a", "d"), "package \"spatial\"");
    Sbml drawn = new Sbml().rootAttributes(declaration("layout", false)).define("d", inner);
    holds(drawn.submodel("a", "d"), 2, "a__x", 8 * Math.exp(-1));
  }
}
