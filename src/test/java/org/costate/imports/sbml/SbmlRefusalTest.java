package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.imports.sbml.Sbml.math;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SbmlRefusalTest {
  private static void refuses(String xml, String... words) {
    assertThatThrownBy(() -> SbmlImport.read(xml.getBytes(StandardCharsets.UTF_8), Limits.DEFAULT))
        .isInstanceOf(InvalidRequest.class)
        .hasMessageContainingAll(words);
  }

  private static Sbml withX() {
    return new Sbml().parameter("x", 1);
  }

  @Test
  void everyUnsupportedFeatureIsNamedInOneAnswer() {
    String event = "<event id='dose'><priority>%s</priority><delay>%s</delay></event>";
    refuses(
        withX()
            .add("Rules", "<algebraicRule>" + math("x") + "</algebraicRule>")
            .rate("x", "(@delay x 1)")
            .add("Reactions", "<reaction id='binding' fast='true'/>")
            .add("Events", event.formatted(math("1"), math("1")))
            .text(),
        "algebraic rule",
        "delay function",
        "fast reaction is not supported (reaction \"binding\")",
        "event priority",
        "event delay is not supported (event \"dose\")");
  }

  @Test
  void otherFilesAreRefusedForWhatTheyAre() {
    refuses("", "not well-formed");
    refuses("time,x\n1,2", "not well-formed");
    refuses("<html/>", "not SBML");
    refuses("<sbml level='1' version='2'><model/></sbml>", "Level 1");
    refuses("<sbml level='3' version='2'/>", "no model");
  }

  @Test
  void whatJsbmlWouldSkipIsAFaultWithItsLine() {
    refuses(withX().add("Parameters", "<parameter id='y' value='1,5'/>").text(), "Line 4", "1,5");
    refuses(withX().add("Parameters", "<paramter id='y'/>").text(), "Line 4", "paramter");
    refuses(withX().levelTwo().modelAttributes("conversionFactor='x'").text(), "Level 2 has no");
    refuses(withX().parameter("x", 2).text(), "\"x\" is used twice");
    refuses(withX().rate("x", "(diff x)").text(), "\"diff\"");
    refuses(withX().rate("x", "(divide x)").text(), "2 arguments");
    refuses(withX().rate("x", "<cn base='2'>101</cn>").text(), "not a decimal number");
  }

  @Test
  void aMissingValueOrIdIsNeverGuessed() {
    refuses(
        withX().add("Parameters", "<parameter id='k'/>").rate("x", "k").text(), "\"k\" no value");
    refuses(
        new Sbml().compartment("C", 1).species("S", "C", "").removal("r", "S", "1").text(),
        "\"S\" no value");
    refuses(withX().parameter("gamma", 1).rate("x", "gama").text(), "Did you mean \"gamma\"");
    refuses(withX().rate("x", "($f x)").text(), "\"f\" is not defined");
  }

  @Test
  void contradictoryRulesAreFaults() {
    refuses(withX().rule("x", "1").rate("x", "1").text(), "two rules");
    refuses(withX().parameter("y", 1).rule("x", "y").rule("y", "x").text(), "Once translated");
    refuses(withX().rule("x", "1").event("", "", "#true", "x", "2").text(), "a rule");
  }

  @Test
  void anExternalEntityIsNotRead(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("number.txt"), "42");
    String doctype = "<!DOCTYPE sbml [<!ENTITY n SYSTEM '" + file.toUri() + "'>]>";
    refuses(doctype + withX().rate("x", "<cn>&n;</cn>").text(), "DOCTYPE");
    refuses("<!DOCTYPE sbml SYSTEM '" + file.toUri() + "'>" + withX().text(), "DOCTYPE");
  }

  @Test
  void nestingIsCappedInAnnotationsAndInFormulas() {
    String deep = "<annotation>" + "<a>".repeat(50_000) + "</a>".repeat(50_000) + "</annotation>";
    refuses(withX().add("Parameters", deep).text(), "nesting limit");
    refuses(withX().rate("x", "(sin ".repeat(450) + "x" + ")".repeat(450)).text(), "nesting limit");
  }

  @Test
  void functionsThatRecurseOrDoubleAtEachLevelAreStopped() {
    refuses(
        withX().function("f", "(lambda (bvar a) ($f a))").rate("x", "($f x)").text(),
        "call itself");
    Sbml calls = withX().function("f0", "(lambda (bvar a) a)").rate("x", "($f60 x)");
    for (int i = 1; i <= 60; i++) {
      calls.function(
          "f" + i, "(lambda (bvar a) (power ($f%d a) ($f%d a)))".formatted(i - 1, i - 1));
    }
    refuses(calls.text(), "terms");
    for (String operator : new String[] {"power", "plus"}) {
      Sbml arguments = withX().function("f", "(lambda (bvar a) (" + operator + " a a))");
      refuses(arguments.rate("x", "($f ".repeat(60) + "x" + ")".repeat(60)).text(), "terms");
    }
  }
}
