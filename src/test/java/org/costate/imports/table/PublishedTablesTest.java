package org.costate.imports.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.request.Limits;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits straight from the files, to the values of the cases fit-influenza and fit-theophylline. */
class PublishedTablesTest {
  private static Map<String, Double> fit(String json, String file) throws IOException {
    String table = Files.readString(Path.of("examples", "tables", file));
    Problem problem = Translator.job(Reads.expand(json, table).request(), Limits.DEFAULT).problem();
    FitResult result = Fit.run(problem, 1);
    assertThat(result.converged()).isTrue();
    assertThat(result.uncertainty().unidentifiable()).isEmpty();
    Map<String, Double> values = new HashMap<>();
    double[] estimates = problem.flatten(result.estimates());
    for (int i = 0; i < estimates.length; i++) {
      values.put(problem.unknowns().get(i).dottedName(), estimates[i]);
    }
    values.put("sumOfSquares", result.uncertainty().sumOfSquares());
    return values;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'t0': -1, 'measurements': {",
        "'t0': '1978-01-21', 'measurements': {",
        "'t0': 0, 'measurements': {'timeAxis': {'unit': 'days', 'origin': '1978-01-21'}, "
      })
  void influenzaFitsByItsDates(String start) throws IOException {
    Map<String, Double> found =
        fit(
            "{'model': {'equations': {'S': '-beta*S*I/N', 'I': 'beta*S*I/N - gamma*I'}}, 'seed': 1,"
                + " 'parameters': {'beta': {'guess': 1, 'min': 0}, 'gamma': {'guess': 0.2, 'min': 0},"
                + " 'N': 763}, 'initial': {'S': 'N - 1', 'I': 1}, "
                + (start + "'timeColumn': 'date', 'columns': {'I': 'in_bed'}}}"),
            "influenza.csv");
    assertThat(found.get("parameters.beta")).isCloseTo(1.6692258, withinPercentage(0.01));
    assertThat(found.get("parameters.gamma")).isCloseTo(0.4434502, withinPercentage(0.01));
    assertThat(found.get("sumOfSquares")).isCloseTo(4121.941483, withinPercentage(1e-4));
  }

  @Test
  void theophyllineFitsBySubjectWithItsDoseFromAColumn() throws IOException {
    Map<String, Double> found =
        fit(
            "{'model': {'equations': {'gut': '-exp(lKa)*gut',"
                + " 'conc': 'exp(lKa + lKe - lCl)*gut - exp(lKe)*conc'}}, 'seed': 1, 't0': 0,"
                + " 'parameters': {'lKe': {'guess': -2.5}, 'lKa': {'guess': 0.5}, 'lCl': {'guess': -3}},"
                + " 'initial': {'gut': 'dose', 'conc': 0},"
                + " 'measurements': {'groupBy': 'subject', 'perGroup': ['lKe', 'lKa', 'lCl']}}",
            "theophylline.csv");
    assertThat(found.get("experiments.4.parameters.lKe")).isCloseTo(-2.4365, withinPercentage(0.1));
    assertThat(found.get("experiments.4.parameters.lKa")).isCloseTo(0.1583, withinPercentage(0.1));
    assertThat(found.get("experiments.4.parameters.lCl")).isCloseTo(-3.2861, withinPercentage(0.1));
    assertThat(found.get("sumOfSquares")).isCloseTo(47.065825, withinPercentage(1e-4));
  }
}
