package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.sbml.CompMeaningTest.decay;
import static org.costate.imports.sbml.Sbml.deletes;
import static org.costate.imports.sbml.Sbml.replacedBy;
import static org.costate.imports.sbml.Sbml.replaces;
import static org.costate.imports.sbml.Solved.refuses;

import org.junit.jupiter.api.Test;

class CompRefusalTest {
  private static Sbml withDecay(String attributes, String deletions) {
    return new Sbml().define("decay", decay()).submodel("a", "decay", attributes, deletions);
  }

  private static Sbml withDecay() {
    return withDecay("", "");
  }

  /** Each of the levels holds some copies of the next. */
  private static Sbml tower(int levels, int copies, Sbml leaf) {
    Sbml top = new Sbml().define("m0", leaf).submodel("s", "m" + (levels - 1));
    for (int i = 1; i < levels; i++) {
      Sbml level = new Sbml();
      for (int j = 0; j < copies; j++) {
        level.submodel("s" + j, "m" + (i - 1));
      }
      top.define("m" + i, level);
    }
    return top;
  }

  @Test
  void aReferenceToNothingIsNamed() {
    refuses(new Sbml().define("decay", decay()).submodel("a", "decai"), "Did you mean \"decay\"");
    refuses(withDecay().parameter("p", 1, replaces("b", "k")), "unknown submodel \"b\"");
    refuses(
        withDecay().parameter("p", 1, replaces("a", "q")), "submodel \"a\"", "unknown id \"q\"");
    refuses(withDecay().parameter("p", 1, replaces("a", ":k")), "unknown port \"k\"");
    refuses(withDecay().parameter("p", 1, replaces("a", "k/x")), "not a submodel");
    refuses(withDecay().parameter("p", 1, replaces("a", "k", "c:portRef='k'")), "exactly one");
    refuses(withDecay("c:timeConversionFactor='T'", ""), "unknown id \"T\"");
    refuses(new Sbml().parameter("p", 1, replacedBy("a", "k")), "unknown submodel \"a\"");
  }

  @Test
  void aSubmodelCannotReadTheIdsAroundIt() {
    Sbml inner = new Sbml().parameter("x", 1).rate("x", "outer");
    refuses(
        new Sbml().parameter("outer", 1).define("d", inner).submodel("a", "d"),
        "unknown id \"outer\"");
  }

  @Test
  void contradictoryInstructionsAreFaults() {
    refuses(withDecay("", deletes("k")), "parameter \"k\" of the submodel \"a\" is deleted");
    refuses(
        withDecay("", deletes("k")).parameter("p", 1, replaces("a", "k")), "replaced and deleted");
    refuses(
        withDecay().parameter("p", 1, replaces("a", "k")).parameter("q", 1, replaces("a", "k")),
        "replaced twice");
    refuses(withDecay().parameter("p", 1, replaces("a", "k") + replacedBy("a", "k")), "circular");
    refuses(
        withDecay().add("Events", "<event>" + replaces("a", "k") + "</event>"), "cannot replace");
    refuses(withDecay().parameter("y", 1, replaces("a", "x")).rate("y", "1"), "two rules");
    refuses(
        withDecay()
            .parameter("f", 1, replacedBy("a", "k"))
            .parameter("p", 1, replaces("a", "k", "c:conversionFactor='f'")),
        "conversion factors",
        "circular");
  }

  @Test
  void whatCompDoesNotHaveIsNamed() {
    refuses(withDecay("c:substanceConversionFactor='f'", ""), "\"substanceConversionFactor\"");
    refuses(withDecay("", "<c:deletion c:idRef='k'/>"), "\"deletion\" cannot stand in <submodel>");
    refuses(withDecay().inModel("<c:listOfLinks/>"), "\"listOfLinks\"");
  }

  @Test
  void aDeletionCannotBeUndone() {
    String deletion =
        "<c:listOfDeletions><c:deletion c:id='gone' c:idRef='k'/></c:listOfDeletions>";
    Sbml middle = new Sbml().submodel("b", "decay", "", deletion);
    refuses(
        new Sbml()
            .define("decay", decay())
            .define("middle", middle)
            .submodel("a", "middle", "", deletes("gone")),
        "the deletion \"gone\"",
        "not supported");
  }

  @Test
  void rateOfNeedsAConstantFactor() {
    Sbml inner = decay().parameter("slope", 0).rule("slope", "(@rateOf x)");
    Sbml model =
        new Sbml()
            .define("d", inner)
            .submodel("a", "d")
            .parameter("y", 16, replaces("a", "x", "c:conversionFactor='f'"));
    refuses(model.parameter("f", 2).rate("f", "1"), "rateOf", "\"f\"");
  }

  @Test
  void aModelThatContainsItselfIsRefused() {
    refuses(new Sbml().submodel("a", "m"), "\"m\" contains itself");
    refuses(
        new Sbml()
            .submodel("a", "p")
            .define("p", new Sbml().submodel("b", "q"))
            .define("q", new Sbml().submodel("c", "p")),
        "\"p\" contains itself");
  }

  @Test
  void depthAndSizeAreCapped() {
    assertThat(Solved.request(tower(CompLimits.MAX_DEPTH, 1, decay())).initial()).hasSize(1);
    refuses(tower(CompLimits.MAX_DEPTH + 1, 1, decay()), "nesting limit of 32");
    refuses(tower(8, 10, decay()), "25000 elements outside MathML");
    refuses(
        tower(4, 10, decay().rule("k", "(plus" + " 1".repeat(1000) + ")")),
        "200000 elements of MathML");
    refuses(tower(8, 10, new Sbml().parameter("p".repeat(100_000), 1)), "5000000 characters");
  }
}
