package org.costate.imports.table.records;

import static org.costate.request.check.FaultCollector.number;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.request.DoseSpec;
import org.costate.request.InputSpec;
import org.costate.request.MeasurementsSpec;

/**
 * Lays one subject's rows out in time, so that those of one time act in the file's order. A moment
 * holds doses, then samples, then doses again. What does not fit, such as a second sample after
 * those, moves to a moment that is later by about the twelfth digit.
 */
final class SubjectTimeline {
  /** As a share of the latest time, this is far above the solver's rounding of times. */
  private static final double HAIR = 1e-12;

  /** Leaves room for a covariate to change a hair after one moment and a hair before the next. */
  private static final int HAIRS_APART = 3;

  private static final int NONE = -1;

  private static final class Moment {
    private final double time;
    private final List<Integer> rows = new ArrayList<>();
    private int firstSample = NONE;
    private boolean dosedAfterSample;

    /** The first row that reads the covariates at this very time. */
    private int reading = NONE;

    Moment(double time) {
      this.time = time;
    }
  }

  private final RecordTable records;
  private final RecordedDoses doses;
  private final RecordedSamples samples;
  private final Covariates covariates;
  private final List<Moment> moments = new ArrayList<>();
  private final double hair;

  /** The first row at which the time starts again after a reset, if there is one. */
  private int restart = NONE;

