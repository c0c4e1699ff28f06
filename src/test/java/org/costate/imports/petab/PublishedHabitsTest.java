package org.costate.imports.petab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.imports.sbml.Sbml.replaces;

import org.costate.imports.sbml.Sbml;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the tables and YAML files of real problems hold beside the letter of the format. */
class PublishedHabitsTest {
  private static final String MEASURED = "observableId|simulationConditionId|time|measurement";

  private static void isTheDecay(SampleProblem problem) {
    assertThat(problem.simulated())
        .containsExactly(new double[] {4 * Math.exp(-0.5), 4 * Math.exp(-1)}, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NA", "N/A", "#N/A", "None", "<NA>", "nan"})
  void theWordsOfROrPandasForNoValueLeaveACellEmpty(String gap) {
    String gaps = ("|" + gap).repeat(3);
    isTheDecay(
        SampleProblem.decay()
            .table("conditions", "conditionId|a0|A|inflow", "c" + gaps)
            .table(
                "parameters",
                "parameterId|nominalValue|estimate|upperBound|objectivePriorType|objectivePriorParameters",
                "k|0.5|1" + gaps)
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula|noiseDistribution",
                "y|A|0.5|" + gap)
            .table(
                "measurements",
                MEASURED + "|preequilibrationConditionId|observableParameters|noiseParameters",
                "y|c|1|2" + gaps,
                "y|c|2|1" + gaps));
  }

  @Test
  void aDeclaredIdIsNotTakenForAGap() {
    isTheDecay(
        SampleProblem.decay()
            .model(SampleProblem.model().parameter("NA", 4))
            .replace("model.xml", "id='a0' value='4.0'", "id='a0' value='9'")
            .table("conditions", "conditionId|a0", "c|NA"));
  }

  @Test
  void aConditionMayHaveAnyLabel() {
    isTheDecay(
        SampleProblem.decay()
            .table("conditions", "conditionId", "0.5 nM-EGF")
            .table("measurements", MEASURED, "y|0.5 nM-EGF|1|2", "y|0.5 nM-EGF|2|1"));
  }

  @Test
  void aRowMayStandTwiceIfItSaysTheSame() {
    isTheDecay(SampleProblem.decay().table("conditions", "conditionId|a0", "c|4", "c|4"));
    assertThatThrownBy(
            SampleProblem.decay().table("conditions", "conditionId|a0", "c|4", "c|5")::request)
        .hasMessageContaining("line 3, conditionId");
  }

  @Test
  void sympysFunctionNamesAndALastSemicolonAreRead() {
    isTheDecay(
        SampleProblem.decay()
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula",
                "y|sinh(asinh(A))*power(ceil(observableParameter1_y), 3)|1")
            .table(
                "measurements", MEASURED + "|observableParameters", "y|c|1|2|0.5;", "y|c|2|1|0.5"));
  }

  @Test
  void theYamlFilesOfOtherToolsAreLeftAlone() {
    SampleProblem problem =
        SampleProblem.decay().replace("problem.yaml", "problems:", "extensions: []\nproblems:");
    problem.files.put("options.yaml", "solver: !!python/name:scipy.optimize.minimize");
    problem.files.put("select.yaml", "format_version: beta_1\nmodel_space_files: [space.tsv]");
    isTheDecay(problem);
  }

  @Test
  void aStrayColumnOrAMissingTableIsNamedAsTheCause() {
    assertThatThrownBy(
            SampleProblem.decay().table("conditions", "conditionId|remarks", "c|see above")
                ::request)
        .hasMessageContaining("unknown id \"remarks\"");
    SampleProblem problem =
        SampleProblem.decay()
            .replace("problem.yaml", "parameters.tsv", "")
            .replace("observables.tsv", "0.5", "sd");
    assertThatThrownBy(problem::request).hasMessageContaining("no parameter table");
  }

  @Test
  void theModelMayIncludeAnotherFileOfTheZip() {
    SampleProblem problem =
        SampleProblem.decay()
            .model(
                new Sbml()
                    .external("e", "c:source='parts/cell.xml'")
                    .submodel("cell", "e")
                    .parameter("k", 9, replaces("cell", "k")))
            .table("conditions", "conditionId|cell__a0", "c|8")
            .table("observables", "observableId|observableFormula|noiseFormula", "y|cell__A/2|0.5");
    problem.files.put("parts/cell.xml", SampleProblem.model().text());
    isTheDecay(problem);
  }
}
