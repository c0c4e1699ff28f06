package org.costate.measure;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * Bounds on a formula of {@code t} over a stretch of time, by interval arithmetic.
 *
 * <p>A spike, step or kink can only come from a switch, or from a function whose argument varies by
 * more than the function resolves, as that of sin does over several periods. Both show in the
 * bounds of the arguments, however narrow the feature is.
 *
 * @param smooth whether the formula has neither within the stretch, so that a quadrature rule can
 *     integrate it
 */
record IntervalEnclosure(double low, double high, boolean smooth) {
  /**
   * Seven nodes integrate a power up to this exactly. A higher one behaves as an exponential, and
   * may grow by about this many factors of e.
   */
  private static final int LOW_POWER = 8;

  /** The range of arguments around 0 over which seven nodes resolve tanh, erf and their like. */
  private static final double SIGMOID_WIDTH = 1.5;

  /** The range of exponents over which seven nodes resolve an exponential. */
  private static final double EXPONENT_WIDTH = 4;

  /** Far from 0 the range may be this share of the exponent, so that a long tail takes few cuts. */
  private static final double FAR_EXPONENT_SHARE = 0.25;

  /** A range may be this many times as wide as its distance from a singular point. */
  private static final double WIDTH_PER_CLEARANCE = 2;

  private static final IntervalEnclosure UNBOUNDED =
      new IntervalEnclosure(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  private static final IntervalEnclosure UNDECIDED = new IntervalEnclosure(0, 1, false);
  private static final double GAMMA_MINIMUM_AT = 1.461632144968362;

  static IntervalEnclosure of(Formula formula, double from, double to) {
    if (formula instanceof Formula.Literal literal) {
      return exactly(literal.value());
    }
    if (formula instanceof Formula.Name name) {
      return name.name().equals("pi") ? exactly(Math.PI) : new IntervalEnclosure(from, to, true);
    }
    if (!(formula instanceof Formula.Call call)) {
      return exactly(Double.NaN);
    }
    List<Formula> arguments = call.arguments();
    IntervalEnclosure result = of(arguments.get(0), from, to);
    if (call.operator() == Operator.IF) {
      IntervalEnclosure truth = result.truth();
      return truth.smooth
          ? of(arguments.get(truth.low == 1 ? 1 : 2), from, to)
          : of(arguments.get(1), from, to).hull(of(arguments.get(2), from, to));
    }
    if (arguments.size() == 1) {
      result = result.apply(call.operator());
    }
    for (Formula argument : arguments.subList(1, arguments.size())) {
      result = result.combine(call.operator(), of(argument, from, to));
    }
    // What is constant (after underflow, say) or nowhere a number has no feature left to find.
    return result.low < result.high ? result : new IntervalEnclosure(result.low, result.high, true);
  }

  boolean isZero() {
    return low == 0 && high == 0;
  }

  private static IntervalEnclosure exactly(double value) {
    return new IntervalEnclosure(value, value, true);
  }

  private IntervalEnclosure combine(Operator operator, IntervalEnclosure other) {
    return switch (operator) {
      case ADD -> plus(other);
      case MULTIPLY -> times(other);
      case POW -> power(other);
      case MIN -> least(other);
      case MAX -> negated().least(other.negated()).negated();
      case MOD -> plus(other.times(times(other.reciprocal()).apply(Operator.FLOOR)).negated());
      case LESS -> decide(high < other.low, low >= other.high);
      case LESS_OR_EQUAL -> decide(high <= other.low, low > other.high);
      case GREATER -> other.combine(Operator.LESS, this);
      case GREATER_OR_EQUAL -> other.combine(Operator.LESS_OR_EQUAL, this);
      case NOT_EQUAL -> plus(other.negated()).truth();
      case EQUAL -> plus(other.negated()).apply(Operator.NOT);
      case AND -> truth().times(other.truth());
      case OR -> truth().plus(other.truth()).truth();
      default -> throw new IllegalStateException(operator + " takes one argument.");
    };
  }

  private IntervalEnclosure apply(Operator operator) {
    return switch (operator) {
      case ADD, MULTIPLY, MIN, MAX -> this;
      case AND, OR -> truth();
      case NOT -> exactly(1).plus(truth().negated());
      case NEGATE -> negated();
      case RECIPROCAL -> reciprocal();
      case ABS -> size().smoothIf(low >= 0 || high <= 0);
      case SIGN -> rising(Math::signum).smoothIf(false);
      case FLOOR -> rising(Math::floor).smoothIf(false);
      case CEIL -> rising(Math::ceil).smoothIf(false);
      case EXP -> rising(Math::exp).smoothIf(isNarrowExponent());
      case EXPM1 -> rising(Math::expm1).smoothIf(isNarrowExponent());
      case SINH -> rising(Math::sinh).smoothIf(isNarrowExponent());
      case COSH -> size().rising(Math::cosh).smoothIf(isNarrowExponent());
      case LOG -> above(0, Math::log);
      case LOG1P -> above(-1, Math::log1p);
      case LOG2 -> above(0, x -> Math.log(x) / Math.log(2));
      case LOG10 -> above(0, Math::log10);
      case SQRT -> above(0, Math::sqrt);
      case ACOSH -> above(1, FastMath::acosh);
      case SIN -> wave(Math::sin, Math.PI / 2);
      case COS -> wave(Math::cos, 0);
      case TAN -> apply(Operator.SIN).times(apply(Operator.COS).reciprocal());
      case ASIN -> withinOne(Math::asin);
      case ACOS -> withinOne(x -> -Math.acos(x)).negated();
      case ATANH -> withinOne(FastMath::atanh);
      case ATAN -> sigmoid(Math::atan);
      case TANH -> sigmoid(Math::tanh);
      case ASINH -> sigmoid(FastMath::asinh);
      case ERF -> sigmoid(Erf::erf);
      case LGAMMA -> logGamma();
      case FACTORIAL -> plus(exactly(1)).logGamma().apply(Operator.EXP);
      default -> throw new IllegalStateException(operator + " takes several arguments.");
    };
  }

  private IntervalEnclosure plus(IntervalEnclosure other) {
    IntervalEnclosure sum =
        new IntervalEnclosure(low + other.low, high + other.high, smooth && other.smooth);
    return Double.isNaN(sum.low) != Double.isNaN(sum.high) ? UNBOUNDED : sum;
  }

  private IntervalEnclosure negated() {
    return new IntervalEnclosure(-high, -low, smooth);
  }

  private IntervalEnclosure times(IntervalEnclosure other) {
    double a = product(low, other.low);
    double b = product(low, other.high);
    double c = product(high, other.low);
    double d = product(high, other.high);
    return new IntervalEnclosure(
        Math.min(Math.min(a, b), Math.min(c, d)),
        Math.max(Math.max(a, b), Math.max(c, d)),
        smooth && other.smooth);
  }

  private static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  private IntervalEnclosure reciprocal() {
    return low <= 0 && high >= 0 && low != high
        ? UNBOUNDED
        : new IntervalEnclosure(1 / high, 1 / low, smooth && keepsClearOf(0));
  }

  private IntervalEnclosure power(IntervalEnclosure exponent) {
    double n = exponent.low;
    if (n != exponent.high || n != Math.rint(n)) {
      return apply(Operator.LOG).times(exponent).apply(Operator.EXP);
    }
    if (n < 0) {
      return reciprocal().power(exactly(-n));
    }

    return (n % 2 == 0 ? size() : this)
        .rising(x -> Math.pow(x, n))
        .smoothIf(n <= LOW_POWER || n * (high - low) <= LOW_POWER * size().high);
  }

  private IntervalEnclosure least(IntervalEnclosure other) {
    if (high <= other.low) {
      return this;
    }
    return other.high <= low
        ? other
        : new IntervalEnclosure(Math.min(low, other.low), Math.min(high, other.high), false);
  }

  private IntervalEnclosure hull(IntervalEnclosure other) {
    boolean bounded = low <= high && other.low <= other.high;
    return bounded
        ? new IntervalEnclosure(Math.min(low, other.low), Math.max(high, other.high), false)
        : UNBOUNDED;
  }

  private IntervalEnclosure truth() {
    return decide(low > 0 || high < 0, isZero());
  }

  private static IntervalEnclosure decide(boolean always, boolean never) {
    return always || never ? exactly(always ? 1 : 0) : UNDECIDED;
  }

  private IntervalEnclosure size() {
    return new IntervalEnclosure(distanceFrom(0), Math.max(-low, high), smooth);
  }

  private IntervalEnclosure rising(DoubleUnaryOperator function) {
    return new IntervalEnclosure(function.applyAsDouble(low), function.applyAsDouble(high), smooth);
  }

  /** A rising function whose domain begins at a singular point. */
  private IntervalEnclosure above(double edge, DoubleUnaryOperator function) {
    return new IntervalEnclosure(Math.max(low, edge), high, smooth && keepsClearOf(edge))
        .rising(function);
  }

  private IntervalEnclosure withinOne(DoubleUnaryOperator function) {
    boolean clear = keepsClearOf(-1) && keepsClearOf(1);
    return new IntervalEnclosure(Math.max(low, -1), Math.min(high, 1), smooth && clear)
        .rising(function);
  }

  private IntervalEnclosure sigmoid(DoubleUnaryOperator function) {
    return rising(function).smoothIf(high - low <= Math.max(SIGMOID_WIDTH, distanceFrom(0)));
  }

  private IntervalEnclosure wave(DoubleUnaryOperator function, double crestAt) {
    double first = function.applyAsDouble(low);
    double last = function.applyAsDouble(high);
    return new IntervalEnclosure(
        holdsTurn(crestAt + Math.PI) ? -1 : Math.min(first, last),
        holdsTurn(crestAt) ? 1 : Math.max(first, last),
        smooth && high - low <= Math.PI);
  }

  private boolean holdsTurn(double phase) {
    return Math.ceil((low - phase) / (2 * Math.PI)) <= (high - phase) / (2 * Math.PI);
  }

  private IntervalEnclosure logGamma() {
    if (!(low > 0)) {
      return high > 0 ? UNBOUNDED : exactly(Double.NaN);
    }
    return new IntervalEnclosure(
        Gamma.logGamma(Math.max(low, Math.min(high, GAMMA_MINIMUM_AT))),
        Math.max(Gamma.logGamma(low), Gamma.logGamma(high)),
        smooth && keepsClearOf(0));
  }

  private boolean isNarrowExponent() {
    return high - low <= Math.max(EXPONENT_WIDTH, FAR_EXPONENT_SHARE * distanceFrom(0));
  }

  private boolean keepsClearOf(double point) {
    return high - low <= WIDTH_PER_CLEARANCE * distanceFrom(point);
  }

  private double distanceFrom(double point) {
    return Math.max(0, Math.max(low - point, point - high));
  }

  private IntervalEnclosure smoothIf(boolean condition) {
    return condition ? this : new IntervalEnclosure(low, high, false);
  }
}
