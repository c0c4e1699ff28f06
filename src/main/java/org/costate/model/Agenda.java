package org.costate.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.TreeMap;
import org.costate.model.inputs.DelayedInputs;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;

/** What is still to come at known times: timed events, and the knots of recorded inputs. */
final class Agenda {
  /** The firing of a schedule that comes after {@code repeat} periods. */
  record Firing(double time, int order, Binding.Schedule schedule, double repeat) {}

  record Memento(List<Firing> firings, int[] pieces) {}

  private final ModelSystem system;
  private final PriorityQueue<Firing> firings =
      new PriorityQueue<>(Comparator.comparingDouble(Firing::time));
  private final int[] pieces;
  private Piecewise[] inputs = {};

  Agenda(ModelSystem system) {
    this.system = system;
    pieces = new int[system.model.slots.inputs.size()];
  }

  void begin(Binding binding, double start) {
    firings.clear();
    double earliest = start - system.rounding(start);
    for (int order = 0; order < binding.schedules.size(); order++) {
      Binding.Schedule schedule = binding.schedules.get(order);
      double first = system.slots[schedule.timeSlot()] - system.slots[Slots.SHIFT];
      double every = system.slots[schedule.everySlot()];
      if (Double.isNaN(first)
          || (schedule.event().count() > 1 && !(every > 0 && Double.isFinite(every)))) {
        throw new SolveFailure(
            SolveFailure.Reason.NOT_A_NUMBER,
            system.shownTime(start),
            "An event has the time "
                + Failures.show(first)
                + " and the period "
                + Failures.show(every)
                + ". A time must be a number and a period positive: bound the parameters that set them.");
      }
      add(order, schedule, first >= earliest ? 0 : Math.ceil((earliest - first) / every));
    }
    inputs = binding.inputs;
    for (int k = 0; k < inputs.length; k++) {
      // A knot that moves is passed as a jump even at the start, so that a lag of 0 has its slope.
      int side = system.model.slots.movingLag(k) == Slots.NO_LAG ? 1 : -1;
      load(
          k,
          DelayedInputs.pieceAt(
              inputs[k].knots(),
              finiteLag(k, start),
              system.shownTime(start) + side * system.rounding(start)));
    }
  }

  /** Prepares a solve without timed events, in which the inputs stay as they are at one time. */
  void beginHeld(Binding binding, double time) {
    firings.clear();
    inputs = new Piecewise[0];
    for (int k = 0; k < binding.inputs.length; k++) {
      double value =
          binding.inputs[k].at(system.shownTime(time) + system.rounding(time) - finiteLag(k, time));
      for (int part = 0; part < Slots.PER_INPUT; part++) {
        system.set(system.model.slots.input(k) + part, part == 1 ? value : 0);
      }
    }
  }

  private void add(int order, Binding.Schedule schedule, double repeat) {
    double time = system.slots[schedule.timeSlot()] + repeat * system.slots[schedule.everySlot()];
    int count = schedule.event().count();
    if ((repeat < count || count == Integer.MAX_VALUE)
        && time - system.rounding(time) <= schedule.event().until()) {
      firings.add(new Firing(time - system.slots[Slots.SHIFT], order, schedule, repeat));
    }
  }

  private double finiteLag(int input, double time) {
    double lag = system.model.slots.lagIn(system.slots, input);
    if (!Double.isFinite(lag)) {
      throw new SolveFailure(
          SolveFailure.Reason.NOT_A_NUMBER,
          system.shownTime(time),
          "The lag of a delayed input is "
              + Failures.show(lag)
              + ". Bound the parameters that set it.");
    }
    return lag;
  }

  /** Slot number {@code part} of a piece: its knot, then its coefficients. */
  static double slotOf(Piecewise input, int piece, int part) {
    if (part == 0) {
      return input.knots()[Math.max(piece, 0)];
    }
    return piece < 0 && part > 1 ? 0 : input.coefficients()[4 * Math.max(piece, 0) + part - 1];
  }

  private void load(int input, int piece) {
    pieces[input] = piece;
    for (int part = 0; part < Slots.PER_INPUT; part++) {
      system.set(system.model.slots.input(input) + part, slotOf(inputs[input], piece, part));
    }
  }

  private double nextKnot(int input) {
    double[] knots = inputs[input].knots();
    return pieces[input] + 1 < knots.length
        ? knots[pieces[input] + 1]
            + system.model.slots.lagIn(system.slots, input)
            - system.slots[Slots.SHIFT]
        : Double.POSITIVE_INFINITY;
  }

  double nextKnot() {
    double next = Double.POSITIVE_INFINITY;
    for (int k = 0; k < inputs.length; k++) {
      next = Math.min(next, nextKnot(k));
    }
    return next;
  }

  double nextFiring() {
    return firings.isEmpty() ? Double.POSITIVE_INFINITY : firings.element().time;
  }

  /** The slot of a lag that moves one of the knots that are due, or {@link Slots#NO_LAG}. */
  int dueLag(double upTo) {
    for (int k = 0; k < inputs.length; k++) {
      if (system.model.slots.movingLag(k) != Slots.NO_LAG && nextKnot(k) <= upTo) {
        return system.model.slots.movingLag(k);
      }
    }
    return Slots.NO_LAG;
  }

  /** Passes the knots that are due and move with that lag, or with none. */
  void passKnots(double upTo, int lag) {
    for (int k = 0; k < inputs.length; k++) {
      while (system.model.slots.movingLag(k) == lag && nextKnot(k) <= upTo) {
        load(k, pieces[k] + 1);
      }
    }
  }

  /** The knots before a time that move with a lag, each with the slot of that lag. */
  static SortedMap<Double, Integer> movingKnotsBefore(double end, Binding binding, double[] slots) {
    SortedMap<Double, Integer> found = new TreeMap<>();
    Slots layout = binding.model.slots;
    for (int k = 0; k < binding.inputs.length; k++) {
      int lag = layout.movingLag(k);
      double[] knots = binding.inputs[k].knots();
      for (int i = 0;
          lag != Slots.NO_LAG
              && i < knots.length
              && knots[i] + slots[lag] - slots[Slots.SHIFT] < end;
          i++) {
        found.put(knots[i] + slots[lag] - slots[Slots.SHIFT], lag);
      }
    }
    return found;
  }

  /** Takes the firings that are due, in the order in which their events are listed. */
  List<Firing> takeFirings(double upTo) {
    if (nextFiring() > upTo) {
      return List.of();
    }
    List<Firing> due = new ArrayList<>();
    while (nextFiring() <= upTo) {
      due.add(firings.remove());
    }
    due.sort(Comparator.comparingInt(Firing::order));
    due.forEach(firing -> add(firing.order, firing.schedule, firing.repeat + 1));
    return due;
  }

  Memento save() {
    return new Memento(List.copyOf(firings), pieces.clone());
  }

  void restore(Memento memento) {
    firings.clear();
    firings.addAll(memento.firings);
    System.arraycopy(memento.pieces, 0, pieces, 0, pieces.length);
  }
}
