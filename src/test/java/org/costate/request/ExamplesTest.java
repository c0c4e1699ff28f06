package org.costate.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.imports.table.Tables;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest {
  /** Real data are held to SciPy's fit, and simulated data to the values that they came from. */
  @ParameterizedTest
  @CsvSource({
    "influenza, '', 0.01, parameters.beta=1.6692258 parameters.gamma=0.4434502",
    "tables/influenza, '', 0.01, parameters.beta=1.6692258 parameters.gamma=0.4434502",
    "lynx-hare, correlated-residuals, 0.01, parameters.a=0.4811991 parameters.d=0.02753295 initial.lynx=3.861867",
    "eyam-plague, '', 0.01, parameters.beta=4.62779 parameters.gamma=2.84717",
    "alpha-pinene, poor-fit correlated-residuals, 0.1, parameters.p1=5.925849e-5 parameters.p4=2.744672e-4",
    "theophylline, another-optimum outlier, 0.01, experiments.4.parameters.ka=1.17148 experiments.4.parameters.V=0.427589",
    "tables/theophylline, another-optimum outlier, 0.01, experiments.4.parameters.ka=1.17148 experiments.4.parameters.V=0.427589",
    "dosing, '', 10, parameters.ka=1.2 parameters.ke=0.1 parameters.V=30",
    "regimen, '', 15, parameters.ka=1.2 parameters.CL=6 parameters.V=30 parameters.F=0.7 parameters.tlag=0.6",
    "weekly-cases, '', 5, parameters.beta=0.4 parameters.gamma=0.25",
    "robertson, '', 5, parameters.k1=0.04 parameters.k2=3e7 parameters.k3=1e4"
  })
  void anExampleConvergesToItsKnownAnswerWithOnlyItsKnownFindings(
      String name, String codes, double percent, String expected) throws IOException {
    Request request =
        RequestJson.read(Files.readAllBytes(Path.of("examples", name + ".json")), Limits.DEFAULT);
    Path table = Path.of("examples", name + ".csv");
    Tables.Expanded expanded =
        Tables.expand(
            request, Files.exists(table) ? Files.readAllBytes(table) : null, Limits.DEFAULT);
    Problem problem = Translator.job(expanded.request(), Limits.DEFAULT).problem();

    FitResult result = Fit.run(problem, 1);

    assertThat(Arrays.asList(expanded.warnings(), problem.warnings()))
        .allSatisfy(warnings -> assertThat(warnings).isEmpty());
    assertThat(
            result.findings().stream()
                .map(FitResult.Finding::code)
                .distinct()
                .collect(Collectors.joining(" ")))
        .isEqualTo(codes);
    assertThat(result.warnings()).hasSameSizeAs(result.findings());
    assertThat(result.converged()).isTrue();
    double[] estimates = problem.flatten(result.estimates());
    for (String pair : expected.split(" ")) {
      String[] sides = pair.split("=");
      int index = problem.unknowns().stream().map(Unknown::dottedName).toList().indexOf(sides[0]);
      assertThat(estimates[index])
          .as(sides[0])
          .isCloseTo(Double.parseDouble(sides[1]), withinPercentage(percent));
    }
  }
}
