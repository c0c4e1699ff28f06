package org.costate.gradient;

import java.util.Arrays;
import java.util.Objects;
import org.costate.loss.Measurements;
import org.costate.measure.DensityPiece;
import org.costate.model.CompiledModel;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the {@link DataSwitch}es of the errors turn along a step, and adds to the gradient
 * how those edges move.
 *
 * <p>At an edge g(τ, x, θ, y(τ)) = const, the loss gains ρ·(h⁻ − h⁺)·δτ with δτ = −δg/ġ. That is
 * the gradient of an atom of g with the weight ρ·(h⁺ − h⁻)/ġ, which either kind of gradient can
 * take.
 */
final class DataEdges {
  /** A smooth stretch turns at most a few times, so each of these parts is close to a parabola. */
  private static final int PARTS = 4;

  /** Halving a part this often leaves a dip that is below the rounding of its function. */
  private static final int MAX_DEPTH = 30;

  /** Following one dip takes two halvings at each depth. More than this many chase noise. */
  private static final int MAX_HALVINGS = 8 * MAX_DEPTH;

  /** A parabola is monotone if it rises by twice its bend; this leaves a margin. */
  private static final double MONOTONE_RISE = 4;

  /** Each edge costs a search and a quadrature, so one stretch may hold no more. */
  private static final int MAX_EDGES = 100_000;

  /** A function that varies by less than this share of the state in it is all rounding. */
  private static final double ROUNDING = 1e-13;

  /** Within this share of its size, a function is on its threshold in whichever step it is read. */
  private static final double TIE = 1e-11;

  /** So is one that would get there within this many slivers. */
  private static final double TIE_SLIVERS = 16;

  /** A function that has not left its threshold within this share of the stretch rests on it. */
  private static final double LONGEST_TIE = 1e-3;

  /** A change by more than this share of its range within a rounding of the time is a jump. */
  private static final double JUMP_SHARE = 1e-3;

  /** The one-sided difference of fourth order, for ġ, as the data have no derivative to ask for. */
  private static final double[] STENCIL = {-25.0 / 12, 4, -3, 4.0 / 3, -0.25};

  /** Its spacing, as a share of the smooth side. Truncation and rounding are then near 1e-10. */
  private static final double STENCIL_SHARE = 1.0 / 256;

  private final CompiledTerm[] terms;
  private final DensityData termData;
  private final MarginalCells cells;
  private final Search[] searches;
  private final DensityData switchData;
  private double[] edges = new double[16];
  private int count;
  private double resolution;

  /** The width within which the ends of a stretch are uncertain through rounding. */
  private double sliver;

  private boolean endsAtSwitch;
  private @Nullable Solution solution;
  private @Nullable Step step;
  private @Nullable DensityPiece piece;
  private @Nullable LossSums sums;

  DataEdges(
      CompiledModel model,
      CompiledTerm[] terms,
      Measurements measurements,
      DensityData termData,
      MarginalCells cells) {
    this.terms = terms;
    this.termData = termData;
    this.cells = cells;
    DataSwitch[] switches =
        Arrays.stream(terms)
            .flatMap(term -> DataSwitch.of(model, term.source.error()).stream())
            .toArray(DataSwitch[]::new);
    searches = new Search[switches.length];
    Arrays.setAll(searches, k -> new Search(k, switches[k]));
    switchData =
        new DensityData(
            Arrays.stream(switches).map(DataSwitch::function).toArray(CompiledTerm[]::new),
            measurements);
  }

  /**
   * Finds the edges in a stretch of smooth data, and returns how many there are.
   *
   * @param stepFrom the first time for which the step gives the state
   * @param gradient where to add their movement, if anywhere
   */
  int find(
      Solution newSolution,
      Step newStep,
      DensityPiece newPiece,
      double stepFrom,
      double from,
      double to,
      @Nullable LossSums gradient) {
    count = 0;
    if (searches.length == 0) {
      return 0;
    }
    solution = newSolution;
    step = newStep;
    piece = newPiece;
    sums = gradient;
    resolution = Math.ulp(Math.abs(from) + Math.abs(to));
    double rounding = newStep.degree() == 0 ? 0 : Math.abs(stepFrom - newStep.start());
    sliver = 2 * rounding + DensityIntegral.narrowest(from, to);
    endsAtSwitch =
        newStep.end() - newStep.start() < newStep.length() && to >= newStep.end() - sliver;
    // The ends are drawn in, as the data or the state may jump exactly there.
    searchFrom(0, from + sliver, true, to - sliver, true);
    return count;
  }

