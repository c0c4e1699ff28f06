package org.costate.gradient;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.formula.bounds.FeatureGraph;
import org.costate.formula.bounds.FeatureScanner;
import org.costate.formula.bounds.LeafValues;
import org.costate.formula.bounds.StateRole;
import org.costate.measure.DensityPiece;
import org.costate.model.Solution;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a step into stretches in which the error hides no smooth pulse from the quadrature. The
 * pulse may be one in the time, or in the state and the data, such as exp(−(x − y)²/ε).
 */
final class LossPulses {
  /**
   * A singular point or a sharp edge is passed in far fewer of the shortest stretches than this.
   */
  private static final int MAX_SLIVERS = 1000;

  /** Halving starts from this many times the last stretch, and not from the rest of the step. */
  private static final double GROWTH = 16;

  private final TermScan[] scans;
  private final DensityData data;
  private @Nullable Solution solution;
  private @Nullable Step step;
  private @Nullable DensityPiece piece;
  private double lastLength;
  private int slivers;

  LossPulses(CompiledTerm[] terms, DensityData data) {
    this.data = data;
    scans =
        IntStream.range(0, terms.length)
            .boxed()
            .flatMap(
                j -> features(terms[j]).map(found -> new TermScan(j, terms[j], found)).stream())
            .toArray(TermScan[]::new);
  }

  private static Optional<FeatureGraph> features(CompiledTerm term) {
    return term.error.function.analyse(
        (graph, roots) -> FeatureGraph.of(graph, roots, state -> StateRole.FOLLOWED, slot -> true));
  }

  /** Starts on one piece of the density within one step. */
  void begin(Solution newSolution, Step newStep, DensityPiece newPiece) {
    if (scans.length > 0) {
      solution = newSolution;
      step = newStep;
      piece = newPiece;
      lastLength = Double.POSITIVE_INFINITY;
      slivers = 0;
    }
  }

  /**
   * The end of the smooth stretch that starts at {@code from}. The data must be smooth up to {@code
   * to}.
   */
  double reach(double from, double to) {
    if (scans.length == 0) {
      return to;
    }
    // The ends of a step or of a row are drawn in, as a switch or the data may jump exactly there.
    double margin = DensityIntegral.narrowest(from, to);
    double first = lastLength == Double.POSITIVE_INFINITY ? from + margin : from;
    double last = to - margin;
    double end = Math.min(last, first + GROWTH * lastLength);
    for (int k = 0; k < scans.length && first < end; k++) {
      end = scans[k].reach(first, end, margin);
    }
    end = end < last ? end : to;
    lastLength = end < to ? Math.max(end - first, margin) : Double.POSITIVE_INFINITY;
    slivers = end <= first + margin ? slivers + 1 : 0;
    if (slivers > MAX_SLIVERS) {
      throw tooNarrow(from);
    }
    return end;
  }

  private SolveFailure tooNarrow(double time) {
    return Objects.requireNonNull(solution)
        .failures()
        .of(
            SolveFailure.Reason.STEP_TOO_SMALL,
            "The error has a pulse or a swing as narrow as the rounding of the time",
            time,
            new double[0],
            0,
            "Widen it, or use the points measure for mass at one time.");
  }

  private final class TermScan implements LeafValues {
    private final int number;
    private final CompiledTerm term;
    private final double[] slots;
    private final FeatureScanner scanner;

    TermScan(int number, CompiledTerm term, FeatureGraph features) {
      this.number = number;
      this.term = term;
      slots = term.error.function.newSlots();
      scanner = new FeatureScanner(features, this);
    }

    double reach(double from, double to, double shortest) {
      double middle = from + (to - from) / 2;
      if (!data.load(number, Objects.requireNonNull(piece), middle)) {
        return to;
      }
      term.error.function.gather(Objects.requireNonNull(solution), middle, slots);
      double end = scanner.reach(from, to, shortest);
      if (end > from) {
        return end;
      }
      if (scanner.hidesPulse(from, from + shortest)) {
        throw tooNarrow(from);
      }
      return Math.min(to, from + shortest);
    }

    @Override
    public double slot(int index) {
      return slots[index];
    }

    @Override
    public double state(int index, double time) {
      Step present = Objects.requireNonNull(step);
      return Step.component(
          present.coefficients(),
          present.degree(),
          term.error.states[index],
          present.fraction(time));
    }

    @Override
    public double data(int index, double time) {
      data.load(number, Objects.requireNonNull(piece), time);
      return term.data[index];
    }
  }
}
