package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.imports.sbml.Sbml.math;
import static org.costate.imports.sbml.Solved.holds;
import static org.costate.imports.sbml.Solved.refuses;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What tools write beside the letter of the specification. */
class ExporterHabitsTest {
  private static Sbml defining(String mathMl) {
    return new Sbml().parameter("a", 8).parameter("y", 0).rule("y", mathMl);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <apply><apply><times/><ci>a</ci><cn>3</cn></apply></apply>            | 24
          <apply><apply><apply><minus/><ci>a</ci></apply></apply></apply>       | -8
          <apply><ci>a</ci></apply>                                             | 8
          <apply><cn>3</cn></apply>                                             | 3
          <apply><true/></apply>                                                | 1
          (@time)                                                               | 2
          <apply><piecewise><otherwise><ci>a</ci></otherwise></piecewise></apply> | 8
          <apply><semantics><plus/></semantics><ci>a</ci><cn>1</cn></apply>     | 9
          (log 2 a)                                                             | 3
          (root 3 a)                                                            | 2
          (log (logbase) 100)                                                   | 2
          <cn type='e-notation'>1.5e3</cn>                                      | 1500
          <cn type='e-notation'>1.5<sep/>+02.0</cn>                             | 150
          <cn type='rational'>3</cn>                                            | 3
          <apply><divide/><cn>1</cn><cn>Inf</cn></apply>                        | 0
          (times time a)                                                        | 16
          (cos pi)                                                              | -1
          ($max 1 ($pow a 2) 3)                                                 | 64
          ($log10 ($sqrt 10000))                                                | 2
          """)
  void aFormulaWithOneReadingIsRead(String mathMl, double expected) {
    holds(defining(mathMl), 2, "y", expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <apply><apply><minus/><ci>a</ci></apply><cn>3</cn></apply> | begins with a value, <apply>
          ($a 2)                                     | begins with a value, <ci>
          <apply><plus><ci>a</ci></plus><cn>1</cn></apply> | must be an empty element
          ($log a)                                   | is not defined
          ($sqrt a 3)                                | takes 1 argument
          (neq 1 2 1)                                | takes 2 arguments
          (root (degree 2) (degree 3) a)             | second <degree>
          (piecewise (otherwise 1) (otherwise 2))    | second <otherwise>
          <cn type='e-notation'>1<sep/>2.5</cn>      | not a decimal number
          <cn type='rational'>3/4</cn>               | not a decimal number
          <cn type='complex-polar'>1<sep/>2</cn>     | complex-polar
          (times t a)                                | unknown id
          """)
  void aFormulaWithTwoReadingsOrNoneIsRefused(String mathMl, String words) {
    refuses(defining(mathMl), words);
  }

  @Test
  void whatIsAssumedOfAnUndefinedNameIsSaidAndADefinitionComesFirst() {
    assertThat(Solved.request(defining("($max time 1)")).description())
        .contains("function max is not defined", "id time is not declared");
    Sbml own = defining("($max time pi)").parameter("time", 5).parameter("pi", 1);
    holds(own.function("max", "(lambda (bvar u) (bvar v) (plus u v))"), 2, "y", 6);
  }

  @Test
  void thePlaceholderForRateOfInLevelTwoIsRateOf() {
    Sbml model = defining("($rateOf a)").levelTwo().rate("a", "3");
    holds(model.function("rateOf", "(lambda (bvar u) #notanumber)"), 1, "y", 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"inf", "Inf", "+INF", "Infinity"})
  void infinityHasManySpellings(String value) {
    holds(
        defining("(min a top)").add("Parameters", "<parameter id='top' value='" + value + "'/>"),
        0,
        "y",
        8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pi", "if", "and", "or", "not", "exp", "data", "time", "lambda", "value"})
  void anIdMayBeAWordOfOurFormulas(String id) {
    holds(
        defining("(plus (times " + id + " a) (exp " + id + "))").parameter(id, 0).rate(id, "1"),
        2,
        "y/10",
        1.6 + Math.exp(2) / 10);
  }

  @Test
  void aLawMayListItsParametersAsTheOtherLevelDoes() {
    String old = "<listOfParameters><parameter id='a' value='3'/></listOfParameters>";
    String modern =
        "<listOfLocalParameters><localParameter id='a' value='3'/></listOfLocalParameters>";
    holds(defining("r").reaction("r", "", math("a") + old + "<listOfLocalParameters/>"), 0, "y", 3);
    holds(defining("r").levelTwo().reaction("r", "", math("a") + modern), 0, "y", 3);
    refuses(defining("r").reaction("r", "", math("a") + old + modern), "a second");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<delay/>",
        "<priority><math/></priority>",
        "<delay><math><cn>0</cn></math></delay>"
      })
  void anEmptyDelayOrPriorityIsNone(String part) {
    String trigger = "<trigger>" + math("(gt @time 1)") + "</trigger>";
    String assignment = "<eventAssignment variable='a'>" + math("@time") + "</eventAssignment>";
    String event = "<event>%s%s<listOfEventAssignments>%s</listOfEventAssignments></event>";
    holds(defining("a").add("Events", event.formatted(trigger, part, assignment)), 2, "y", 1);
  }

  @Test
  void whatWouldChangeAValueIsNeverPassedOver() {
    refuses(defining("a").add("Compartments", "<compartment id='C' volume='2'/>"), "\"volume\"");
    refuses(
        defining("a").add("Reactions", "<reaction id='r'><kineticLaw formula='a'/></reaction>"),
        "\"formula\"");
    refuses(defining("a").initially("a", "1").initially("a", "2"), "two initial assignments");
    refuses(defining("a").reaction("r", "", math("1")).rule("r", "2"), "the reaction \"r\"");
    holds(defining("a").initially("a", "2").initially("a", "2"), 0, "y", 2);
  }
}
