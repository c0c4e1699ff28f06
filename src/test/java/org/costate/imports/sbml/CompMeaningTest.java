package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.sbml.Sbml.deletes;
import static org.costate.imports.sbml.Sbml.math;
import static org.costate.imports.sbml.Sbml.replacedBy;
import static org.costate.imports.sbml.Sbml.replaces;
import static org.costate.imports.sbml.Solved.holds;
import static org.costate.imports.sbml.Solved.refuses;

import java.util.List;
import org.junit.jupiter.api.Test;

class CompMeaningTest {
  private static final String FACTOR = "c:conversionFactor='f'";
  private static final String SCALES = "c:timeConversionFactor='T' c:extentConversionFactor='X'";

  /** x = 8·exp(−k·t) with k = 0.5. */
  static Sbml decay() {
    return new Sbml().parameter("x", 8).parameter("k", 0.5).rate("x", "(minus (times k x))");
  }

  /** The reaction r removes S at the rate k·S, where the local k = 2 hides the global k = 3. */
  private static Sbml removal() {
    return new Sbml()
        .compartment("C", 1)
        .species("S", "C", "initialAmount='1'")
        .parameter("k", 3)
        .parameter("gain", 1)
        .parameter("flux", 0)
        .rule("flux", "r")
        .reaction(
            "r",
            "<listOfReactants><speciesReference species='S'/></listOfReactants>",
            math("(times gain k S)")
                + "<listOfLocalParameters><localParameter metaid='own' id='k' value='2'/></listOfLocalParameters>");
  }

  private static Sbml around(Sbml inner) {
    return new Sbml().define("inner", inner).submodel("a", "inner");
  }

  /** The main model holds a, which holds b, a {@link #decay}. */
  private static Sbml twoLevels(Sbml middle) {
    return around(middle.submodel("b", "leaf")).define("leaf", decay());
  }

  @Test
  void eachSubmodelHasItsOwnCopyUnderPrefixedIds() {
    Sbml model = around(decay()).submodel("b", "inner").parameter("k", 2, replaces("b", "k"));
    holds(model, 1, "a__x", 8 * Math.exp(-0.5));
    holds(model, 1, "b__x", 8 * Math.exp(-2));
    assertThat(Solved.request(model).parameters()).containsOnlyKeys("k", "a__k");
  }

  @Test
  void aFlattenedIdNeverTakesOneOfTheMainModel() {
    Sbml model = around(decay()).parameter("a__k", 7);
    holds(model, 1, "a__x", 8 * Math.exp(-0.5));
    holds(model, 1, "a__k", 7);
  }

  @Test
  void referencesReachThroughPortsAndNestedSubmodels() {
    for (String path : List.of("b/k", ":rate", ":child/k")) {
      Sbml middle =
          new Sbml()
              .port("rate", "c:idRef='b'", "<c:sBaseRef c:idRef='k'/>")
              .port("child", "c:idRef='b'", "");
      holds(
          twoLevels(middle).parameter("q", 2, replaces("a", path)), 1, "a__b__x", 8 * Math.exp(-2));
    }
  }

  @Test
  void replacedByKeepsTheOuterIdAndTheInnerValue() {
    Sbml middle = new Sbml().parameter("y", 1, replacedBy("b", "x"));
    holds(twoLevels(middle).parameter("z", 2, replacedBy("a", "y")), 1, "z", 8 * Math.exp(-0.5));
  }

  @Test
  void anElementThatGaveWayIsReplacedThroughItsOwnId() {
    Sbml middle = new Sbml().parameter("q", 1, replacedBy("b", "k"));
    holds(twoLevels(middle).parameter("k", 2, replaces("a", "q")), 1, "a__b__x", 8 * Math.exp(-2));
  }

  @Test
  void oneSubmodelFeedsAnotherThroughTheMainModel() {
    Sbml model =
        around(decay())
            .define("source", new Sbml().parameter("out", 3))
            .submodel("b", "source")
            .parameter("link", 0, replaces("a", "k") + replacedBy("b", "out"))
            .parameter("other", 0, replacedBy("b", "out"));
    holds(model, 1, "a__x", 8 * Math.exp(-3));
    holds(model, 1, "link + other", 6);
  }

  @Test
  void aConversionFactorScalesWhatReadsAndWhatSetsTheId() {
    Sbml inner =
        new Sbml()
            .parameter("x", 0)
            .parameter("seen", 0)
            .initially("x", "5")
            .rate("x", "(minus 3 x)")
            .rule("seen", "x")
            .event("", "", "(gt @time 1)", "x", "(plus x 4)");
    Sbml model = around(inner).parameter("f", 10).parameter("y", 0, replaces("a", "x", FACTOR));
    double x = 3 + (2 * Math.exp(-1) + 4) * Math.exp(-1);
    holds(model, 2, "a__seen", x);
    holds(model, 2, "y/10", x);
  }

  @Test
  void factorsMultiplyAcrossLevelsAndStayWithTheirOwnElement() {
    Sbml middle = new Sbml().parameter("f", 2).parameter("q", 0, replaces("b", "k", FACTOR));
    Sbml model = twoLevels(middle).parameter("f", 5).parameter("k", 30, replaces("a", "q", FACTOR));
    holds(model, 1, "a__b__x", 8 * Math.exp(-3));
    Sbml sum =
        new Sbml().parameter("u", 0).parameter("v", 0).parameter("s", 0).rule("s", "(plus u v)");
    String both = replaces("a", "u", FACTOR) + replaces("a", "v");
    holds(around(sum).parameter("f", 4).parameter("w", 8, both), 0, "a__s", 10);
  }

