package org.costate.gradient;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.costate.model.Jump;
import org.costate.model.Observer;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Stores a forward solution and takes the adjoint back through it. A solution too long to store is
 * cut into segments, and each is solved again from a checkpoint when the adjoint gets there.
 */
final class Tape implements Observer {
  /** Told of the adjoint after each thing that it has been taken back through. */
  interface Tracer {
    void at(double time, double[] adjoint, boolean takesTime);
  }

  /** A step, or a jump if there is one. */
  private static final class Entry {
    final Step step;
    @Nullable Jump jump;
    double from;
    double to;
    int mark;

    Entry(int size) {
      step = new Step(size);
    }
  }

  private final Solution solution;
  private final int size;
  private final long maxBytes;
  private final int capacity;
  private final List<Entry> entries = new ArrayList<>();
  private final TreeMap<Integer, Solution.Memento> checkpoints = new TreeMap<>();
  private @Nullable LossIntegral loss;

  /** Set during the first run alone, as segments that are solved again show nothing new. */
  private @Nullable IntervalLoss surveyed;

  private int used;
  private int segment;

  Tape(Solution solution, int size, long maxBytes) {
    this.solution = solution;
    this.size = size;
    this.maxBytes = maxBytes;
    capacity = (int) Math.max(8, Math.min(1 << 24, maxBytes / 2 / Step.bytes(size)));
  }

  /** Runs the solution, which has begun, to its end. There is no loss in an equilibration. */
  void record(@Nullable LossIntegral integral) {
    loss = integral;
    checkpoints.clear();
    segment = 0;
    surveyed = integral == null ? null : integral.intervals;
    runThrough(Integer.MAX_VALUE);
    surveyed = null;
  }

  private void runThrough(int lastSegment) {
    used = 0;
    while (solution.advance(this)) {
      if (used >= capacity) {
        if (segment == lastSegment) {
          return;
        }
        keep(++segment, solution.save());
        used = 0;
      }
    }
  }

  /**
   * When even the checkpoints are too many, every other one goes, to be made again on the way back.
   */
  private void keep(int number, Solution.Memento checkpoint) {
    if (checkpoints.size() >= Math.max(8, maxBytes / 2 / solution.mementoBytes())) {
      Iterator<Integer> numbers = checkpoints.keySet().iterator();
      for (int k = 0; numbers.hasNext(); k++) {
        numbers.next();
        if (k % 2 == 1) {
          numbers.remove();
        }
      }
    }
    checkpoints.put(number, checkpoint);
  }

  /** Takes the adjoint from the end to the start, summing the loss on the way. */
  void reverse(double[] adjoint, LossSums sums, @Nullable Tracer tracer) {
    while (true) {
      for (int k = used - 1; k >= 0; k--) {
        reverse(entries.get(k), adjoint, sums, tracer);
      }
      if (segment == 0) {
        return;
      }
      int wanted = segment - 1;
      checkpoints.remove(segment);
      Map.Entry<Integer, Solution.Memento> nearest = checkpoints.floorEntry(wanted);
      if (nearest == null) {
        solution.beginAgain();
      } else {
        solution.restore(nearest.getValue());
      }
      segment = nearest == null ? 0 : nearest.getKey();
      runThrough(wanted);
    }
  }

  private void reverse(Entry entry, double[] adjoint, LossSums sums, @Nullable Tracer tracer) {
    solution.poll();
    solution.rewind(entry.mark);
    Jump jump = entry.jump;
    if (jump != null) {
      if (loss != null && loss.intervals != null) {
        loss.intervals.reverse(jump);
      }
      solution.reverse(jump, adjoint);
    } else {
      if (loss != null) {
        loss.reverse(solution, entry.step, entry.from, entry.to, sums);
      }
      solution.reverse(entry.step, adjoint, sums.cotangents, sums.seeded);
      sums.seeded = false;
    }
    if (tracer != null) {
      tracer.at(
          jump != null ? jump.time() : entry.step.start(),
          adjoint,
          jump == null && entry.step.degree() > 0);
    }
  }

  private Entry blank() {
    if (used == entries.size()) {
      entries.add(new Entry(size));
    }
    return entries.get(used);
  }

  private Entry append(@Nullable Jump jump) {
    Entry entry = blank();
    entry.jump = jump;
    entry.mark = solution.mark();
    used++;
    return entry;
  }

  @Override
  public Step blankStep() {
    return blank().step;
  }

  @Override
  public void passed(Step step, double from, double to) {
    Entry entry = append(null);
    entry.from = from;
    entry.to = to;
    if (surveyed != null) {
      surveyed.advance(solution, step, from, to, null, null);
    }
  }

  @Override
  public void jumped(Jump jump) {
    append(jump);
  }

  @Override
  public double lossRate(double dataTime, double time, double[] state) {
    return loss == null ? 0 : loss.rate(solution, dataTime, time, state);
  }

  @Override
  public double[] averaged(double time, double[] state) {
    return loss == null
        ? Observer.super.averaged(time, state)
        : loss.averaged(solution, time, state);
  }
}
