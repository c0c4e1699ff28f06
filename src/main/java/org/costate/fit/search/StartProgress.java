package org.costate.fit.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.costate.fit.Checkpoint;
import org.costate.fit.Progress;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.LossState;
import org.costate.fit.cost.ProblemCost;
import org.jspecify.annotations.Nullable;

/** The record of one start: its steps, what ran, and its answer so far. It tells the listener. */
final class StartProgress implements Progress {
  /** The point that the listener sees. */
  final Iterate current;

  private final Coordinates coordinates;
  private final Consumer<Progress> listener;
  private final int stepLimit;
  private final List<String> methods = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Supplier<ProblemCost> newCost;

  /** Gives the listener the whole loss under a random measure, without touching the descent. */
  private @Nullable ProblemCost onlooker;

  // What the onlooker last found, and at which steps. It stands where a later solve fails.
  private double seenLoss = Double.NaN;
  private double seenNorm = Double.NaN;
  private int lossStep = -1;
  private int normStep = -1;
  private List<StartOutcome.Minimum> others = List.of();
  private String phase = "";
  private int step;
  private boolean opened;

  StartProgress(
      Coordinates coordinates,
      double[] start,
      Checkpoint from,
      int stepLimit,
      Consumer<Progress> listener,
      Supplier<ProblemCost> newCost) {
    this.coordinates = coordinates;
    this.stepLimit = stepLimit;
    this.listener = listener;
    this.newCost = newCost;
    current = new Iterate(start);
    opened = from.point() != null;
    step = opened ? from.step() : 0;
  }

  /** Names what runs from now on. */
  void enter(String newPhase) {
    phase = newPhase;
  }

  /** Notes that a method ran within the present phase. */
  void note(String method) {
    if (!methods.contains(method)) {
      methods.add(method);
    }
  }

  /** Counts all that has run as parts of one method. */
  void noteOnly(String method) {
    methods.clear();
    methods.add(method);
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  void keep(List<StartOutcome.Minimum> minima) {
    others = minima;
  }

  /** The other minima that the start has met. */
  List<StartOutcome.Minimum> others() {
    return others;
  }

  /** Reports the starting point, the first time it is called. */
  void open() {
    if (!opened) {
      opened = true;
      listener.accept(this);
    }
  }

  /** Throws {@link Interruption} if there is no room for another step. */
  void claimStep() {
    if (step >= stepLimit) {
      throw new Interruption(Ending.STEP_LIMIT);
    }
  }

  void reportStep() {
    step++;
    listener.accept(this);
  }

  int stepsLeft() {
    return stepLimit - step;
  }

  List<String> methods() {
    return List.copyOf(methods);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public double loss() {
    if (current.state() instanceof LossState.Known known) {
      return known.value();
    }
    if (lossStep != step) {
      lossStep = step;
      double value = onlooker().value(current.coordinates());
      seenLoss = Double.isFinite(value) ? value : seenLoss;
    }
    return seenLoss;
  }

  @Override
  public double gradientNorm() {
    if (current.state() instanceof LossState.Known known) {
      return known.gradientNorm();
    }
    if (normStep != step) {
      normStep = step;
      Iterate seen = current.copy();
      seen.evaluate(onlooker());
      seenNorm = seen.state() instanceof LossState.Known known ? known.gradientNorm() : seenNorm;
    }
    return seenNorm;
  }

  @Override
  public double[] point() {
    return coordinates.toLinear(current.coordinates());
  }

  @Override
  public String phase() {
    return phase;
  }

  private ProblemCost onlooker() {
    if (onlooker == null) {
      onlooker = newCost.get();
    }
    return onlooker;
  }
}
