package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.number;
import static org.costate.request.check.FaultCollector.quote;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.loss.Intervals;
import org.costate.loss.MeasurementKind;
import org.costate.loss.ReadingRange;
import org.costate.loss.Recording;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.costate.request.recorded.IntervalRows;
import org.jspecify.annotations.Nullable;

/** Checks {@code measurements.kind}, and gives each row of such a column its interval. */
final class KindTranslator {
  private static final List<String> CHOICES =
      Arrays.stream(MeasurementKind.values()).map(MeasurementKind::label).toList();

  /** A first interval this many times as long as the next may lack the row at which it starts. */
  private static final double LONG_FIRST = 1.9;

  private final Map<String, String> defaults;
  private final SymbolTable names;
  private final FaultCollector faults;

  /** The names that have a kind and where it is given, and those that have values. */
  private final Map<String, String> asked = new LinkedHashMap<>();

  private final Set<String> measured = new HashSet<>();

  /** A thousand experiments may each earn the same note, which is said of the first alone. */
  private final Set<String> noted = new HashSet<>();

  KindTranslator(Request request, SymbolTable names, FaultCollector faults) {
    MeasurementsSpec top = request.measurements();
    this.defaults = top == null ? Map.of() : top.kind();
    this.names = names;
    this.faults = faults;
    check(defaults, "/measurements/kind");
  }

  /** The kinds other than {@code value} of a run's columns. Call it once for each run. */
  Map<String, MeasurementKind> kinds(ExperimentRun run) {
    MeasurementsSpec data = run.measurements();
    if (!run.at().isEmpty()) {
      check(data.kind(), run.at() + "/measurements/kind");
    }
    Map<String, String> given = new LinkedHashMap<>(defaults);
    given.putAll(data.kind());
    Map<String, MeasurementKind> kinds = new LinkedHashMap<>();
    given.forEach(
        (name, text) -> {
          MeasurementKind kind = SchemaCheck.choice(text, MeasurementKind.VALUE);
          boolean hasColumn = data.values().containsKey(name);
          boolean isMade = data.functions().containsKey(name) || data.synthetic() != null;
          if (hasColumn || isMade) {
            measured.add(name);
          }
          if (kind != MeasurementKind.VALUE && isMade) {
            faults.add(
                pointer(run, name),
                "a kind needs a column of \"values\". \"functions\" and \"synthetic\" give the curve at moments.");
          } else if (kind != MeasurementKind.VALUE
              && hasColumn
              && names.measurable().contains(name)) {
            kinds.put(name, kind);
          }
        });
    return kinds;
  }

  private void check(Map<String, String> kinds, String at) {
    kinds.forEach(
        (name, text) -> {
          if (!CHOICES.contains(text)) {
            faults.add(
                child(at, name),
                "unknown choice %s.%s The choices are %s."
                    .formatted(
                        quote(text), faults.suggestion(text, CHOICES), String.join(", ", CHOICES)));
          } else if (names.requireMeasurable(name, child(at, name))) {
            asked.putIfAbsent(name, child(at, name));
          }
        });
  }

  /** A kind for the wrong name would silently leave the right one a plain value. */
  void requireUsed() {
    asked.forEach(
        (name, at) -> {
          if (!measured.contains(name)) {
            faults.add(
                at,
                "there are no values of " + quote(name) + ". Give the kind of a measured name.");
          }
        });
  }

  /**
   * The first row starts an interval even if it holds no value, so the model must start by then.
   */
  static double firstRow(Recording recording) {
    return Arrays.stream(recording.times()).filter(Double::isFinite).min().orElse(Double.NaN);
  }

  /** The recording with its intervals, and its running totals differenced. */
  Recording apply(
      ExperimentRun run,
      Recording given,
      Map<String, MeasurementKind> kinds,
      DraftSetup draft,
      Quantity t0) {
    Setup setup = draft.setup();
    DraftSetup.Estimate estimate = draft.estimate(t0);
    double start =
        setup.relativeClock() ? 0 : estimate.known() ? estimate.value() : Double.NEGATIVE_INFINITY;
    Map<String, double[]> values = new LinkedHashMap<>(given.values());
    Map<String, @Nullable ReadingRange[]> censored = new LinkedHashMap<>(given.censored());
    Map<String, Intervals> intervals = new LinkedHashMap<>();
    kinds.forEach(
        (name, kind) -> {
          IntervalRows rows = new IntervalRows(given, name, start);
          String flaw = rows.lay(kind);
          if (!flaw.isEmpty()) {
            faults.add(pointer(run, name), run.prefix() + flaw);
            return;
          }
          values.put(name, rows.values());
          censored.computeIfPresent(name, (key, ranges) -> rows.ranges());
          intervals.put(
              name,
              new Intervals(
                  kind,
                  rows.starts(),
                  Arrays.stream(given.times()).map(time -> time + 0.0).toArray()));
          rows.notes().forEach((topic, text) -> note(run, name, topic, text));
          noteFirstInterval(run, name, kind, rows, start, setup);
        });
    return given.withValues(values).withCensored(censored).withIntervals(intervals);
  }

  private void noteFirstInterval(
      ExperimentRun run,
      String name,
      MeasurementKind kind,
      IntervalRows rows,
      double start,
      Setup setup) {
    double[] ends = rows.endsFromStart();
    if (ends.length > 2
        && Double.isFinite(start)
        && ends[0] - start > LONG_FIRST * Math.max(ends[1] - ends[0], ends[2] - ends[1])
        && kind != MeasurementKind.CUMULATIVE) {
      note(
          run,
          name,
          "long first",
          "The first value of %s is taken to cover all the time from t0 = %s to %s, far longer than the next. If it covers less, add a row with null where its interval starts."
              .formatted(name, number(start), number(ends[0])));
    }
    if (ends.length > 0
        && kind == MeasurementKind.CUMULATIVE
        && !isZero(setup.initial().get(name))) {
      note(
          run,
          name,
          "initial total",
          "The running totals of %s are taken to count from 0 at t0, whatever its initial value. If they include what came before, add a row at t0 with the total so far."
              .formatted(name));
    }
  }

  private static boolean isZero(@Nullable Quantity initial) {
    return initial == null || (initial instanceof Quantity.Known known && known.value() == 0);
  }

  private void note(ExperimentRun run, String name, String topic, String text) {
    if (noted.add(name + " " + topic)) {
      faults.warn(run.prefix() + text);
    }
  }

  private static String pointer(ExperimentRun run, String name) {
    return child(
        (run.measurements().kind().containsKey(name) ? run.at() : "") + "/measurements/kind", name);
  }
}