  SubjectTimeline(
      List<Integer> rows,
      RecordTable records,
      RecordedDoses doses,
      RecordedSamples samples,
      Covariates covariates) {
    this.records = records;
    this.doses = doses;
    this.samples = samples;
    this.covariates = covariates;
    double[] times = increasingTimes(rows);
    double size = Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));
    hair = HAIR * (size == 0 ? 1 : Math.pow(10, Math.floor(Math.log10(size))));
    Moment moment = null;
    for (int i = 0; i < times.length; i++) {
      int row = rows.get(i);
      if (moment == null || times[i] != times[i - 1] || !fits(row, moment)) {
        moment =
            new Moment(
                moment == null ? times[i] : Math.max(times[i], moment.time + HAIRS_APART * hair));
        moments.add(moment);
      }
      add(row, moment);
    }
  }

  /** An occasion whose clock starts again is moved to follow the one before it. */
  private double[] increasingTimes(List<Integer> rows) {
    double[] times = new double[rows.size()];
    double origin = 0;
    double base = 0;
    for (int i = 0; i < times.length; i++) {
      int row = rows.get(i);
      if (i > 0 && records.times[row] < records.times[rows.get(i - 1)]) {
        if (!records.kinds[row].resets()) {
          throw records.fault(
              RecordColumn.TIME,
              row,
              "comes before the time in row %d. Sort each subject's rows by time, start a new occasion with EVID 3 or 4, or give each subject its own ID%s."
                  .formatted(
                      records.table.line(rows.get(i - 1)),
                      records.has(RecordColumn.ID)
                          ? ""
                          : " (\"groupBy\" names a column with another header)"));
        }
        restart = restart == NONE ? row : restart;
        origin = records.times[row];
        base = times[i - 1];
      }
      times[i] = base + (records.times[row] - origin);
    }
    return times;
  }

  private boolean reads(int row) {
    return samples.isSample(row) || doses.isSteady(row);
  }

  private boolean acts(int row) {
    return records.kinds[row].doses() || records.kinds[row].resets();
  }

  private boolean fits(int row, Moment moment) {
    return !(samples.isSample(row) && moment.dosedAfterSample)
        && !(reads(row) && moment.reading != NONE && covariates.differ(row, moment.reading));
  }

  private void add(int row, Moment moment) {
    moment.rows.add(row);
    moment.dosedAfterSample |= acts(row) && moment.firstSample != NONE;
    if (samples.isSample(row) && moment.firstSample == NONE) {
      moment.firstSample = row;
    }
    if (reads(row) && moment.reading == NONE) {
      moment.reading = row;
    }
  }

  double start() {
    return moments.get(0).time;
  }

  /** Says that later occasions were moved, or refuses that where the request reads the time. */
  void reportRestart(boolean requestReadsTime) {
    if (restart != NONE && requestReadsTime) {
      throw records.fault(
          RecordColumn.TIME,
          restart,
          "starts the clock again, but the request has formulas of the time, or events, inputs or doses of its own. Let TIME go on through the reset, or give the occasion its own ID.");
    }
    if (restart != NONE) {
      double time =
          moments.stream()
              .filter(moment -> moment.rows.contains(restart))
              .findFirst()
              .orElseThrow()
              .time;
      records.context.warnOnce(
          "restart",
          "TIME starts again after a reset, first in row %d. Each such occasion was moved to follow the last row before it, this one to start at %s, and the results show the moved times."
              .formatted(records.table.line(restart), number(time)));
    }
  }

  List<DoseSpec> doses() {
    List<DoseSpec> all = new ArrayList<>();
    for (Moment moment : moments) {
      for (int row : moment.rows) {
        if (acts(row)) {
          String sampled =
              moment.firstSample == NONE ? null : moment.firstSample < row ? "before" : "after";
          DoseSpec dose =
              doses.of(row, moment.time, sampled, Covariates.at(covariates.changing, row));
          if (dose != null) {
            warnOfOrder(row, moment, dose);
            all.add(dose);
          }
        }
      }
    }
    return all;
  }

  private void warnOfOrder(int row, Moment moment, DoseSpec dose) {
    if (moment.firstSample == NONE || !samples.hasValue(moment.firstSample)) {
      return;
    }
    int sample = records.table.line(moment.firstSample);
    if (moment.firstSample < row
        && doses.isSteady(row)
        && dose.superpose() == null
        && moment == moments.get(0)) {
      records.context.warnOnce(
          "before steady",
          "The sample in row %d stands above the steady dose of its time, so it sees the initial values and no drug. To make it the trough at steady state, put the steady dose one interval earlier, with ADDL 0, and an ordinary dose here."
              .formatted(sample));
    }
    if (moment.firstSample > row && Boolean.TRUE.equals(records.options.beforeEvents())) {
      records.context.warnOnce(
          "after dose",
          "The sample in row %d stands below a dose of its time, and so sees that dose in spite of \"beforeEvents\", which holds only for lagged and additional doses. Put a trough above its dose."
              .formatted(sample));
    }
  }

  MeasurementsSpec measurements() {
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder times = DoubleStream.builder();
    for (Moment moment : moments) {
      moment.rows.stream()
          .filter(samples::isSample)
          .forEach(
              row -> {
                rows.add(row);
                times.add(moment.time);
              });
    }
    return samples.of(rows.build().toArray(), times.build().toArray());
  }

  /**
   * Each covariate that changes, as steps. A step lies a hair away from a sample, which thus reads
   * its own row. Doses carry their own values, so a covariate that only they read needs no steps.
   *
   * @param fromNext whether the time between two rows has the later one's value
   */
  Map<String, InputSpec> inputs(boolean fromNext) {
    Map<String, InputSpec> inputs = new LinkedHashMap<>();
    covariates.changing.forEach(
        (name, column) -> {
          TreeMap<Double, Double> steps = new TreeMap<>();
          int count = covariates.isRunning(name) ? moments.size() : 1;
          for (int m = 0; m < count; m++) {
            Moment moment = moments.get(m);
            int holding =
                fromNext && m + 1 < count
                    ? moments.get(m + 1).rows.get(0)
                    : moment.rows.get(moment.rows.size() - 1);
            if (moment.reading != NONE) {
              step(steps, moment.time - hair, column[moment.reading]);
            }
            step(steps, moment.reading == NONE ? moment.time : moment.time + hair, column[holding]);
          }
          inputs.put(
              name, new InputSpec(unboxed(steps.keySet()), unboxed(steps.values()), "previous"));
        });
    return inputs;
  }

  private static void step(NavigableMap<Double, Double> steps, double time, double value) {
    if (steps.isEmpty() || steps.lastEntry().getValue() != value) {
      steps.put(time, value);
    }
  }

  private static double[] unboxed(Collection<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
