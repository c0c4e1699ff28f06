package org.costate.model.doses;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.model.Dosing;
import org.costate.model.doses.DosePlan.BoundRestart;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** The doses that are still to come in a solve, and the infusions that are running. */
public final class DoseAgenda {
  /**
   * The last period but {@code back} − 1 before a restart, in which only its regimens are given.
   */
  public record Period(BoundRestart restart, int back) {}

  /** What is due at one of the solver's times. */
  private sealed interface Due {
    double time();

    Dosing.Side side();

    int order();
  }

  private record Restarting(double time, Dosing.Side side, int order, BoundRestart restart)
      implements Due {}

  /**
   * The starts or the ends of a train's doses from {@code first}, which is at {@code origin}, to
   * {@code last}.
   */
  private record Edges(DoseTrain train, boolean ends, double origin, long first, long last) {}

  private record Edge(double time, Dosing.Side side, int order, Edges edges, long j)
      implements Due {}

  /** A moment from which the doses can go on. */
  public static final class Memento {
    private final List<Due> waiting;
    private final long[] running;
    private final int cancelledBelow;

    private Memento(List<Due> waiting, long[] running, int cancelledBelow) {
      this.waiting = waiting;
      this.running = running;
      this.cancelledBelow = cancelledBelow;
    }
  }

  /** A dose of a steady regimen this near to the restart, against the times involved, is at it. */
  private static final double SAME_PHASE = 1e-13;

  /** Beyond so many intervals, a time no longer tells which dose is meant. */
  private static final double MOST_INTERVALS = 1e9;

  private static final Comparator<Due> IN_TURN =
      Comparator.comparing(Due::side)
          .thenComparingInt(Due::order)
          .thenComparing(due -> due instanceof Edge edge && edge.edges.ends);

  private final DosedSystem system;
  private final DoseLayout layout;
  private final PriorityQueue<Due> later =
      new PriorityQueue<>(Comparator.comparingDouble(Due::time));
  private final PriorityQueue<Due> now = new PriorityQueue<>(IN_TURN);

  /** How many infusions make up each inflow. */
  private final long[] running;

  private int cancelledBelow;
  private @Nullable Period period;

  /** Where the entry under way notes its effects, if derivatives are wanted. */
  private @Nullable List<DoseEffect> effects;

  public DoseAgenda(DosedSystem system, DoseLayout layout) {
    this.system = system;
    this.layout = layout;
    running = new long[layout.infused().size()];
  }

  /** Prepares a whole solve from its start, or else one period of a steady state. */
  public void begin(DosePlan plan, double start, @Nullable Period only) {
    later.clear();
    now.clear();
    cancelledBelow = 0;
    period = only;
    effects = null;
    stopInfusions();
    if (only != null) {
      later.add(
          new Restarting(start, Dosing.Side.BEFORE_SAMPLES, only.restart.order, only.restart));
      return;
    }
    double[] slots = system.slots();
    for (DoseTrain train : plan.trains) {
      train.check(slots, false);
      double at = slots[train.at()] - slots[layout.shift()];
      requireStarted(at + slots[train.lag()], start);
      schedule(new Edges(train, false, at + train.delay(false, slots), 0, train.last()), 0);
      if (!train.isBolus()) {
        schedule(new Edges(train, true, at + train.delay(true, slots), 0, train.last()), 0);
      }
    }
    for (BoundRestart restart : plan.restarts) {
      restart.regimens.forEach(train -> train.check(slots, true));
      double at = plan.timeBefore(restart, 0, slots);
      requireStarted(at, start);
      later.add(new Restarting(at, restart.source.side(), restart.order, restart));
    }
  }

  private void requireStarted(double time, double start) {
    if (!(time >= start - system.rounding(start))) {
      double shift = system.slots()[layout.shift()];
      throw new SolveFailure(
          SolveFailure.Reason.NOT_A_NUMBER,
          start + shift,
          "A dose at t = %s comes before t0 = %s. Give an earlier t0, or bound the unknowns that set these times."
              .formatted(Failures.show(time + shift), Failures.show(start + shift)));
    }
  }

