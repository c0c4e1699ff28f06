package org.costate.imports.petab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.Map;
import java.util.function.Function;
import org.costate.fit.Problem;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;

class TranslatedOnceTest {
  /** Only the translator counts unknowns, so under these limits any translation throws. */
  private static final Limits NO_TRANSLATION = Limits.DEFAULT.with("unknowns", 0);

  private static final Function<Request, Problem> AS_JOB =
      request -> Translator.job(request, Limits.DEFAULT).problem();

  @Test
  void theCallersTranslationIsTheOnlyOne() {
    byte[] zip = SampleProblem.decay().zip();

    assertThatThrownBy(() -> PetabImport.read(zip, NO_TRANSLATION))
        .hasMessageContaining(Limits.property("unknowns"));
    assertThat(PetabImport.readAndUse(zip, NO_TRANSLATION, AS_JOB).unknowns()).hasSize(1);
  }

  @Test
  void theSimulationTableReusesTheJobsProblem() {
    Request request = SampleProblem.decay().request();
    Map<String, Double> estimates = Map.of("k", 0.7);

    assertThat(
            PetabTables.simulations(
                request, AS_JOB.apply(request), estimates, NO_TRANSLATION, () -> {}))
        .isEqualTo(PetabTables.simulations(request, estimates, Limits.DEFAULT, () -> {}));
  }

  @Test
  void circularRulesAreRefusedAsByAPlainImport() {
    refusedAlike(
        SampleProblem.decay()
            .model(
                SampleProblem.model()
                    .parameter("p", 1)
                    .parameter("q", 1)
                    .rule("p", "q")
                    .rule("q", "p")));
  }

  @Test
  void aNominalValueOutsideItsPriorIsRefusedThoughAJobWouldStartAtTheBound() {
    refusedAlike(
        SampleProblem.decay()
            .table(
                "parameters",
                "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate|objectivePriorType|objectivePriorParameters",
                "k|lin|0.01|100|-1|1|logNormal|0;1"));
  }

  @Test
  void aFailureOfTheUseIsPassedOn() {
    RuntimeException own = new InvalidRequest("/times", "the caller's own.");

    assertThatThrownBy(
            () ->
                PetabImport.readAndUse(
                    SampleProblem.decay().zip(),
                    Limits.DEFAULT,
                    request -> {
                      throw own;
                    }))
        .isSameAs(own);
  }

  private static void refusedAlike(SampleProblem problem) {
    InvalidRequest plain = catchThrowableOfType(InvalidRequest.class, problem::request);

    assertThat(plain).hasMessageStartingWith("Once translated");
    assertThatThrownBy(() -> PetabImport.readAndUse(problem.zip(), Limits.DEFAULT, AS_JOB))
        .hasMessage(plain.getMessage());
  }
}
