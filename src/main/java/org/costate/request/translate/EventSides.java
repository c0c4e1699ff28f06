package org.costate.request.translate;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.measure.MeasureSpec;
import org.costate.model.Setup;
import org.costate.request.check.FaultCollector;

/** Checks that {@code beforeEvents} can do what the request asks of it. */
final class EventSides {
  private EventSides() {}

  /** Only a sample at an exact time lies on one side of an event. */
  static void check(ExperimentRun run, MeasureSpec measure, FaultCollector faults) {
    if (!Boolean.TRUE.equals(run.beforeEvents())) {
      return;
    }
    String unsuited =
        MeasureTranslator.has(measure, MeasureSpec.Uncertain.class)
            ? "\"uncertain\", which spreads each row over both sides of its time"
            : MeasureTranslator.has(measure, MeasureSpec.Points.class)
                ? null
                : "\"continuous\", in which a single moment has no weight";
    if (unsuited != null) {
      faults.add(
          run.beforeEventsAt(),
          "\"beforeEvents\" has no meaning under the measure %s. Use the measure \"points\", or leave \"beforeEvents\" out."
              .formatted(unsuited));
    }
  }

  /** A control group has no doses, so one experiment with an event is enough. */
  static void warnIfIdle(List<Problem.Series> series, FaultCollector faults) {
    List<Setup> asking =
        series.stream().map(Problem.Series::setup).filter(Setup::samplesBeforeEvents).toList();
    if (!asking.isEmpty() && asking.stream().noneMatch(Setup::hasEventsOrSteps)) {
      faults.warn(
          "\"beforeEvents\" has no effect, as there are no doses or events. An initial value holds at t0"
              + " itself, and a formula in t is read as written. Write each dose in \"doses\".");
    }
  }
}
