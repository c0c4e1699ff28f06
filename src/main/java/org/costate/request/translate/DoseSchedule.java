package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.number;
import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.model.Dosing;
import org.costate.model.Event;
import org.costate.model.Piecewise;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.model.doses.PeriodicState;
import org.costate.request.check.FaultCollector;

/**
 * Puts one run's doses in the order of their times at the guesses, and decides which steady
 * regimens share a steady state.
 *
 * @param prefix the start of a message about the run
 */
record DoseSchedule(
    List<WrittenDose> written, Set<String> infused, String prefix, FaultCollector faults) {
  /** Joint regimens must come round together within so many doses of any of them. */
  private static final int MOST_IN_PERIOD = 1000;

  /** Intervals such as 1/3 are whole fractions of a period only to about this share. */
  private static final double WHOLE = 1e-12;

  /** A constant infusion repeats itself after any time. */
  private static final Quantity ANY_PERIOD = new Quantity.Known(1);

  private record Placed(WrittenDose written, double time, double every) {}

  /** The latest t0 that leaves room for every dose. One of unknown time may come from 0 on. */
  double latestStart(DraftSetup draft) {
    return (faults.count() > 0 ? Stream.<WrittenDose>empty() : written.stream())
        .map(dose -> draft.estimate(dose.at()))
        .mapToDouble(time -> time.known() ? time.value() : Math.min(0, time.value()))
        .filter(ColumnChecks::isTime)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The doses of a solve from this t0; none if the request has a fault. */
  Dosing from(Quantity t0, DraftSetup draft) {
    if (faults.count() > 0 || (written.isEmpty() && infused.isEmpty())) {
      return Dosing.NONE;
    }
    List<Placed> placed =
        written.stream()
            .map(dose -> place(dose, draft))
            .sorted(
                Comparator.comparingDouble(Placed::time)
                    .thenComparing(dose -> !dose.written.joins()))
            .toList();
    List<Dosing.Entry> entries = new ArrayList<>();
    int joinedUpTo = 0;
    for (int i = 0; i < placed.size(); i++) {
      WrittenDose next = placed.get(i).written;
      Dosing.Dose dose = next.dose();
      if (!(next.joins() && dose != null && dose.count() == Integer.MAX_VALUE)) {
        requireStarted(placed.get(i), draft.estimate(t0));
      }
      if (next.joins() && i >= joinedUpTo) {
        joinedUpTo = endOfGroup(placed, i);
        // With no dose before them, the regimens have been running since before the solve starts.
        entries.add(joint(placed.subList(i, joinedUpTo), i == 0 ? t0 : next.at(), draft));
        warnOfCutOff(placed.subList(0, i), placed.get(i));
      } else if (next.steady() && !next.joins() && dose != null) {
        checkSteady(next.pointer(), next.at(), draft);
        entries.add(
            new Dosing.Restart(
                next.at(),
                next.side(),
                List.of(dose),
                period(List.of(dose), next.pointer(), draft),
                next.superposes()));
        warnIfNonlinear(next, draft);
      } else if (!next.steady()) {
        if (next.resets()) {
          entries.add(new Dosing.Restart(next.at(), next.side(), List.of(), ANY_PERIOD, false));
        }
        Stream.ofNullable(dose).forEach(entries::add);
      }
    }
    return new Dosing(infused, entries);
  }

  private Placed place(WrittenDose dose, DraftSetup draft) {
    double time = draft.estimate(dose.at()).value();
    if (!ColumnChecks.isTime(time)) {
      faults.add(
          dose.pointer() + "/at",
          prefix + "the time is " + time + ", not between -1e100 and 1e100.");
    }
    return new Placed(
        dose, time, dose.dose() == null ? 0 : draft.estimate(dose.dose().every()).value());
  }

  private void requireStarted(Placed dose, DraftSetup.Estimate t0) {
    if (dose.time < t0.value()) {
      faults.add(
          dose.written.pointer() + "/at",
          "%sthe dose at %s comes before t0 (%s). Start no later than the first dose."
              .formatted(prefix, number(dose.time), number(t0.value())));
    }
  }

  /** Steady regimens that start within one interval of the first run side by side. */
  private static int endOfGroup(List<Placed> placed, int first) {
    double start = placed.get(first).time;
    double longest = placed.get(first).every;
    int end = first + 1;
    for (int i = end;
        i < placed.size()
            && (placed.get(i).written.joins()
                || !(placed.get(i).written.steady() || placed.get(i).written.resets()));
        i++) {
      Placed next = placed.get(i);
      if (next.written.joins()) {
        longest = Math.max(longest, next.every);
        if (next.time > start && next.time >= start + longest) {
          break;
        }
        end = i + 1;
      }
    }
    return end;
  }

  private Dosing.Restart joint(List<Placed> group, Quantity at, DraftSetup draft) {
    String pointer = group.get(group.size() - 1).written.pointer();
    List<Dosing.Dose> doses =
        group.stream()
            .map(Placed::written)
            .filter(WrittenDose::joins)
            .flatMap(dose -> Stream.ofNullable(dose.dose()))
            .toList();
    checkSteady(pointer, at, draft);
    Setup setup = draft.setup();
    if (setup.inputs().values().stream().anyMatch(DoseSchedule::changes)) {
      faults.warn(
          "A steady regimen's steady state is found with each input held at the value that it has where that state is set.");
    }
    if (setup.events().stream()
        .anyMatch(event -> event instanceof Event.Timed timed && timed.count() > 1)) {
      faults.warn(
          "A steady regimen's steady state is found without the timed events. If they too have gone on for ever, write them as steady doses.");
    }
    // A trough drawn at the regimen's time belongs to the steady state, on either side of the dose.
    return new Dosing.Restart(
        at, Dosing.Side.BEFORE_SAMPLES, doses, period(doses, pointer, draft), false);
  }

  private void checkSteady(String pointer, Quantity at, DraftSetup draft) {
    int states = draft.setup().equations().rates().size();
    if (states > PeriodicState.MOST_STATES) {
      faults.add(
          pointer + "/steady",
          "a steady regimen allows at most %d states, and the model has %d. Give the earlier doses with \"every\" and \"count\"."
              .formatted(PeriodicState.MOST_STATES, states));
    }
    if (!draft.estimate(at).known()
        && draft.setup().inputs().values().stream().anyMatch(DoseSchedule::changes)) {
      faults.add(
          pointer + "/steady",
          "a steady regimen cannot start at an unknown time or t0 beside an input that changes. Fit a lag in \"dosing\" instead.");
    }
  }

  private static boolean changes(Piecewise input) {
    return input.knots().length > 1;
  }

  /** The shortest time after which all the regimens repeat. */
  private Quantity period(List<Dosing.Dose> doses, String pointer, DraftSetup draft) {
    List<Quantity> intervals =
        doses.stream()
            .filter(dose -> dose.delivery() != Dosing.Delivery.CONSTANT_UNTIL)
            .map(Dosing.Dose::every)
            .distinct()
            .toList();
    if (intervals.size() <= 1) {
      return intervals.isEmpty() ? ANY_PERIOD : intervals.get(0);
    }
    List<DraftSetup.Estimate> lengths = intervals.stream().map(draft::estimate).toList();
    double shortest = lengths.stream().mapToDouble(DraftSetup.Estimate::value).min().orElseThrow();
    for (int times = 1;
        times <= MOST_IN_PERIOD && lengths.stream().allMatch(DraftSetup.Estimate::known);
        times++) {
      double period = times * shortest;
      if (lengths.stream()
          .map(every -> period / every.value())
          .allMatch(count -> Math.abs(count - Math.rint(count)) <= WHOLE * count)) {
        return new Quantity.Known(period);
      }
    }
    faults.add(
        pointer + "/every",
        "%ssteady regimens that run side by side need the same \"every\", or known ones that come round together within %d doses."
            .formatted(prefix, MOST_IN_PERIOD));
    return ANY_PERIOD;
  }

  private void warnOfCutOff(List<Placed> earlier, Placed steady) {
    for (Placed one : earlier) {
      Dosing.Dose dose = one.written.dose();
      if (dose != null
          && dose.count() > 1
          && one.time + (dose.count() - 1.0) * one.every >= steady.time) {
        faults.warn(
            "%sThe steady regimen at %s takes the place of earlier doses, so those into %s from %s end there."
                .formatted(prefix, number(steady.time), quote(dose.into()), number(one.time)));
        return;
      }
    }
  }

  private void warnIfNonlinear(WrittenDose dose, DraftSetup draft) {
    if (dose.superposes() && !LinearRates.holdFor(draft.setup().equations())) {
      faults.warn(
          "A superposed steady regimen (SS = 2) adds its own steady state, which is right only for a linear model, and this one is not."
              + " For the joint steady state, write the regimens in \"doses\", each with \"steady\": true alone.");
    }
  }
}
