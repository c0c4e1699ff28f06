package org.costate.loss;

import static org.costate.loss.Algebra.ONE;
import static org.costate.loss.Algebra.minus;
import static org.costate.loss.Algebra.product;
import static org.costate.loss.Algebra.sum;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.costate.formula.Formula;
import org.costate.loss.ErrorTerm.Curvature;
import org.costate.loss.ranges.RangeError;
import org.costate.loss.ranges.RangeLikelihood;
import org.jspecify.annotations.Nullable;

/** The error of a name's censored rows: minus the logarithm of each range's probability. */
final class CensoredTerm implements ErrorTerm.Computed {
  /** The tangent plane at the present curve and level, and the information's triangular root. */
  private enum Part {
    ERROR,
    CURVE,
    LEVEL,
    BY_CURVE,
    BY_LEVEL,
    ROOT_IN_CURVE,
    ROOT_IN_BOTH,
    ROOT_IN_LEVEL
  }

  private final String name;
  private final LossType type;
  private final Formula level;

  /** The level is the {@code sd}, or a count's dispersion. */
  CensoredTerm(String name, LossType type, Formula level) {
    this.name = name;
    this.type = type;
    this.level = withLimitForData(level);
  }

  /** Adds the columns that the term reads, each with a gap where a row is not censored. */
  static void addColumns(
      Map<String, double[]> columns, String name, LossType type, @Nullable ReadingRange[] ranges) {
    columns.put(leastKey(name), column(ranges, range -> range.least(type)));
    columns.put(mostKey(name), column(ranges, range -> range.most(type)));
    columns.put(limitKey(name), column(ranges, ReadingRange::limit));
    double[] room = column(ranges, range -> 0);
    for (Part part : Part.values()) {
      columns.put(key(name, part), room);
    }
  }

  private static double[] column(
      @Nullable ReadingRange[] ranges, ToDoubleFunction<ReadingRange> number) {
    double[] column = new double[ranges.length];
    for (int row = 0; row < column.length; row++) {
      ReadingRange range = ranges[row];
      column[row] = range == null ? Double.NaN : number.applyAsDouble(range);
    }
    return column;
  }

  ErrorTerm term() {
    Formula curve = Formula.variable(name);
    Formula error =
        sum(
            data(Part.ERROR),
            product(data(Part.BY_CURVE), minus(curve, data(Part.CURVE))),
            product(data(Part.BY_LEVEL), minus(level, data(Part.LEVEL))));
    Formula first =
        sum(product(data(Part.ROOT_IN_CURVE), curve), product(data(Part.ROOT_IN_BOTH), level));
    Formula second = product(data(Part.ROOT_IN_LEVEL), level);
    return new ErrorTerm(
        name, error, List.of(new Curvature(first, ONE), new Curvature(second, ONE)), this, null);
  }

  @Override
  public List<Formula> arguments() {
    return List.of(
        Formula.variable(name), level, Formula.data(leastKey(name)), Formula.data(mostKey(name)));
  }

  @Override
  public List<String> keys() {
    return Arrays.stream(Part.values()).map(part -> key(name, part)).toList();
  }

  @Override
  public BiConsumer<double[], double[]> newFunction() {
    RangeLikelihood likelihood = RangeLikelihood.of(type);
    RangeError error = new RangeError();
    Part[] parts = Part.values();
    return (arguments, data) -> {
      likelihood.evaluate(arguments[0], arguments[1], arguments[2], arguments[3], error);
      double root = Math.sqrt(error.inCurve);
      double shared = root > 0 ? error.inBoth / root : 0;
      for (int k = 0; k < parts.length; k++) {
        data[k] =
            switch (parts[k]) {
              case ERROR -> error.value;
              case CURVE -> arguments[0];
              case LEVEL -> arguments[1];
              case BY_CURVE -> error.byCurve;
              case BY_LEVEL -> error.byLevel;
              case ROOT_IN_CURVE -> root;
              case ROOT_IN_BOTH -> shared;
              case ROOT_IN_LEVEL -> Math.sqrt(Math.max(0, error.inLevel - shared * shared));
            };
      }
    };
  }

  /** An sd in proportion to the reading takes the limit in its place. */
  private Formula withLimitForData(Formula formula) {
    if (formula instanceof Formula.Call call) {
      return new Formula.Call(
          call.operator(), call.arguments().stream().map(this::withLimitForData).toList());
    }
    boolean isReading = formula instanceof Formula.Data data && data.key().equals(name);
    return isReading ? Formula.data(limitKey(name)) : formula;
  }

  private Formula data(Part part) {
    return Formula.data(key(name, part));
  }

  private static String key(String name, Part part) {
    return name + " RANGE_" + part;
  }

  private static String leastKey(String name) {
    return name + " LEAST";
  }

  private static String mostKey(String name) {
    return name + " MOST";
  }

  private static String limitKey(String name) {
    return name + " LIMIT";
  }
}
