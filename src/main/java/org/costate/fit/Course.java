package org.costate.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.costate.fit.StartOutcome.Ending;
import org.jspecify.annotations.Nullable;

/** The record of one start: its steps, what ran, and its answer so far. It tells the listener. */
final class Course implements Progress {
  /** The point that the listener sees. */
  final Point current;

  private final Coordinates coordinates;
  private final Consumer<Progress> listener;
  private final int stepLimit;
  private final List<String> methods = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Supplier<ProblemCost> newCost;

  /** Gives the listener the whole loss under a random measure, without touching the descent. */
  private @Nullable ProblemCost onlooker;

  private final Point seen;
  private int seenStep = -1;
  private String phase = "";
  private int step;
  private boolean opened;

  Course(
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
    current = new Point(start);
    seen = new Point(start);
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

  void warn(String warning) {
    warnings.add(warning);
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
    return evaluated().loss;
  }

  @Override
  public double gradientNorm() {
    return evaluated().gradientNorm();
  }

  @Override
  public double[] point() {
    return coordinates.toLinear(current.coordinates);
  }

  @Override
  public String phase() {
    return phase;
  }

  private Point evaluated() {
    if (!Double.isNaN(current.loss)) {
      return current;
    }
    if (seenStep != step) {
      seenStep = step;
      if (onlooker == null) {
        onlooker = newCost.get();
      }
      // Where the whole span cannot be solved, the last figures stand.
      System.arraycopy(current.coordinates, 0, seen.coordinates, 0, seen.coordinates.length);
      seen.evaluate(onlooker);
    }
    return seen;
  }
}
