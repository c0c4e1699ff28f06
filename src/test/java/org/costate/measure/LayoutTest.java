package org.costate.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.costate.formula.Formula;
import org.costate.measure.MeasureSpec.Continuous;
import org.costate.measure.MeasureSpec.Mixture;
import org.costate.measure.MeasureSpec.Part;
import org.costate.measure.MeasureSpec.Randomized;
import org.costate.measure.MeasureSpec.Uncertain;
import org.costate.model.Interpolation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  private static final double STEADY = Double.POSITIVE_INFINITY;
  private static final MeasureSpec FLAT = new Continuous(null, null, null, Interpolation.LINEAR);

  @Test
  void pointsAreSortedAndRowsOfNoWeightHaveNoAtom() {
    Rows rows = new Rows(new double[] {STEADY, 2, 1, 1, 3}, new double[] {1, 2, 3, 4, 0}, false);
    Sampling points = new Layout(MeasureSpec.POINTS, rows).sampling();
    assertThat(points.measure().atoms().rows()).containsExactly(2, 3, 1, 0);
    assertThat(new double[] {points.mass(), points.start(), points.end()})
        .containsExactly(10, 1, 2);
  }

  @Test
  void aSteadyStateIsAnAtomUnderEveryMeasure() {
    for (MeasureSpec spec : List.of(FLAT, new Uncertain(0.1, true), new Randomized(FLAT, 0.1))) {
      Atoms atoms = lay(spec, 0, STEADY, 1).draw(new SplittableRandom(1)).atoms();
      assertThat(atoms.times()).containsExactly(STEADY);
      assertThat(atoms.weights()).containsExactly(1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e300, 1e9, 3, 0.2, 1e-3, 1e-6, 1e-9, 1e-15, 1e-300})
  void eachCellHoldsItsRowsWeightAtAnySpread(double timeSd) {
    Rows rows = new Rows(new double[] {4, 0, 1, 1}, new double[] {1, 2, 3, 4}, false);
    Measure measure = new Layout(new Uncertain(timeSd, false), rows).sampling().measure();
    assertThat(integral(measure, t -> 1)).isCloseTo(10, within(1e-8));
  }

  @Test
  void cellsMeetHalfwayAndTheOuterTwoAreSymmetric() {
    Rows rows = new Rows(new double[] {4, 0, 1, 1, 2}, new double[] {1, 1, 1, 1, 0}, false);
    List<DensityPiece> pieces =
        new Layout(new Uncertain(100, true), rows).sampling().measure().density();
    double[][] cells = {{3, 5}, {-0.5, 0.5}, {0.5, 1.5}, {0.5, 1.5}};
    for (int row = 0; row < cells.length; row++) {
      int wanted = row;
      List<DensityPiece> own = pieces.stream().filter(piece -> piece.row() == wanted).toList();
      assertThat(new double[] {own.get(0).from(), own.get(own.size() - 1).to()})
          .containsExactly(cells[row]);
    }
    assertThat(pieces.stream().map(DensityPiece::cell).distinct()).containsExactly(0, 1, 2, 3);
  }

  @Test
  void aLoneRowKeepsItsWholeNormal() {
    Measure measure = lay(new Uncertain(0.25, false), 3).measure();
    assertThat(integral(measure, t -> (t - 3) * (t - 3))).isCloseTo(0.0625, within(1e-10));
  }

  @Test
  void aSpreadStaysADensityOnAClockThatCountsFromLongAgo() {
    Measure measure = lay(new Uncertain(1, false), 1.7e9, 1.7e9 + 60).measure();
    assertThat(measure.atoms().times()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 3*t^2                                | 2
          exp(-((t - 0.3137)/1e-3)^2)/1e-3         | 1.7724538509055159
          1 + exp(-((t - 0.3137)/1e-7)^2)/1e-7     | 2.7724538509055159
          1 + t + 1e-3*exp(-((t - 0.3137)/1e-3)^2) | 1.5000017724538509
          1e-6/(1e-12 + (t - 0.5)*(t - 0.5))       | 3.141588653589793
          1e6/cosh((t - 0.77)*1e6)^2               | 2
          1e5*(tanh(1e7*(t - 0.2)) - tanh(1e7*(t - 0.20001))) | 2
          1/(1 + exp(1e4*(t - 0.25)))              | 0.25
          if(t > 0.4 and t <= 0.400001, 1e6, 0)    | 1
          1e6*max(0, 1 - abs(t - 0.61)*1e6)        | 1
          (mod(t, 0.1) < 0.001)*100                | 1
          floor(4*t)                               | 1.5
          1/sqrt(t)                                | 2
          sqrt(1 - t^2)                            | 0.7853981633974483
          1 + sin(200*pi*t)                        | 1
          100001*t^100000                          | 1
          sin(t)/t                                 | 0.946083070367183
          1 + erf(1e5*(t - 0.9))                   | 0.2
          """)
  void noFeatureOfADensityIsMissed(String density, double mass) {
    assertThat(lay(density(density), 0, 1).mass()).isCloseTo(mass, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t - 0.5                              | cannot be negative
          1 - 2*exp(-((t - 0.3137)/1e-6)^2)    | cannot be negative
          0.9999 + sin(7*t)                    | cannot be negative
          0*t                                  | must be a positive number
          t > 2                                | must be a positive number
          log(t - 0.5)                         | not a finite number
          1/t                                  | no finite integral
          1 + 1e25*exp(-((t - 0.5)/1e-25)^2)   | narrower than the rounding
          1 + sin(1e9*t)                       | too many turns
          """)
  void anUnsoundDensityIsRefused(String density, String reason) {
    assertThatThrownBy(() -> lay(density(density), 0, 1))
        .isInstanceOf(DataException.class)
        .hasMessageStartingWith("/measure/density")
        .hasMessageContaining(reason);
  }

  @Test
  void nothingIsSolvedPastTheEndOfADensity() {
    assertThat(lay(density("t < 0.3"), 0, 1).end()).isCloseTo(0.3, within(1e-15));
  }

  @Test
  void aDensityIsCutToTheRowsWithAWarning() {
    Rows rows = new Rows(new double[] {1, 2}, new double[] {1, 1}, false);
    Layout layout = new Layout(new Continuous(null, 0.0, 5.0, Interpolation.LINEAR), rows);
    assertThat(layout.sampling().mass()).isCloseTo(1, within(1e-14));
    assertThat(layout.warnings()).singleElement().asString().contains("cut to the part");
    assertThatThrownBy(() -> lay(FLAT, 1, 1)).hasMessageContaining("two different times");
  }

  @Test
  void eachPartOfAMixtureHasItsShareOfTheMass() {
    Sampling mixed =
        lay(new Mixture(List.of(new Part(1, MeasureSpec.POINTS), new Part(3, FLAT))), 0, 5, 20);
    assertThat(mixed.measure().atoms().weights())
        .containsExactly(new double[] {1 / 12.0, 1 / 12.0, 1 / 12.0}, within(1e-15));
    assertThat(integral(mixed.measure(), t -> 1)).isCloseTo(1, within(1e-14));
  }

  @Test
  void marginalPartsOfAMixtureKeepTheirCellsApart() {
    Part part = new Part(1, new Uncertain(0.1, true));
    Measure mixed = lay(new Mixture(List.of(part, part)), 0, 1).measure();
    assertThat(mixed.density().stream().map(DensityPiece::cell).distinct()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.003, 0.05, 0.2, 0.21, 0.7, 50})
  void theMeanOfTheBumpIsFlatUpToBothEnds(double width) {
    int centres = 2000;
    for (double time : new double[] {2, 2.01, 3.3, 5}) {
      double mean = 0;
      for (int i = 0; i < centres; i++) {
        mean += new RandomBump(2, 5, width, (i + 0.5) / centres).at(time) / centres;
      }
      assertThat(mean).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void aBumpHasTheGivenShareOfTheSpanAsItsSd() {
    Measure drawn = new RandomBump(0, 10, 0.01, 0.4).multiply(lay(FLAT, 0, 10).measure());
    assertThat(integral(drawn, t -> (t - 4) * (t - 4) / 10)).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void drawsOfARandomPartAverageToTheFixedMeasure() {
    Part cells = new Part(1, new Randomized(new Uncertain(0.2, true), 0.15));
    Sampling mixed = lay(new Mixture(List.of(cells, new Part(1, MeasureSpec.POINTS))), 0, 1, 2, 3);
    SplittableRandom random = new SplittableRandom(3);
    double mean = 0;
    for (int draw = 0; draw < 4000; draw++) {
      mean += integral(mixed.draw(random), t -> t) / 4000;
    }
    assertThat(mixed.isRandom()).isTrue();
    assertThat(mean).isCloseTo(1.5, within(0.03));
  }

  @Test
  void anEarlyPartKeepsWholeCellsAndCutsCurves() {
    double[] times = {0, 1, 2, 3};
    Sampling cells = lay(new Uncertain(0.3, true), times).until(1.2, times);
    assertThat(cells.mass()).isCloseTo(2, within(1e-10));
    assertThat(cells.end()).isEqualTo(1.5);
    assertThat(lay(density("t"), times).until(1.2, times).mass()).isCloseTo(0.72, within(1e-13));
  }

  private static MeasureSpec density(String formula) {
    return new Continuous(Formula.parse(formula), null, null, Interpolation.LINEAR);
  }

  private static Sampling lay(MeasureSpec spec, double... times) {
    double[] weights = new double[times.length];
    Arrays.fill(weights, 1);
    return new Layout(spec, new Rows(times, weights, false)).sampling();
  }

  private static double integral(Measure measure, DoubleUnaryOperator f) {
    double sum = 0;
    for (int i = 0; i < measure.atoms().times().length; i++) {
      sum += measure.atoms().weights()[i] * f.applyAsDouble(measure.atoms().times()[i]);
    }
    for (DensityPiece piece : measure.density()) {
      DoubleUnaryOperator product = t -> f.applyAsDouble(t) * piece.density().applyAsDouble(t);
      sum += Quadrature.mass(new DensityPiece(piece.from(), piece.to(), product, 0, 0));
    }
    return sum;
  }
}