  /**
   * An infusion's end leaves the state as it is, so it can wait until its start has surely come.
   */
  private void schedule(Edges edges, long j) {
    if (j <= edges.last) {
      DoseTrain train = edges.train;
      double[] slots = system.slots();
      boolean isStated = j == 0 && slots[train.lag()] == 0;
      Dosing.Side side =
          edges.ends
              ? Dosing.Side.AFTER_SAMPLES
              : isStated ? train.dose().side() : Dosing.Side.UNSTATED;
      later.add(
          new Edge(
              edges.origin + (double) (j - edges.first) * slots[train.every()],
              side,
              train.order(),
              edges,
              j));
    }
  }

  /** The time of the next thing to do, or +∞. */
  public double nextTime() {
    Due first = firstOf(now);
    first = first == null ? firstOf(later) : first;
    return first == null ? Double.POSITIVE_INFINITY : first.time();
  }

  private @Nullable Due firstOf(PriorityQueue<Due> queue) {
    while (!queue.isEmpty() && queue.element().order() < cancelledBelow) {
      queue.remove();
    }
    return queue.peek();
  }

  /** The side of the entry whose turn it is among those due by this time, if any is. */
  public Dosing.@Nullable Side sideDue(double upTo) {
    while (!later.isEmpty() && later.element().time() <= upTo) {
      now.add(later.remove());
    }
    Due first = firstOf(now);
    return first == null ? null : first.side();
  }

  /** Whether the entry whose turn it is repeats a dose. Only repeats can go on without end. */
  public boolean isRepeat() {
    return now.element() instanceof Edge edge && edge.j > edge.edges.first;
  }

  /** How the time of the entry whose turn it is moves. */
  public SlotSum timeChange(DosePlan plan) {
    Due due = now.element();
    return due instanceof Edge edge
        ? edge.edges.train.timeChange(edge.j, edge.edges.ends, system.slots())
        : plan.timeChangeBefore(((Restarting) due).restart, period == null ? 0 : period.back);
  }

  /**
   * Gives the entry whose turn it is.
   *
   * @param noted takes its effects on derivatives, if they are wanted
   * @param wasSet is told each state that jumps
   */
  public void give(
      double[] state,
      @Nullable List<DoseEffect> noted,
      IntConsumer wasSet,
      Function<BoundRestart, DoseEffect.AddedSteadyState> steadyStates) {
    effects = noted;
    Due due = now.remove();
    double[] slots = system.slots();
    if (due instanceof Restarting restarting) {
      if (period == null) {
        restart(restarting.restart, state, steadyStates);
        IntStream.range(0, state.length).forEach(wasSet);
      }
      restarting.restart.regimens.forEach(train -> join(train, restarting));
    } else if (due instanceof Edge edge) {
      DoseTrain train = edge.edges.train;
      if (train.isBolus()) {
        state[train.state()] += train.arriving(slots);
        wasSet.accept(train.state());
        SlotSum change = noted == null ? SlotSum.ZERO : train.plusArriving(SlotSum.ZERO, 1, slots);
        if (!change.isZero()) {
          note(new DoseEffect.AddedAmount(train.state(), change));
        }
      } else {
        infuse(train, edge.edges.ends ? -1 : 1);
      }
      schedule(edge.edges, edge.j + 1);
    }
  }

