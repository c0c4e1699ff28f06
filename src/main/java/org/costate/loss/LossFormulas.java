package org.costate.loss;

import static org.costate.formula.Formula.number;
import static org.costate.loss.Algebra.HALF;
import static org.costate.loss.Algebra.ONE;
import static org.costate.loss.Algebra.TWO;
import static org.costate.loss.Algebra.abs;
import static org.costate.loss.Algebra.call;
import static org.costate.loss.Algebra.ifLess;
import static org.costate.loss.Algebra.log;
import static org.costate.loss.Algebra.minus;
import static org.costate.loss.Algebra.over;
import static org.costate.loss.Algebra.product;
import static org.costate.loss.Algebra.square;
import static org.costate.loss.Algebra.sum;

import java.util.ArrayList;
import java.util.List;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.loss.ErrorTerm.Curvature;

/**
 * Writes the formula and the curvature of each built-in {@link LossType}, for one measured name. A
 * likelihood's curvature is its Fisher information.
 */
final class LossFormulas {
  /** Huber's estimate is then 95 % as efficient as least squares under normal noise. */
  private static final Formula DEFAULT_DELTA = number(1.345);

  private static final int INFORMATION_TERMS = 24;

  private final String name;
  private final LossSpec spec;
  private final Formula sd;
  private final boolean sdIsChecked;
  private final boolean someCensored;
  private final Formula model;
  private final Formula data;

  LossFormulas(String name, LossSpec spec, NoiseSource noise, boolean someCensored) {
    this.someCensored = someCensored;
    this.name = name;
    this.spec = spec;
    this.sd = noise.sd(name, spec);
    this.sdIsChecked = noise == NoiseSource.COLUMN || sd instanceof Formula.Literal;
    this.model = Formula.variable(name);
    this.data = Formula.data(name);
  }

  ErrorTerm term() {
    Formula logData = DerivedColumn.LOGARITHM.of(name);
    return switch (spec.type()) {
      case SQUARED -> term(square(residual()), new Curvature(model, over(TWO, square(sd))));
      case HUBER -> huber(spec.shape() == null ? DEFAULT_DELTA : positive(spec.shape()));
      case GAUSSIAN -> normal(model, data, number(0));
      case LOGNORMAL -> normal(log(model), logData, logData);
      case LAPLACE -> laplace(model, data, number(0));
      case LOG_LAPLACE -> laplace(log(model), logData, logData);
      case POISSON -> poisson();
      case NEGATIVE_BINOMIAL -> negativeBinomial(spec.shape() == null ? ONE : spec.shape());
      case EXPRESSION -> throw new IllegalStateException("An expression is not a named loss.");
    };
  }

  ErrorTerm ofCensoredRows() {
    Formula dispersion = spec.shape() == null ? ONE : spec.shape();
    return new CensoredTerm(name, spec.type(), spec.type().usesSd() ? sd : dispersion).term();
  }

  private Formula residual() {
    return over(minus(model, data), sdIsChecked ? sd : positive(sd));
  }

  /** The same value, but NaN where it is negative, so that the optimiser rejects such a point. */
  private static Formula positive(Formula value) {
    return value instanceof Formula.Literal ? value : square(call(Operator.SQRT, value));
  }

  /** The curvature is that of iteratively reweighted least squares, which never vanishes. */
  private ErrorTerm huber(Formula delta) {
    Formula size = abs(residual());
    Formula outer = product(delta, minus(size, product(HALF, delta)));
    Formula weight = over(delta, product(call(Operator.MAX, size, delta), square(sd)));
    return term(
        ifLess(size, delta, product(HALF, square(residual())), outer),
        new Curvature(model, weight));
  }

  /**
   * The negative log of a normal density.
   *
   * @param logJacobian log y where the value is log y, which makes it a density of y; otherwise 0
   */
  private ErrorTerm normal(Formula mean, Formula value, Formula logJacobian) {
    Formula error =
        sum(
            product(HALF, square(over(minus(mean, value), sd))),
            log(sd),
            number(Math.log(2 * Math.PI) / 2),
            logJacobian);
    if (someCensored) {
      // The exact readings are then no fair sample of the noise, so each counts with its own
      // residual. Together with the censored rows, the mean of this is the Fisher information.
      return term(
          error,
          new Curvature(over(minus(mean, value), sd), ONE),
          new Curvature(sd, over(ONE, square(sd))));
    }
    return term(
        error,
        new Curvature(mean, over(ONE, square(sd))),
        new Curvature(sd, over(TWO, square(sd))));
  }

