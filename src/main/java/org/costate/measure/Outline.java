package org.costate.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.costate.formula.Formula;

/**
 * A formula of the measurement time {@code t}, cut into stretches that hide no spike, step or kink
 * from a quadrature rule. Sampling could miss those; {@link IntervalEnclosure} cannot.
 */
public final class Outline {
  /** Bounds the work of cutting a short formula. A long one gets fewer, by its number of nodes. */
  private static final int MAX_ENCLOSURES = 400_000;

  /** Bounds the search for negative values, which loose bounds could keep going everywhere. */
  private static final int SIGN_SEARCH_ENCLOSURES = 20_000;

  /**
   * Near t = 0 halving could go on for a thousand levels, so it stops at this share of the span.
   */
  private static final double THINNEST_SHARE = 1e-30;

  /** A negative value within this share of the largest one is taken for rounding. */
  private static final double ROUNDING = 1e-13;

  /** Each stretch costs a quadrature in every solve. */
  private static final int MAX_STRETCHES = 10_000;

  /** Bounds the work on a formula's tree, which is done while the client waits. */
  private static final long MAX_NODES_VISITED = 20_000_000;

  /** A stretch is smooth, so this many halvings show any dip below 0 that matters. */
  private static final int SIGN_SEARCH_DEPTH = 12;

  /** A stretch that is smooth, or else a sliver too thin to cut: a switch or a singular point. */
  record Stretch(double from, double to, IntervalEnclosure bounds) {}

  private final Formula formula;
  private final DoubleUnaryOperator function;
  private final String pointer;
  private final double thinnest;
  private final List<Stretch> stretches = new ArrayList<>();
  private long enclosuresLeft;
  private double lowest = Double.POSITIVE_INFINITY;
  private double lowestAt;
  private double largest;

  /**
   * Outlines a formula between two times.
   *
   * @param pointer what a {@link DataException} is to give as the place of the formula
   * @throws DataException if it is not finite there, or has too many features
   */
  public Outline(Formula formula, double from, double to, String pointer) {
    this.formula = formula;
    this.function = formula.compile("t");
    this.pointer = pointer;
    this.thinnest = THINNEST_SHARE * (to - from);
    this.enclosuresLeft = Math.min(MAX_ENCLOSURES, MAX_NODES_VISITED / nodes(formula));
    cut(from, to);
    enclosuresLeft = Math.min(enclosuresLeft, SIGN_SEARCH_ENCLOSURES);
    for (Stretch stretch : stretches) {
      if (stretch.bounds().smooth()) {
        for (int node = 0; node < Quadrature.NODES; node++) {
          sample(Quadrature.node(node, stretch.from(), stretch.to()));
        }
        seekNegative(stretch.from(), stretch.to(), SIGN_SEARCH_DEPTH);
      }
    }
  }

  /** The compiled formula. */
  public DoubleUnaryOperator function() {
    return function;
  }

  /** The increasing times at which a quadrature must stop. */
  public double[] breaks() {
    return stretches.stream().mapToDouble(Stretch::to).toArray();
  }

  /** The time of the lowest value seen, in a search that goes wherever it could be negative. */
  public double lowestAt() {
    return lowestAt;
  }

  /** Whether a value lies below 0 by more than rounding. */
  boolean turnsNegative() {
    return lowest < -ROUNDING * largest;
  }

  List<Stretch> stretches() {
    return stretches;
  }

  private void cut(double from, double to) {
    if (enclosuresLeft <= 0 || stretches.size() > MAX_STRETCHES) {
      throw new DataException(
          pointer,
          "The formula has too many turns or switches to follow (reached t = "
              + from
              + "). Simplify it, or shorten the span.");
    }
    IntervalEnclosure bounds = enclose(from, to);
    double middle = from + (to - from) / 2;
    if (bounds.smooth() || to - from <= thinnest || middle <= from || middle >= to) {
      append(new Stretch(from, to, bounds));
    } else {
      cut(from, middle);
      cut(middle, to);
    }
  }

  private void append(Stretch stretch) {
    int last = stretches.size() - 1;
    if (last >= 0 && stretch.bounds().smooth() && stretches.get(last).bounds().smooth()) {
      double from = stretches.get(last).from();
      IntervalEnclosure joined = enclose(from, stretch.to());
      if (joined.smooth()) {
        stretches.set(last, new Stretch(from, stretch.to(), joined));
        return;
      }
    }
    stretches.add(stretch);
  }

  private void seekNegative(double from, double to, int depth) {
    if (depth > 0 && enclosuresLeft > 0 && !turnsNegative() && enclose(from, to).low() < 0) {
      double middle = from + (to - from) / 2;
      sample(middle);
      seekNegative(from, middle, depth - 1);
      seekNegative(middle, to, depth - 1);
    }
  }

  private void sample(double time) {
    double value = function.applyAsDouble(time);
    if (!Double.isFinite(value)) {
      throw new DataException(pointer, "The formula is not a finite number at t = " + time + ".");
    }
    largest = Math.max(largest, Math.abs(value));
    if (value < lowest) {
      lowest = value;
      lowestAt = time;
    }
  }

  private IntervalEnclosure enclose(double from, double to) {
    enclosuresLeft--;
    return IntervalEnclosure.of(formula, from, to);
  }

  private static long nodes(Formula formula) {
    long count = 1;
    if (formula instanceof Formula.Call call) {
      for (Formula argument : call.arguments()) {
        count += nodes(argument);
      }
    }
    return count;
  }
}
