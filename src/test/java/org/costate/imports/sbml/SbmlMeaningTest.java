package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.imports.sbml.Sbml.math;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SbmlMeaningTest {
  private static void check(Sbml sbml, double time, String formula, double expected) {
    assertThat(Solved.at(time, sbml, formula)).as(formula).isCloseTo(expected, within(1e-7));
  }

  private static Sbml cell() {
    return new Sbml().compartment("C", 2);
  }

  @Test
  void aSpeciesIsAConcentrationAndAKineticLawAnAmountPerTime() {
    Sbml sbml = cell().species("S", "C", "initialAmount='6'").removal("r", "S", "(times 0.5 S)");
    check(sbml, 4, "S", 3 * Math.exp(-1));
    check(sbml, 4, "r", 1.5 * Math.exp(-1));
  }

  @Test
  void aSpeciesWithOnlySubstanceUnitsIsAnAmount() {
    String attributes = "initialConcentration='3' hasOnlySubstanceUnits='true'";
    check(cell().species("S", "C", attributes).removal("r", "S", "S"), 1, "S", 6 * Math.exp(-1));
  }

  @Test
  void aSpeciesInAPointCompartmentIsAnAmount() {
    Sbml sbml =
        new Sbml()
            .levelTwo()
            .add("Compartments", "<compartment id='C' spatialDimensions='0'/>")
            .species("S", "C", "initialAmount='6'")
            .removal("r", "S", "S");
    check(sbml, 1, "S", 6 * Math.exp(-1));
  }

  @Test
  void reactionsLeaveABoundarySpeciesAlone() {
    String attributes = "initialConcentration='3' boundaryCondition='true'";
    check(cell().species("S", "C", attributes).removal("r", "S", "S"), 1, "S", 3);
  }

  @Test
  void aGrowingCompartmentDilutesWhatIsInIt() {
    Sbml sbml =
        cell()
            .rate("C", "1")
            .species("S", "C", "initialConcentration='3'")
            .species("K", "C", "initialConcentration='3' constant='true' boundaryCondition='true'")
            .removal("r", "S", "1")
            .parameter("slope", 0)
            .rule("slope", "(@rateOf S)");
    check(sbml, 2, "S", (6.0 - 2) / 4);
    check(sbml, 2, "K", 6.0 / 4);
    check(sbml, 2, "slope", -8.0 / 16);
  }

  @Test
  void aLocalParameterHidesAGlobalOne() {
    String local =
        "<listOfLocalParameters><localParameter id='k' value='4'/></listOfLocalParameters>";
    Sbml sbml =
        new Sbml()
            .parameter("k", 1)
            .parameter("r_k", 7)
            .reaction("r", "", math("(plus k r_k)") + local);
    check(sbml, 1, "r", 11);
    check(sbml, 1, "k", 1);
  }

  @Test
  void aFunctionsArgumentsHideIdsAndAreNotCapturedByInnerCalls() {
    Sbml sbml =
        new Sbml()
            .function("f", "(lambda (bvar x) (bvar y) (minus x y))")
            .function("sin", "(lambda (bvar y) (bvar x) ($f y (times 2 x)))")
            .parameter("x", 10)
            .parameter("y", 1)
            .parameter("z", 0)
            .rule("z", "($sin x y)");
    check(sbml, 0, "z", 8);
  }

  @Test
  void anInitialAssignmentReadsFirstValuesAndThenHolds() {
    Sbml sbml =
        new Sbml()
            .parameter("x", 1)
            .parameter("twice", 0)
            .parameter("k", 0)
            .initially("k", "(plus twice @time)")
            .initially("x", "5")
            .rule("twice", "(times 2 x)")
            .rate("x", "k");
    check(sbml, 3, "k", 10);
    check(sbml, 3, "x", 35);
  }

  @Test
  void aSpeciesConversionFactorReplacesTheModels() {
    Sbml sbml =
        cell()
            .modelAttributes("conversionFactor='all'")
            .parameter("all", 3)
            .parameter("own", 5)
            .species("A", "C", "initialAmount='0'")
            .species("B", "C", "initialAmount='0' conversionFactor='own'")
            .removal("a", "A", "-1")
            .removal("b", "B", "-1");
    check(sbml, 1, "A*C", 3);
    check(sbml, 1, "B*C", 5);
  }

  @Test
  void aStoichiometryCanVaryInEitherLevel() {
    String product =
        "<listOfProducts><speciesReference species='S' %s</speciesReference></listOfProducts>";
    Sbml three =
        cell()
            .reaction("r", product.formatted("id='n' stoichiometry='1'>"), math("1"))
            .rate("n", "2");
    String varying =
        "><stoichiometryMath>" + math("(plus 1 (times 2 @time))") + "</stoichiometryMath>";
    Sbml two = cell().levelTwo().reaction("r", product.formatted(varying), math("1"));
    check(three.species("S", "C", "initialAmount='0'"), 3, "S*C", 12);
    check(two.species("S", "C", "initialAmount='0'"), 3, "S*C", 12);
  }

  @Test
  void anEventThatResizesACompartmentKeepsTheAmountsInIt() {
    Sbml sbml =
        cell()
            .species("Still", "C", "initialConcentration='3'")
            .species("Ruled", "C", "initialConcentration='3'")
            .species("Set", "C", "initialConcentration='3'")
            .rate("Ruled", "1")
            .event("", "", "(geq @time 1)", "C", "8", "Set", "10");
    check(sbml, 2, "Still", 0.75);
    check(sbml, 2, "Ruled", 4.0 / 4 + 1);
    check(sbml, 2, "Set", 2.5);
  }

  @Test
  void anEventAlsoResizesACompartmentThroughItsRule() {
    Sbml sbml =
        cell()
            .parameter("side", 1)
            .rule("C", "(power side 3)")
            .species("S", "C", "initialConcentration='16'")
            .rate("S", "0")
            .event("", "", "(geq @time 1)", "side", "2");
    check(sbml, 2, "S", 2);
  }

  @Test
  void aTriggerThatStartsFalseFiresAtTheStart() {
    Sbml sbml =
        new Sbml()
            .parameter("a", 0)
            .parameter("b", 0)
            .event("", "initialValue='false'", "(geq @time 0)", "a", "1")
            .event("", "initialValue='true'", "(geq @time 0)", "b", "1");
    check(sbml, 1, "a", 1);
    check(sbml, 1, "b", 0);
  }

  @Test
  void simultaneousEventsHonourTriggerTimeValuesAndPersistence() {
    Sbml sbml =
        new Sbml()
            .parameter("x", 1)
            .parameter("early", 0)
            .parameter("late", 0)
            .parameter("cancelled", 0)
            .event("", "", "(geq @time 1)", "x", "2")
            .event("useValuesFromTriggerTime='true'", "", "(geq @time 1)", "early", "x")
            .event("useValuesFromTriggerTime='false'", "", "(geq @time 1)", "late", "x")
            .event("", "persistent='false'", "(and (geq @time 1) (lt x 1.5))", "cancelled", "1");
    check(sbml, 2, "100*early + 10*late + cancelled", 120);
  }

  @ParameterizedTest
  @ValueSource(strings = {"t", "time", "pi", "and", "or", "not", "if", "exp", "data", "INF", "e"})
  void anIdThatIsOneOfOurWordsKeepsItsMeaning(String id) {
    Sbml sbml =
        new Sbml()
            .parameter(id, 3)
            .parameter("y", 0)
            .rate(
                id,
                "(piecewise (piece 1 (and ID (not (lt ID 0)) ID)) (otherwise 0))".replace("ID", id))
            .rule("y", "(plus (times ID @time) #pi (minus ID))".replace("ID", id));
    check(sbml, 2, "y", 5 * 2 + Math.PI - 5);
    check(sbml, 2, id, 5);
  }

  @Test
  void whatIsAssumedOrLeftOutIsSaidInTheDescription() {
    Request request =
        Solved.request(
            new Sbml()
                .add("Compartments", "<compartment id='C'/>")
                .add("Reactions", "<reaction id='r'/>")
                .add("Constraints", "<constraint>" + math("#true") + "</constraint>"));
    assertThat(request.description())
        .contains("C has no size", "r has no kinetic law", "constraints");
  }

  @Test
  void aFileIsReadInTheEncodingThatItDeclares() {
    String xml =
        "<?xml version='1.0' encoding='ISO-8859-1'?>"
            + new Sbml().modelAttributes("name='Müller'").text();
    assertThat(SbmlImport.read(xml.getBytes(StandardCharsets.ISO_8859_1), Limits.DEFAULT).name())
        .isEqualTo("Müller");
  }

  @Test
  void anInitialAssignmentCountsEvenInAVersionThatLacksThem() {
    Sbml sbml = new Sbml().levelTwo().parameter("k", 1).initially("k", "2");
    String first =
        sbml.text().replace("level2/version4", "level2").replace("version='4'", "version='1'");
    assertThat(SbmlImport.read(first.getBytes(StandardCharsets.UTF_8), Limits.DEFAULT).parameters())
        .containsEntry("k", Value.of(2));
  }

  @Test
  void aFileReadsTheSameInUtf16AndWithAByteOrderMark() {
    Sbml sbml = new Sbml().parameter("k", 2);
    for (var charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      byte[] xml = ("\uFEFF" + sbml.text()).getBytes(charset);
      assertThat(SbmlImport.read(xml, Limits.DEFAULT)).isEqualTo(Solved.request(sbml));
    }
  }
}
