package org.costate.imports.petab;

import static java.lang.Math.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.costate.imports.sbml.Sbml;
import org.costate.request.Value;
import org.junit.jupiter.api.Test;

class ConditionsTest {
  private static final String ROWS_1 =
      "observableId|preequilibrationConditionId|simulationConditionId|time|measurement";
  private static final String ROWS_2 = "observableId|experimentId|time|measurement";
  private static final String CHANGES = "conditionId|targetId|targetValue";
  private static final String PERIODS = "experimentId|time|conditionId";
  private static final String OBSERVABLES = "observableId|observableFormula|noiseFormula";

  private static void check(SampleProblem problem, double... expected) {
    assertThat(problem.simulated()).containsExactly(expected, within(1e-4));
  }

  @Test
  void aConditionActsBeforeInitialAssignmentsAndNanLeavesTheModelsValue() {
    check(
        SampleProblem.decay()
            .table("conditions", "conditionId|a0|A", "viaRule|6|NaN", "direct|6|k", "none||")
            .table("measurements", ROWS_1, "y||viaRule|2|0", "y||direct|2|0", "y||none|2|0"),
        6 * exp(-1),
        0.5 * exp(-1),
        4 * exp(-1));
  }

  @Test
  void preEquilibrationCarriesSpeciesOverButNotParameters() {
    check(
        SampleProblem.decay()
            .table("conditions", "conditionId|inflow|A", "fed|3|", "starved||", "reset|1|10")
            .table(
                "measurements",
                ROWS_1,
                "y|fed|starved|2|0",
                "y|fed|reset|2|0",
                "y|fed|reset|inf|0"),
        6 * exp(-1),
        2 + 8 * exp(-1),
        2);
  }

  @Test
  void aBoundarySpeciesKeepsItsValueFromThePreEquilibration() {
    check(
        SampleProblem.decay()
            .model(
                SampleProblem.model()
                    .species("B", "C", "initialConcentration='1' boundaryCondition='true'"))
            .table("observables", OBSERVABLES, "y|B|1")
            .table("conditions", "conditionId|B", "before|7", "kept|NaN", "set|9")
            .table("measurements", ROWS_1, "y|before|kept|1|0", "y|before|set|1|0", "y||kept|1|0"),
        7,
        9,
        1);
  }

  @Test
  void aConditionCanBringInAParameterForTheObservables() {
    check(
        SampleProblem.decay()
            .table("observables", OBSERVABLES, "y|A + offset|1")
            .table("conditions", "conditionId|offset", "low|1", "high|k")
            .table("measurements", ROWS_1, "y||low|0|0", "y||high|0|0"),
        5,
        4.5);
  }

  @Test
  void aLaterPeriodSeesTheStateBeforeItAndAMeasurementTheStateAfter() {
    check(
        SampleProblem.versionTwo()
            .table("conditions", CHANGES, "dose|A|A + 1", "feed|inflow|A")
            .table("experiments", PERIODS, "e|5|dose", "e|5|feed", "e|3|")
            .table("measurements", ROWS_2, "y|e|3|0", "y|e|5|0", "y|e|inf|0"),
        4,
        4 * exp(-1) + 1,
        8 * exp(-1));
  }

  @Test
  void aPeriodThatResizesACompartmentKeepsItsConcentrations() {
    check(
        SampleProblem.versionTwo()
            .table("observables", OBSERVABLES, "y|A|1", "amount|A*C|1")
            .table("conditions", CHANGES, "grow|C|10")
            .table("experiments", PERIODS, "e|0|", "e|1|grow")
            .table("measurements", ROWS_2, "y|e|2|0", "amount|e|2|0"),
        4 * exp(-1),
        40 * exp(-1));
  }

  @Test
  void initialAssignmentsActOnceAndChangesLastPastTheSteadyState() {
    check(
        SampleProblem.versionTwo()
            .model(SampleProblem.model().parameter("copy", 0).initially("copy", "a0"))
            .table("observables", OBSERVABLES, "y|A|1", "z|copy + 100*a0|1")
            .table("conditions", CHANGES, "fed|inflow|3", "fed|a0|7", "then|a0|9", "then|A|2*A")
            .table("experiments", PERIODS, "e|-inf|fed", "e|10|then")
            .table("measurements", ROWS_2, "y|e|12|0", "z|e|12|0"),
        6 + 6 * exp(-1),
        907);
  }

  @Test
  void anInitialAssignmentSeesTheTimeAtWhichTheExperimentStarts() {
    check(
        SampleProblem.versionTwo()
            .model(SampleProblem.model().initially("a0", "(plus 1 @time)"))
            .table("experiments", PERIODS, "late|5|")
            .table("measurements", ROWS_2, "y|late|5|0", "y||0|0"),
        6,
        1);
  }

  @Test
  void theMappingTableReachesALocalParameter() {
    String law =
        Sbml.math("rate")
            + "<listOfLocalParameters><localParameter id='rate' value='9'/></listOfLocalParameters>";
    check(
        SampleProblem.versionTwo()
            .model(new Sbml().reaction("r", "", law))
            .table("mapping", "petabEntityId|modelEntityId", "k|r.rate")
            .table("observables", OBSERVABLES, "y|r + k|1"),
        1);
  }

  @Test
  void theParameterTableGivesTheFirstValueOfWhatAnEventChanges() {
    SampleProblem problem =
        SampleProblem.decay().model(SampleProblem.model().event("", "", "(geq @time 1)", "k", "0"));
    assertThat(problem.request().parameters().get("k_initial")).isInstanceOf(Value.Unknown.class);
    assertThat(PetabTables.parameters(problem.request(), Map.of("k_initial", 0.25)))
        .contains("k\tlog10\t0.01\t100\t0.25\t1");
  }
}
