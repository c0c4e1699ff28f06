package org.costate.imports.petab;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Objects;
import org.costate.fit.Prior;
import org.costate.fit.Unknown;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Translator;
import org.costate.request.Value;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.CauchyDistribution;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.ExponentialDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.LaplaceDistribution;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.WeibullDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LikelihoodTest {
  private static final String ROWS =
      "observableId|simulationConditionId|time|measurement|observableParameters|noiseParameters";
  private static final String BOUNDED = "parameterId|lowerBound|upperBound|nominalValue|estimate|";

  private static double normal(double residual, double sd) {
    return -new NormalDistribution(0, sd).logDensity(residual);
  }

  private static void check(SampleProblem problem, double expected) {
    assertThat(problem.evaluation().negLogLikelihood()).isCloseTo(expected, within(1e-5));
  }

  private static Unknown unknown(SampleProblem problem) {
    return Translator.gradient(problem.request(), Limits.DEFAULT).problem().unknowns().get(0);
  }

  private static Prior prior(SampleProblem problem) {
    return Objects.requireNonNull(unknown(problem).prior());
  }

  private static SampleProblem withPrior(String row) {
    return SampleProblem.versionTwo()
        .table("parameters", BOUNDED + "priorDistribution|priorParameters", row);
  }

  @Test
  void theLossIsThePlainSumAndItsGradientIsOnTheLinearScale() {
    var evaluation = SampleProblem.decay().evaluation();
    double first = 4 * exp(-0.5);
    double second = 4 * exp(-1);
    assertThat(evaluation.loss())
        .isCloseTo(normal(first - 2, 0.5) + normal(second - 1, 0.5), within(1e-5));
    assertThat(evaluation.gradient())
        .extractingByKey("parameters")
        .extracting("k")
        .satisfies(
            slope ->
                assertThat((Double) slope)
                    .isCloseTo(
                        -4 * ((first - 2) * first + (second - 1) * 2 * second), within(1e-4)));
  }

  @ParameterizedTest
  @CsvSource({
    "lin,normal",
    "log,normal",
    "log10,normal",
    "lin,laplace",
    "log,laplace",
    "log10,laplace"
  })
  void eachNoiseModelIsADensityOfTheUntransformedMeasurement(String scale, String noise) {
    double perUnit = scale.equals("log10") ? log(10) : 1;
    double residual = scale.equals("lin") ? 4 - 3 : log(4.0 / 3) / perUnit;
    double jacobian = scale.equals("lin") ? 0 : log(3 * perUnit);
    double one =
        jacobian + (noise.equals("normal") ? normal(residual, 0.3) : residual / 0.3 + log(0.6));
    check(
        SampleProblem.decay()
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula|observableTransformation|noiseDistribution",
                "y|A|0.3|" + scale + "|" + noise,
                "z|A|noiseParameter1_z|" + scale + "|" + noise)
            .table("measurements", ROWS, "y|c|0|3||", "z|c|0|3||0.3"),
        2 * one);
  }

  @Test
  void eachRowFillsThePlaceholdersAndEqualRowsShareAnObservable() {
    SampleProblem problem =
        SampleProblem.decay()
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula",
                "y|observableParameter1_y*A + observableParameter2_y|noiseParameter1_y")
            .table(
                "measurements",
                ROWS,
                "y|c|0|1|2;-1|0.5",
                "y|c|0|2|2.0;-1|3",
                "y|c|0|3|k;0|k",
                "y|c|0|NaN|k;0|k");
    check(problem, normal(6, 0.5) + normal(5, 3) + normal(1, 0.5));
    assertThat(Objects.requireNonNull(problem.request().model()).observables())
        .containsOnlyKeys("y", "y_2");
  }

  @Test
  void noiseAndObservablesCanReadObservables() {
    check(
        SampleProblem.versionTwo()
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula|observablePlaceholders|noisePlaceholders",
                "y|scale*half|share*y|scale|share",
                "half|A/2|1||")
            .table(
                "measurements",
                "observableId|time|measurement|observableParameters|noiseParameters",
                "y|0|5|3|0.5",
                "y|0|5|4|0.25"),
        normal(1, 3) + normal(3, 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -2^2 + 2**3^0                       ; -2
          log(8, 2) + log(exp(1)) + log10(10) ; 5
          !0 + 1                              ; 2
          true OR true && false               ; 0
          3 > 2 > 1                           ; 0
          piecewise(1, time > 5, 2, k < inf, 3) ; 2
          pow(2, 3)/4/2 + sign(-3)*max(1, 2)  ; -1
          """)
  void formulasFollowPetabsGrammar(String formula, double expected) {
    SampleProblem problem =
        SampleProblem.versionTwo()
            .table(
                "observables",
                "observableId|observableFormula|noiseFormula",
                "y|" + formula + "|1");
    assertThat(problem.simulated()[0]).isCloseTo(expected, within(1e-12));
  }

  @Test
  void estimatedParametersBecomeUnknownsWithTheirScaleAndBounds() {
    Request request =
        SampleProblem.decay()
            .replace("parameters.tsv", "\t1\n", "\t1\na0\tlog\t\t\t3\t0\n")
            .request();
    assertThat(request.parameters())
        .containsEntry("k", new Value.Unknown(0.5, 0.01, 100.0, "log10", null))
        .containsEntry("a0", Value.of(3));
  }

  @Test
  void anUnboundedPriorIsTheNamedDensity() {
    checkDensity("normal|1;2", new NormalDistribution(1, 2));
    checkDensity("laplace|-1;2", new LaplaceDistribution(-1, 2));
    checkDensity("cauchy|1;2", new CauchyDistribution(1, 2));
    checkDensity("log-normal|1;2", new LogNormalDistribution(1, 2));
    checkDensity("gamma|3;2", new GammaDistribution(3, 2));
    checkDensity("chisquare|5", new ChiSquaredDistribution(5));
    checkDensity("exponential|2", new ExponentialDistribution(2));
    checkDensity("rayleigh|2", new WeibullDistribution(2, 2 * Math.sqrt(2)));
  }

  private static void checkDensity(String cells, RealDistribution expected) {
    assertThat(prior(withPrior("k|-inf|inf|0.5|true|" + cells)).value(1.7))
        .as(cells)
        .isCloseTo(-expected.logDensity(1.7), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "normal|1;2",
    "laplace|0;2",
    "cauchy|1;2",
    "log-normal|1;2",
    "log-laplace|2;2",
    "gamma|3;2",
    "chisquare|5",
    "exponential|2",
    "rayleigh|2",
    "uniform|0;2",
    "log-uniform|0.4;9"
  })
  void aPriorTruncatedByTheBoundsIntegratesToOne(String cells) {
    SampleProblem problem = withPrior("k|0.25|3|0.5|true|" + cells);
    Unknown k = unknown(problem);
    Prior prior = prior(problem);
    double mass =
        new IterativeLegendreGaussIntegrator(8, 1e-10, 1e-10)
            .integrate(10_000, x -> exp(-prior.value(x)), k.min(), k.max());
    assertThat(mass).isCloseTo(1, within(1e-8));
  }

  @Test
  void aPriorOnTheParameterScaleIsADensityOfTheScaledValue() {
    SampleProblem problem =
        SampleProblem.decay()
            .table(
                "parameters",
                BOUNDED + "parameterScale|objectivePriorType|objectivePriorParameters",
                "k|0.01|100|0.5|1|log10|parameterScaleNormal|1;2");
    var evaluation = problem.evaluation();
    assertThat(evaluation.loss() - Objects.requireNonNull(evaluation.negLogLikelihood()))
        .isCloseTo(normal(Math.log10(0.5) - 1, 2), within(1e-9));
  }
}
