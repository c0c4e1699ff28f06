package org.costate.fit.outputs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.loss.LossType;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.loss.noise.NoiseFamily;
import org.costate.loss.noise.NoiseLevels;

/**
 * The rows of one measured name in one experiment, whose curve is c + Σ θᵢ·gᵢ and whose noise is a
 * known one, or a known one times an unknown.
 */
final class Output {
  /** The unknowns θ. */
  final int[] factors;

  /** The unknown that scales the noise, or {@link LinearForms#REST}. */
  final int level;

  final boolean logarithmic;
  final double[] weights;
  final double[] values;

  /** Each g at the rows, and then c. */
  final double[][] parts;

  /** The known part of each row's noise level. */
  private final double[] noise;

  private final Series series;
  private final LossType type;
  private final NoiseLevels levels;
  private final List<Formula> formulas = new ArrayList<>();
  private final double[] observed;

  Output(
      Target target, Series series, Map<Integer, Formula> curve, Map.Entry<Integer, Formula> sd) {
    this.series = series;
    type = target.loss().spec(series.name()).type();
    levels = NoiseLevels.of(target.observations().measurements(), series.name());
    logarithmic = NoiseFamily.of(type).logarithmic();
    factors =
        curve.keySet().stream()
            .mapToInt(key -> key)
            .filter(key -> key != LinearForms.REST)
            .toArray();
    level = sd.getKey();
    Arrays.stream(factors).mapToObj(curve::get).forEach(formulas::add);
    formulas.add(curve.getOrDefault(LinearForms.REST, Formula.number(0)));
    formulas.add(sd.getValue());
    weights = series.weights();
    values = series.values();
    observed = logarithmic ? Arrays.stream(values).map(Math::log).toArray() : values;
    parts = new double[factors.length + 1][values.length];
    noise = new double[values.length];
  }

  List<Formula> formulas() {
    return formulas;
  }

  /** Takes its formulas' values, which begin at {@code first}, from those at some sorted times. */
  void read(double[][] solved, int first, double[] times) {
    for (int k = 0; k < values.length; k++) {
      int at = Arrays.binarySearch(times, series.times()[k]);
      for (int j = 0; j < parts.length; j++) {
        parts[j][k] = solved[first + j][at];
      }
      noise[k] = levels.at(series.rows()[k], solved[first + parts.length][at]);
    }
  }

  double curve(int row, double[] point) {
    double sum = parts[factors.length][row];
    for (int j = 0; j < factors.length; j++) {
      sum += point[factors[j]] * parts[j][row];
    }
    return sum;
  }

  double sd(int row, double[] point) {
    return level == LinearForms.REST ? noise[row] : noise[row] * point[level];
  }

  double residual(int row, double curve) {
    return observed[row] - (logarithmic ? Math.log(curve) : curve);
  }

  /** The loss's factor on a squared standard residual. */
  double share() {
    return type.isLikelihood() ? 0.5 : 1;
  }

  /** The weighted sum of the squared standard residuals. */
  double squares(double[] point) {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      double standard = residual(k, curve(k, point)) / sd(k, point);
      sum += weights[k] * standard * standard;
    }
    return sum;
  }

  /** Its loss, up to a constant. */
  double loss(double[] point) {
    double sum = share() * squares(point);
    for (int k = 0; k < values.length && type.isLikelihood(); k++) {
      sum += weights[k] * Math.log(sd(k, point));
    }
    return sum;
  }
}
