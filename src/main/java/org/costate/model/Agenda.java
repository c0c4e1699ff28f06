package org.costate.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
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
      load(k, pieceAt(inputs[k], system.shownTime(start) + system.rounding(start)));
    }
  }

  /** Prepares a solve without timed events, in which the inputs stay as they are at one time. */
  void beginHeld(Binding binding, double time) {
    firings.clear();
    inputs = new Piecewise[0];
    for (int k = 0; k < binding.inputs.length; k++) {
      double value = binding.inputs[k].at(system.shownTime(time) + system.rounding(time));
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

  /** The piece that holds at a model time; −1 before the first knot. */
  static int pieceAt(Piecewise input, double time) {
    int found = Arrays.binarySearch(input.knots(), time + 0.0);
    return found >= 0 ? found : -found - 2;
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
        ? knots[pieces[input] + 1] - system.slots[Slots.SHIFT]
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

  void passKnots(double upTo) {
    for (int k = 0; k < inputs.length; k++) {
      while (nextKnot(k) <= upTo) {
        load(k, pieces[k] + 1);
      }
    }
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
