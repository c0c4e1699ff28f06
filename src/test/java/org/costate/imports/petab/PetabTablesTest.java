package org.costate.imports.petab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.junit.jupiter.api.Test;

class PetabTablesTest {
  private static final Map<String, Double> ESTIMATES = Map.of("k", Math.log(2));

  @Test
  void theParameterTableReadsBackWithTheEstimatesAsGuesses() {
    SampleProblem problem = SampleProblem.decay();
    problem.files.put("parameters.tsv", PetabTables.parameters(problem.request(), ESTIMATES));
    double perfectFit = Math.log(2 * Math.PI * 0.25);
    assertThat(problem.evaluation().loss()).isCloseTo(perfectFit, within(1e-8));
  }

  @Test
  void theSimulationTableKeepsTheUsersRowsAndColumnsButRunsNoFormula() {
    Request request =
        SampleProblem.decay()
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula",
                "y|observableParameter1_y*A + observableParameter2_y|1")
            .table(
                "measurements",
                "observableId|simulationConditionId|measurement|time|observableParameters|datasetId",
                "y|c|9|0|1;-2|=1+1",
                "y|c|9|0.0|2;0|blot 2")
            .request();
    assertThat(
            PetabTables.simulations(request, ESTIMATES, Limits.DEFAULT, () -> {})
                .replace('\t', '|'))
        .isEqualTo(
            """
            observableId|simulationConditionId|simulation|time|observableParameters|datasetId
            y|c|2.0|0|1;-2|'=1+1
            y|c|8.0|0.0|2;0|blot 2
            """);
  }

  @Test
  void aRequestThatNoLongerMatchesItsTablesGivesNone() {
    Request request = SampleProblem.decay().request();
    Request renamed =
        request.withExperiments(List.of(request.experiments().get(0).withName("other")));
    assertThatThrownBy(() -> PetabTables.simulations(renamed, ESTIMATES, Limits.DEFAULT, () -> {}))
        .isInstanceOf(InvalidRequest.class)
        .hasMessageContaining("/petab/experiments");
  }
}