  private void restart(
      BoundRestart restart,
      double[] state,
      Function<BoundRestart, DoseEffect.AddedSteadyState> steadyStates) {
    boolean superposes = restart.source.superposes();
    if (!superposes) {
      cancelledBelow = Math.max(cancelledBelow, restart.order);
      stopInfusions();
    }
    double kept = superposes ? 1 : 0;
    double initial = (restart.regimens.isEmpty() ? 1 : 0) - kept;
    for (int i = 0; i < state.length; i++) {
      state[i] = kept * state[i] + initial * system.slots()[layout.firstInitial() + i];
    }
    note(new DoseEffect.MixedWithInitial(kept, initial, layout.firstInitial()));
    if (!restart.regimens.isEmpty()) {
      DoseEffect.AddedSteadyState steady = steadyStates.apply(restart);
      Arrays.setAll(state, i -> state[i] + steady.state()[i]);
      note(steady);
    }
  }

  /**
   * Takes up a regimen that has run for ever. Its earlier doses may not have started yet, after a
   * long lag, or may still be running.
   */
  private void join(DoseTrain train, Restarting restarting) {
    double[] slots = system.slots();
    double ahead = slots[train.at()] - slots[restarting.restart.at];
    if (train.isConstant()) {
      infuse(train, 1);
      if (period == null) {
        schedule(new Edges(train, true, restarting.time + ahead, 0, 0), 0);
      }
      return;
    }
    Edges starts = remaining(train, false, restarting, ahead);
    schedule(starts, starts.first);
    if (!train.isBolus()) {
      Edges ends = remaining(train, true, restarting, ahead);
      schedule(ends, ends.first);
      infuse(train, starts.first - ends.first);
    }
  }

  /**
   * The starts or ends from the restart on, or those of one period. They are counted and not
   * compared with its ends, so that rounding can neither drop one nor give it twice.
   */
  private Edges remaining(DoseTrain train, boolean ends, Restarting restarting, double ahead) {
    double[] slots = system.slots();
    double every = slots[train.every()];
    double delay = ahead + train.delay(ends, slots);
    double near = SAME_PHASE * (Math.abs(slots[train.at()]) + Math.abs(delay) + every);
    double first = Math.ceil((-delay - near) / every);
    train.require(
        Math.abs(first) < MOST_INTERVALS && first <= train.dose().count(),
        "interval",
        every,
        "more than a billionth of its lag, of its duration and of the time since t0, and last until the regimens beside it start",
        slots);
    double wait = delay + first * every;
    double origin = restarting.time + (wait <= near ? 0 : wait);
    if (period == null) {
      return new Edges(train, ends, origin, (long) first, train.last());
    }
    long each = Math.round(slots[restarting.restart.period] / every);
    long from = (long) first - period.back * each;
    return new Edges(train, ends, origin, from, from + each - 1);
  }

  /** Starts so many of a train's infusions, or ends them. */
  private void infuse(DoseTrain train, long number) {
    double[] slots = system.slots();
    int k = train.inflow() - layout.firstInflow();
    running[k] += number;
    if (running[k] == 0) {
      // Sums of rates would leave their rounding behind as an inflow that never ends.
      system.set(train.inflow(), 0);
      note(new DoseEffect.StoppedInflow(train.inflow()));
    } else {
      system.set(train.inflow(), slots[train.inflow()] + (double) number * train.rate(slots));
      if (effects != null) {
        effects.add(
            new DoseEffect.AddedRate(train.inflow(), train.rateChange((double) number, slots)));
      }
    }
  }

  private void stopInfusions() {
    for (int k = 0; k < running.length; k++) {
      running[k] = 0;
      system.set(layout.firstInflow() + k, 0);
      note(new DoseEffect.StoppedInflow(layout.firstInflow() + k));
    }
  }

  private void note(DoseEffect effect) {
    if (effects != null) {
      effects.add(effect);
    }
  }

  public Memento save() {
    return new Memento(
        Stream.concat(now.stream(), later.stream()).toList(), running.clone(), cancelledBelow);
  }

  public void restore(Memento memento) {
    now.clear();
    later.clear();
    later.addAll(memento.waiting);
    System.arraycopy(memento.running, 0, running, 0, running.length);
    cancelledBelow = memento.cancelledBelow;
  }
}