  /** The edges are in increasing order. The last may lie a rounding after the stretch. */
  double edge(int number) {
    return edges[number];
  }

  /**
   * Searches with the switch of that number and all later ones.
   *
   * @param opens whether {@code from} is the start of the stretch, and not an edge
   * @param closes whether {@code to} is its end
   */
  private void searchFrom(int number, double from, boolean opens, double to, boolean closes) {
    if (number < searches.length && from < to) {
      searches[number].run(from, opens, to, closes);
    }
  }

  private double evaluate(CompiledTerm term, double time) {
    Step present = Objects.requireNonNull(step);
    term.error.readState(present, present.fraction(time));
    return term.error.evaluate(Objects.requireNonNull(solution), time, term.data);
  }

  /** What the loss gains at a time for each unit of the measure. */
  private double gain(double time) {
    DensityPiece present = Objects.requireNonNull(piece);
    double error = 0;
    for (int j = 0; j < terms.length; j++) {
      error += termData.load(j, present, time) ? evaluate(terms[j], time) : 0;
    }
    return present.cell() == DensityPiece.NO_CELL ? error : -cells.share(present.cell(), error);
  }

  /**
   * The search for one switch's edges. The later switches are searched between them, where their
   * functions are smooth, so an edge that several switches share counts once.
   */
  private final class Search {
    private final int number;
    private final DataSwitch turning;
    private final double[] values = new double[2 * PARTS + 1];
    private double start;
    private double end;
    private double largestStep;
    private int halvings;

    /** Up to where the later switches have been searched. */
    private double handedOn;

    private boolean handsOnStart;

    Search(int number, DataSwitch turning) {
      this.number = number;
      this.turning = turning;
    }

    private double valueAt(double time) {
      return switchData.load(number, Objects.requireNonNull(piece), time)
          ? evaluate(turning.function(), time)
          : Double.NaN;
    }

    private double sampleTime(int k) {
      return k == 2 * PARTS ? end : start + (end - start) * k / (2 * PARTS);
    }

    void run(double from, boolean opens, double to, boolean closes) {
      start = from;
      end = to;
      double range = sample();
      double size = size();
      if (range > ROUNDING * size) {
        // Round numbers put an edge exactly on a row or on the end of a step, where rounding could
        // show it to both sides or to neither. It goes to the earlier side, unless the solver has
        // stopped there for a switch, whose jump already holds it.
        double tie = TIE * (size + range);
        int last = 2 * PARTS;
        double first = opens ? offThreshold(0, 1, tie, 1) : from;
        end = closes ? offThreshold(last, last - 1, tie, endsAtSwitch ? -1 : 1) : to;
        start = first;
        range = start == from && end == to ? range : sample();
      }
      largestStep = JUMP_SHARE * range + ROUNDING * size;
      halvings = 0;
      handedOn = start;
      handsOnStart = opens;
      for (int k = 0; k < 2 * PARTS && range > ROUNDING * size; k += 2) {
        scan(sampleTime(k), values[k], values[k + 1], sampleTime(k + 2), values[k + 2], 0);
      }
      searchFrom(number + 1, handedOn, handsOnStart, end, closes);
    }

    /** Fills the values, and returns their range. */
    private double sample() {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < values.length; k++) {
        values[k] = valueAt(sampleTime(k));
        least = values[k] < least && Double.isFinite(values[k]) ? values[k] : least;
        most = values[k] > most && Double.isFinite(values[k]) ? values[k] : most;
      }
      return most - least;
    }

