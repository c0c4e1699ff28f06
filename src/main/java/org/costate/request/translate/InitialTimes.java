package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.number;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.costate.model.Event;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.Request;
import org.costate.request.check.FaultCollector;

/**
 * Decides each experiment's t0, and checks it against the times of the measurements and the events.
 */
final class InitialTimes {
  private final boolean fromCatalogue;
  private final double firstSimulated;
  private final FaultCollector faults;
  private final DoubleSummaryStatistics defaults = new DoubleSummaryStatistics();

  InitialTimes(Request asGiven, double[] simulated, FaultCollector faults) {
    this.fromCatalogue = asGiven.t0() == null;
    this.firstSimulated = Arrays.stream(simulated).filter(Double::isFinite).min().orElse(0);
    this.faults = faults;
  }

  /**
   * The finished setup of a run.
   *
   * @param first the time of its first measurement, or NaN if it has none at a finite time
   * @param last that of its last one
   */
  Setup settle(ExperimentRun run, DraftSetup draft, double first, double last) {
    Setup setup = draft.setup();
    String at = draft.t0At();
    Quantity t0 = t0(draft, first);
    if (at == null && !setup.relativeClock()) {
      defaults.accept(draft.estimate(t0).value());
    }
    if (t0 instanceof Quantity.Derived && faults.count() > 0) {
      return setup;
    }
    DraftSetup.Estimate start = draft.estimate(t0);
    String t0At = at == null ? "/t0" : at;
    if (!ColumnChecks.isTime(start.value())) {
      faults.add(t0At, run.prefix() + "t0 is " + start.value() + ", not between -1e100 and 1e100.");
      return setup;
    } else if (start.known() && setup.relativeClock() && first < 0) {
      faults.add(
          run.at() + "/measurements/times",
          "on the relative clock times are offsets from t0, but the first is "
              + number(first)
              + ".");
    } else if (start.known() && !setup.relativeClock() && first < start.value()) {
      faults.add(
          t0At,
          "%st0 (%s) is after the first measurement (%s). Start no later than that, or leave out the earlier rows."
              .formatted(run.prefix(), number(start.value()), number(first)));
    } else if (fromCatalogue
        && "/t0".equals(at)
        && !setup.relativeClock()
        && first - start.value() > last - first
        && last > first) {
      faults.warn(
          "The catalogue starts this model at t0 = %s, long before the measurements. Give t0 if that is not meant."
              .formatted(number(start.value())));
    }
    if (start.known()) {
      warnOfEarlyEvents(run, setup, start.value());
    } else if (setup.equilibration() != null && !setup.inputs().isEmpty()) {
      faults.warn(
          "The steady state is found with the inputs held at the guess of t0, and does not follow its estimate.");
    }
    if (faults.count() == 0) {
      checkIntervals(run, draft);
    }
    return draft.startingAt(t0, start.value());
  }

  /** The t0 of a run whose first measurement is at this time, or NaN. */
  Quantity t0(DraftSetup draft, double first) {
    return draft.t0At() == null && !draft.setup().relativeClock()
        ? new Quantity.Known(
            Math.min(
                Double.isNaN(first) ? firstSimulated : first, draft.doses().latestStart(draft)))
        : draft.setup().t0();
  }

  /** Says, once for all runs, that the model starts at a time which the request did not give. */
  void warn() {
    if (defaults.getCount() == 0 || (defaults.getMin() == 0 && defaults.getMax() == 0)) {
      return;
    }
    String where =
        defaults.getMin() == defaults.getMax()
            ? "the model starts at the first time, " + number(defaults.getMin())
            : "each experiment starts at its first time, from "
                + number(defaults.getMin())
                + " to "
                + number(defaults.getMax());
    faults.warn(
        "No t0 is given, so " + where + ". Give \"t0\": 0 if the initial values hold at time 0.");
  }

  private void warnOfEarlyEvents(ExperimentRun run, Setup setup, double t0) {
    for (Event event : setup.events()) {
      if (event instanceof Event.Timed timed) {
        faults.spend("modelSize", timed.times().size(), run.at() + "/events", SetupTranslator.SIZE);
        if (timed.times().stream()
            .anyMatch(time -> time instanceof Quantity.Known known && known.value() < t0)) {
          faults.warn(
              "An event comes before t0 = " + number(t0) + ". Firings before t0 are left out.");
        }
      }
    }
  }

  private void checkIntervals(ExperimentRun run, DraftSetup draft) {
    int index = 0;
    int ofModel = draft.setup().events().size() - run.spec().events().size();
    for (Event event : draft.setup().events()) {
      if (event instanceof Event.Timed timed && timed.every() instanceof Quantity.Derived) {
        double every = draft.estimate(timed.every()).value();
        if (!(every > 0 && Double.isFinite(every))) {
          String at =
              index < ofModel
                  ? "/model/events/" + index
                  : run.at() + "/events/" + (index - ofModel);
          faults.add(
              at + "/every",
              run.prefix()
                  + "the time between firings must be positive, but is "
                  + number(every)
                  + ".");
          return;
        }
      }
      index++;
    }
  }
}