  private ErrorTerm laplace(Formula median, Formula value, Formula logJacobian) {
    Formula error =
        sum(over(abs(minus(median, value)), sd), log(sd), number(Math.log(2)), logJacobian);
    Formula weight = over(ONE, square(sd));
    return term(error, new Curvature(median, weight), new Curvature(sd, weight));
  }

  private ErrorTerm poisson() {
    Formula error = sum(minus(mean(), countTimesLogMean()), DerivedColumn.LOG_FACTORIAL.of(name));
    return term(error, new Curvature(model, over(ONE, varianceFloor(mean()))));
  }

  /** The variance is mean + mean²/k. */
  private ErrorTerm negativeBinomial(Formula k) {
    Formula spread = call(Operator.LOG1P, over(mean(), k));
    Formula error =
        sum(
            minus(product(sum(k, data), spread), sum(countTimesLogMean(), logRisingRatio(k))),
            DerivedColumn.LOG_FACTORIAL.of(name));
    Formula variance = sum(mean(), over(square(model), k));
    return term(
        error,
        new Curvature(model, over(ONE, varianceFloor(variance))),
        new Curvature(k, dispersionInformation(k)));
  }

  /**
   * The mean count, as |model|. A model that has decayed to 0 can come out just below it, which
   * must neither make the loss NaN nor lower it. Unlike {@code abs}, this has slope 1 at 0.
   */
  private Formula mean() {
    return ifLess(model, number(0), call(Operator.NEGATE, model), model);
  }

  /** y·log(mean), which for a count of 0 is 0 even at a mean of 0. */
  private Formula countTimesLogMean() {
    return product(data, log(sum(model, DerivedColumn.IS_ZERO.of(name))));
  }

  private static Formula varianceFloor(Formula variance) {
    return sum(variance, number(1e-12));
  }

  /**
   * log(Γ(y + k) / (Γ(k)·kʸ)). For a large k the difference of the two lgammas loses its digits, so
   * Stirling's series takes its place.
   */
  private Formula logRisingRatio(Formula k) {
    Formula total = sum(data, k);
    Formula direct =
        minus(call(Operator.LGAMMA, total), sum(call(Operator.LGAMMA, k), product(data, log(k))));
    Formula stirling =
        minus(
            product(minus(total, HALF), call(Operator.LOG1P, over(data, k))),
            sum(data, over(data, product(number(12), k, total))));
    return ifLess(k, number(1e4), direct, stirling);
  }

  /**
   * The negative binomial's Fisher information in k, by Horner's rule and with a geometric tail.
   *
   * <p>It is Σⱼ Xʲ·(j − 1)! / (j·k(k + 1)…(k + j − 1)) over j ≥ 2, with X = mean/(mean + k).
   */
  private Formula dispersionInformation(Formula k) {
    Formula x = over(abs(model), sum(abs(model), k));
    Formula series = over(ONE, minus(ONE, termRatio(x, k, INFORMATION_TERMS)));
    for (int j = INFORMATION_TERMS - 1; j >= 2; j--) {
      series = sum(ONE, product(termRatio(x, k, j), series));
    }
    return over(product(HALF, square(x), series), product(k, sum(k, ONE)));
  }

  private static Formula termRatio(Formula x, Formula k, int j) {
    return over(product(number(j * j / (j + 1.0)), x), sum(k, number(j)));
  }

  /**
   * Leaves out the curvature in a quantity that reads only numbers and data, such as a fixed sd.
   */
  private ErrorTerm term(Formula error, Curvature... curvature) {
    List<Curvature> moving = new ArrayList<>(List.of(curvature));
    moving.removeIf(part -> part.quantity().names().isEmpty());
    return new ErrorTerm(name, error, List.copyOf(moving));
  }
}