    /** How much the state contributes to the function at its last evaluation. */
    private double size() {
      TermKernel kernel = turning.function().error;
      double size = 0;
      for (int k = 0; k < kernel.states.length; k++) {
        size += Math.abs(kernel.state[k] * kernel.byState(k));
      }
      return Double.isFinite(size) ? size : 0;
    }

    /** The time of a sample at an end, moved in a direction until it is off the threshold. */
    private double offThreshold(int sample, int neighbour, double tie, int direction) {
      double time = sampleTime(sample);
      double slope = (values[sample] - values[neighbour]) / (time - sampleTime(neighbour));
      double margin = tie + TIE_SLIVERS * sliver * Math.abs(slope);
      if (turning.margin(values[sample]) <= margin) {
        for (double move = sliver; move < LONGEST_TIE * (end - start); move *= 2) {
          if (turning.margin(valueAt(time + direction * move)) > margin) {
            return time + direction * move;
          }
        }
      }
      return time;
    }

    /** Halves a part for as long as the function could cross and come back inside it. */
    private void scan(double from, double left, double middle, double to, double right, int depth) {
      double halfway = from + (to - from) / 2;
      double bend = Math.abs(left + right - 2 * middle);
      double margin =
          Math.min(turning.margin(middle), Math.min(turning.margin(left), turning.margin(right)));
      boolean crosses =
          turning.level(left) != turning.level(middle)
              || turning.level(middle) != turning.level(right);
      if (Math.abs(right - left) < MONOTONE_RISE * bend
          && (margin < bend || crosses)
          && depth < MAX_DEPTH
          && halvings++ < MAX_HALVINGS) {
        scan(from, left, valueAt(from + (halfway - from) / 2), halfway, middle, depth + 1);
        scan(halfway, middle, valueAt(halfway + (to - halfway) / 2), to, right, depth + 1);
      } else if (crosses) {
        bisect(from, left, halfway, middle);
        bisect(halfway, middle, to, right);
      }
    }

    /** Passes each change of level between two samples. */
    private void bisect(double from, double left, double to, double right) {
      if (turning.level(left) == turning.level(right)
          || Double.isNaN(left)
          || Double.isNaN(right)) {
        return;
      }
      if (to - from <= resolution) {
        pass(from, to, Math.abs(right - left));
        return;
      }
      double halfway = from + (to - from) / 2;
      double middle = valueAt(halfway);
      bisect(from, left, halfway, middle);
      bisect(halfway, middle, to, right);
    }

    private void pass(double before, double after, double change) {
      searchFrom(number + 1, handedOn, handsOnStart, before, false);
      handedOn = after;
      handsOnStart = false;
      Solution present = Objects.requireNonNull(solution);
      present.poll();
      if (count == MAX_EDGES) {
        throw DensityIntegral.tooRough(present, after);
      }
      edges = count < edges.length ? edges : Arrays.copyOf(edges, 2 * count);
      edges[count++] = after;
      LossSums gradient = sums;
      if (gradient != null && turning.moves()) {
        addMovement(before, after, change, gradient);
      }
    }

    private void addMovement(double before, double after, double change, LossSums gradient) {
      double speed = end - after > before - start ? speed(after, end) : speed(before, start);
      // Where the function itself jumps, the edge stays with the data's row or the solver's switch.
      if (!(change <= largestStep + 2 * Math.abs(speed) * resolution)) {
        return;
      }
      DensityPiece present = Objects.requireNonNull(piece);
      double density =
          present.density().applyAsDouble(Math.min(Math.max(after, present.from()), present.to()));
      double weight = density * (gain(after) - gain(before)) / speed;
      if (weight != 0 && Double.isFinite(weight) && switchData.load(number, present, after)) {
        turning
            .function()
            .add(
                Objects.requireNonNull(solution),
                Objects.requireNonNull(step),
                after,
                weight,
                gradient);
      }
    }

    private double speed(double time, double toward) {
      double spacing = (time + STENCIL_SHARE * (toward - time)) - time;
      double sum = 0;
      for (int k = 0; k < STENCIL.length; k++) {
        sum += STENCIL[k] * valueAt(time + k * spacing);
      }
      return sum / spacing;
    }
  }
}