  @Test
  void aTimeFactorSlowsRatesClocksAndEventsAtEveryLevel() {
    Sbml leaf =
        decay()
            .parameter("clock", 0)
            .parameter("slope", 0)
            .parameter("fired", 0)
            .rule("clock", "@time")
            .rule("slope", "(@rateOf x)")
            .event("", "", "(gt @time 1)", "fired", "@time");
    String slower = "c:timeConversionFactor='T'";
    Sbml model =
        new Sbml()
            .parameter("T", 3)
            .submodel("a", "middle", slower, "")
            .define("middle", new Sbml().parameter("T", 2).submodel("b", "leaf", slower, ""))
            .define("leaf", leaf);
    holds(model, 12, "a__b__x", 8 * Math.exp(-1));
    holds(model, 12, "a__b__clock", 2);
    holds(model, 12, "a__b__slope", -4 * Math.exp(-1));
    holds(model, 12, "a__b__fired", 1);
  }

  private static Sbml scaled(Sbml inner) {
    return new Sbml()
        .parameter("T", 4)
        .parameter("X", 2)
        .define("inner", inner)
        .submodel("a", "inner", SCALES, "");
  }

  @Test
  void aKineticLawIsScaledButNotForItsOwnModel() {
    holds(scaled(removal()), 1, "a__S", Math.exp(-1));
    holds(scaled(removal()), 1, "a__r", Math.exp(-1));
    holds(scaled(removal()), 1, "a__flux", 2 * Math.exp(-1));
  }

  @Test
  void aReactionThatReplacesAnotherIsReadAsItIs() {
    String outer =
        "<reaction id='j'><kineticLaw>"
            + math("7")
            + "</kineticLaw>"
            + replaces("a", "r")
            + "</reaction>";
    Sbml model = scaled(removal()).add("Reactions", outer);
    holds(model, 1, "a__flux", 7);
    holds(model, 1, "a__S", 1);
    Sbml middle = new Sbml().submodel("a", "leaf").add("Reactions", outer);
    holds(scaled(middle).define("leaf", removal()), 1, "a__a__flux", 7);
  }

  @Test
  void aLocalParameterCanBeReplacedOrDeleted() {
    holds(around(removal()).parameter("q", 5, replaces("a", "#own")), 1, "a__S", Math.exp(-5));
    Sbml deleted =
        new Sbml().define("inner", removal()).submodel("a", "inner", "", deletes("#own"));
    holds(deleted, 1, "a__S", Math.exp(-3));
  }

  @Test
  void aLocalParameterOrAnArgumentDoesNotCaptureAnOuterId() {
    holds(around(removal()).parameter("k", 0.25, replaces("a", "gain")), 1, "a__S", Math.exp(-0.5));
    Sbml inner =
        new Sbml()
            .function("g", "(lambda (bvar T) (times T @time))")
            .parameter("y", 0)
            .rule("y", "($g 3)");
    holds(scaled(inner), 8, "a__y", 6);
  }

  @Test
  void aFunctionCanBeReplaced() {
    Sbml inner =
        new Sbml().function("g", "(lambda (bvar u) u)").parameter("y", 0).rule("y", "($g 3)");
    String square = math("(lambda (bvar u) (times u u))") + replaces("a", "g");
    Sbml model =
        around(inner)
            .add(
                "FunctionDefinitions",
                "<functionDefinition id='h'>" + square + "</functionDefinition>");
    holds(model, 0, "a__y", 9);
  }

  @Test
  void aSpeciesIsSharedBetweenTheReactionsOfTwoSubmodels() {
    String shared = replaces("a", "S") + replaces("b", "S");
    Sbml model =
        around(removal())
            .submodel("b", "inner")
            .compartment("cell", 2)
            .add(
                "Species",
                "<species id='P' compartment='cell' initialConcentration='3'>"
                    + shared
                    + "</species>");
    holds(model, 1, "P", 3 * Math.exp(-2));
  }

  @Test
  void whatIsDeletedOrNeverInstantiatedNeedNotBeSupported() {
    Sbml leaf =
        decay().add("Rules", "<algebraicRule metaid='balance'>" + math("x") + "</algebraicRule>");
    Sbml middle = new Sbml().submodel("b", "leaf").submodel("c", "leaf");
    Sbml model =
        new Sbml()
            .define("leaf", leaf)
            .define("middle", middle)
            .external("unused", "c:source='elsewhere.xml'")
            .submodel("a", "middle", "", deletes("b/#balance", "c"));
    assertThat(Solved.request(model).initial()).containsOnlyKeys("a__b__x");
    refuses(around(leaf), "algebraic rule");
  }

  @Test
  void aModelWideFactorAppliesWhereAllModelsAgreeOnIt() {
    Sbml inner = removal().parameter("m", 1).modelAttributes("conversionFactor='m'");
    refuses(around(inner), "conversionFactor", "species \"S\" of the submodel \"a\"");
    Sbml agreed =
        around(inner).modelAttributes("conversionFactor='n'").parameter("n", 2, replaces("a", "m"));
    holds(agreed, 1, "a__S", Math.exp(-4));
  }
}
