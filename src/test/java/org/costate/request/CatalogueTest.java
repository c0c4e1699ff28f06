package org.costate.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Simulation;
import org.costate.fit.Unknown;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogueTest {
  private static final Set<String> WITH_A_SCALE =
      Set.of("si", "sir", "seir", "one-compartment-oral", "two-compartment-bolus");

  static Stream<String> ids() {
    return Catalogue.entries().stream().map(CatalogueEntry::id);
  }

  @Test
  void thePapersModelsHaveThePapersValues() {
    assertThat(bare("si").problem().guesses()).containsExactly(9, 0.5, 10, 3);
    assertThat(bare("lotka-volterra").problem().guesses())
        .containsExactly(0.5, 0.5, 10, 10, 10, 10);
  }

  @Test
  void theRequestOverridesTheDefaults() {
    Problem problem =
        Requests.job(
            """
            {'model': {'id': 'sir', 'definitions': {'beta': 'R0*gamma'}}, 't0': 0,
             'parameters': {'R0': {'guess': 3}, 'gamma': 0.5, 'N': 900}, 'initial': {'I': {'guess': 2}},
             'measurements': {'times': [1], 'values': {'I': [3]}}}""");

    assertThat(problem.unknowns())
        .extracting(Unknown::dottedName)
        .containsExactly("initial.I", "parameters.R0");
    assertThat(problem.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("ids")
  void aFitFromTheDefaultsRecoversTheValuesBehindItsOwnSimulation(String id) {
    Translation defaults = bare(id);
    Problem truth =
        defaults
            .problem()
            .withUnknowns(
                defaults.problem().unknowns().stream()
                    .map(one -> one.withGuess(1.1 * one.guess() + 0.01))
                    .toList());
    Map<String, double[]> columns = new LinkedHashMap<>();
    Simulation.of(truth, defaults.times(), () -> {})
        .values()
        .forEach(
            (name, values) -> columns.put(name, values.stream().mapToDouble(x -> x).toArray()));
    Request request = named(id).withMeasurements(MeasurementsSpec.of(defaults.times(), columns));
    Problem problem = Translator.job(request, Limits.DEFAULT).problem();

    FitResult result = Fit.run(problem, 1);

    assertThat(problem.warnings()).hasSize(WITH_A_SCALE.contains(id) ? 1 : 0);
    assertThat(result.converged()).isTrue();
    double[] estimates = problem.flatten(result.estimates());
    for (int i = 0; i < estimates.length; i++) {
      assertThat(estimates[i]).isCloseTo(truth.guesses()[i], withinPercentage(0.01));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sir, N = 1000, N",
    "seir, N = 1000, N",
    "si, population of 10, N",
    "one-compartment-oral, dose = 4, dose",
    "two-compartment-bolus, dose = 100, dose"
  })
  void aDefaultThatSetsTheScaleIsNamedWithItsRemedy(String id, String value, String name) {
    assertThat(bare(id).warnings())
        .singleElement()
        .asString()
        .contains(value, "\"parameters\": {\"" + name + "\"");
  }

  private static final String LEVELS =
      "'measurements': {'times': [1, 2], 'values': {'conc': [3, 2]}}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "}, 'parameters': {'dose': 4}",
        "}, 'initial': {'gut': 100}",
        ", 'definitions': {'dose': '2*50'}}"
      })
  void aDefaultThatIsReplacedOrUnusedIsNotNamed(String more) {
    String json = "{'model': {'id': 'one-compartment-oral'" + more + ", " + LEVELS + "}";

    assertThat(Requests.job(json).warnings()).isEmpty();
  }

  @Test
  void theExperimentThatFallsBackIsNamed() {
    Problem problem =
        Requests.job(
            """
            {'model': {'id': 'one-compartment-oral'}, 'experiments': [
              {'name': 'a', 'parameters': {'dose': 5}, %1$s}, {'name': 'b', %1$s},
              {'name': 'c', 'initial': {'gut': 7}, %1$s}]}"""
                .formatted(LEVELS));

    assertThat(problem.warnings())
        .singleElement()
        .asString()
        .startsWith("No dose is given for experiment \"b\", so");
  }

  private static Request named(String id) {
    return Request.EMPTY.withModel(ModelSpec.EMPTY.withId(id));
  }

  private static Translation bare(String id) {
    return Translator.simulation(named(id), Limits.DEFAULT);
  }
}
