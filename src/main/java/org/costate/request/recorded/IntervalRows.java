package org.costate.request.recorded;

import static org.costate.request.check.FaultCollector.number;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.loss.MeasurementKind;
import org.costate.loss.ReadingRange;
import org.costate.loss.Recording;
import org.costate.model.Piecewise;
import org.jspecify.annotations.Nullable;

/** Finds the interval that each row of one column covers. Rows at one time are replicates. */
public final class IntervalRows {
  /** Spacings within this ratio are one schedule, as the lengths of months are. */
  private static final double SAME_SPACING = 0.75;

  /** Spacings that differ by this share are equal, but for how their times were written. */
  private static final double ROUNDING = 1e-3;

  /** If this share of the spacings are equal, a longer one holds a missing reading. */
  private static final double REGULAR_SHARE = 0.75;

  /** So many evenly spaced values show that none is missing between them. */
  private static final int FEWEST_ON_SCHEDULE = 4;

  /** Each replicate whose totals have gaps of its own costs a pass over the solution. */
  private static final int MOST_REPLICATE_TOTALS = 100;

  private final Recording recording;
  private final String name;
  private final double start;
  private final double[] values;
  private final double[] starts;
  private final @Nullable ReadingRange[] ranges;
  private final Map<String, String> notes = new LinkedHashMap<>();

  /** The rows at each finite time, in order. */
  private final List<int[]> moments = new ArrayList<>();

  /** The start is the measurement time of t0, or −∞ if that is being fitted. */
  public IntervalRows(Recording recording, String name, double start) {
    this.recording = recording;
    this.name = name;
    this.start = start;
    values = Objects.requireNonNull(recording.values().get(name)).clone();
    ranges = recording.censored().getOrDefault(name, new ReadingRange[0]).clone();
    starts = new double[values.length];
    Arrays.fill(starts, Double.NaN);
    double[] times = recording.times();
    int[] order =
        IntStream.range(0, times.length).filter(row -> Double.isFinite(times[row])).toArray();
    Piecewise.sortByTime(order, times);
    int first = 0;
    for (int k = 1; k <= order.length; k++) {
      if (k == order.length || times[order[k]] > times[order[first]]) {
        moments.add(Arrays.copyOfRange(order, first, k));
        first = k;
      }
    }
  }

  /** Lays the intervals. Returns why it cannot, or the empty string. */
  public String lay(MeasurementKind kind) {
    for (int row = 0; row < values.length; row++) {
      if (Double.isInfinite(recording.times()[row]) && recording.isMeasured(name, row)) {
        return "row %d is a steady state, which ends no interval. Measure it under another name, through an observable."
            .formatted(row + 1);
      }
    }
    if (kind == MeasurementKind.CUMULATIVE) {
      return difference();
    }
    chain();
    return "";
  }

  public double[] values() {
    return values;
  }

  public @Nullable ReadingRange[] ranges() {
    return ranges;
  }

  /** For each row; NaN if it ends no interval. */
  public double[] starts() {
    return starts;
  }

  /** What the user should know, by topic. */
  public Map<String, String> notes() {
    return notes;
  }

  /**
   * The times of the values if the first of them counts from t0 with no row before it; else none.
   */
  public double[] endsFromStart() {
    boolean fromStart = !moments.isEmpty() && time(moments.get(0)) > start;
    List<int[]> valued = moments.stream().filter(this::hasValue).toList();
    return fromStart
            && !valued.isEmpty()
            && Arrays.stream(valued.get(0)).anyMatch(row -> starts[row] == start)
        ? valued.stream().mapToDouble(this::time).toArray()
        : new double[0];
  }

  private void chain() {
    boolean ownSchedule = hasOwnSchedule();
    double previous = start;
    boolean afterForeignRow = false;
    double[] own = moments.stream().filter(this::hasValue).mapToDouble(this::time).toArray();
    double usual = isRegular(own) ? medianStep(own) : Double.NaN;
    boolean[] cuts = ownSchedule ? cutsBesideAnotherSchedule(own) : new boolean[0];
    for (int k = 0; k < moments.size(); k++) {
      int[] moment = moments.get(k);
      double time = time(moment);
      if (time <= start) {
        leaveOut(moment);
      } else if (!ownSchedule || cuts[k]) {
        for (int row : moment) {
          starts[row] = previous;
        }
        if (afterForeignRow && hasValue(moment)) {
          notes.putIfAbsent(
              "gap",
              "%s has a gap at time %s, which is taken as a missing reading: its value at %s covers only the time since then. If it covers the gap too, give running totals with the kind \"cumulative\", or leave that row out."
                  .formatted(name, number(previous), number(time)));
        }
        if (hasValue(moment) && previous > start && isMultiple(time - previous, usual)) {
          notes.putIfAbsent(
              "skip",
              "The value of %s at time %s is taken to cover all the time since %s, though most cover %s. If a reading is missing between them, add a row at %s with null in every column."
                  .formatted(
                      name, number(time), number(previous), number(usual), number(time - usual)));
        }
        afterForeignRow = isForeign(moment);
        previous = time;
      }
    }
    if (ownSchedule) {
      notes.put(
          "schedule",
          "%s is measured at other times than the other columns, so each of its values is taken to cover the time since its own last value. To start an interval later, add a row there with null in every column."
              .formatted(name));
    }
  }

  /**
   * Which moments end an interval. A blank day among daily readings is a gap in those, and a blank
   * week among weekly counts is a gap in these, whatever the other columns hold there.
   */
  private boolean[] cutsBesideAnotherSchedule(double[] own) {
    double[] all = moments.stream().mapToDouble(this::time).toArray();
    double usual = medianStep(own);
    boolean regular = isRegular(own);
    double step = medianStep(all);
    boolean[] cuts = new boolean[all.length];
    int next = 0;
    for (int k = 0; k < all.length && next < own.length; k++) {
      int[] moment = moments.get(k);
      boolean onSchedule =
          same(own[next] - all[k], usual)
              && (next == 0 || all[k] - own[next - 1] > SAME_SPACING * usual);
      if (hasValue(moment)) {
        cuts[k] = true;
        next++;
      } else if (isForeign(moment)) {
        cuts[k] = onSchedule && regular;
      } else if (all[k] > start) {
        boolean onOtherSchedule =
            (k == 0 || same(all[k] - all[k - 1], step)) && same(all[k + 1] - all[k], step);
        cuts[k] = onSchedule || !onOtherSchedule;
        noteEmptyRow(all[k], own[next], cuts[k]);
      }
    }
    return cuts;
  }

  private void noteEmptyRow(double time, double end, boolean cuts) {
    String meaning =
        cuts
            ? "covers only the time since then. If the row is a gap in another column, leave it out."
            : "covers that time too, since the row looks like a gap in another column. If not, give this column an experiment of its own.";
    notes.putIfAbsent(
        cuts ? "empty row cuts" : "empty row passed",
        "The row at time %s is empty, and the value of %s at %s %s"
            .formatted(number(time), name, number(end), meaning));
  }

  private static double medianStep(double[] times) {
    return steps(times).sorted().toArray()[(times.length - 2) / 2];
  }

  private static boolean isRegular(double[] times) {
    if (times.length < 2) {
      return false;
    }
    double usual = medianStep(times);
    return steps(times).filter(step -> same(step, usual)).count()
        >= REGULAR_SHARE * (times.length - 1);
  }

  private static boolean isMultiple(double length, double usual) {
    double count = Math.rint(length / usual);
    return count >= 2 && same(length, count * usual);
  }

  private static boolean same(double spacing, double other) {
    return Math.abs(spacing - other) <= ROUNDING * other;
  }

  private void leaveOut(int[] moment) {
    for (int row : moment) {
      if (recording.isMeasured(name, row) && values[row] != 0) {
        notes.put(
            "at start",
            "The value of %s at time %s is left out, because its interval lies before t0. To fit it, give the \"t0\" at which that interval starts."
                .formatted(name, number(time(moment))));
      }
      values[row] = Double.NaN;
      if (ranges.length > 0) {
        ranges[row] = null;
      }
    }
  }

  /**
   * Whether the rows that only other columns fill belong to another schedule, as daily readings
   * beside weekly counts do, and are not readings that are missing from this one.
   */
  private boolean hasOwnSchedule() {
    double[] own = moments.stream().filter(this::hasValue).mapToDouble(this::time).toArray();
    if (own.length < 2) {
      return false;
    }
    double[] all =
        moments.stream()
            .filter(moment -> hasValue(moment) || isForeign(moment))
            .mapToDouble(this::time)
            .filter(time -> time >= own[0] && time <= own[own.length - 1])
            .toArray();
    DoubleSummaryStatistics spacings = spacings(own);
    boolean regular =
        own.length >= FEWEST_ON_SCHEDULE && spacings.getMin() > SAME_SPACING * spacings.getMax();
    boolean many = 2 * (all.length - own.length) > own.length;
    return (regular || many) && spacings(all).getMin() < SAME_SPACING * spacings.getMin();
  }

  private static DoubleSummaryStatistics spacings(double[] times) {
    return steps(times).summaryStatistics();
  }

  private static DoubleStream steps(double[] times) {
    return IntStream.range(1, times.length).mapToDouble(k -> times[k] - times[k - 1]);
  }

  /** Each total less the one before it in the same replicate. A gap joins two intervals. */
  private String difference() {
    if (ranges.length > 0) {
      return "a running total that is censored leaves two changes unknown. Write null for it, or give the changes with the kind \"increment\".";
    }
    List<int[]> valued = moments.stream().filter(this::hasValue).toList();
    List<int[]> replicates =
        valued.stream()
            .map(
                moment ->
                    Arrays.stream(moment).filter(row -> recording.isMeasured(name, row)).toArray())
            .toList();
    if (replicates.stream().map(rows -> rows.length).distinct().count() > 1) {
      replicates = valued;
    }
    int count = replicates.isEmpty() ? 0 : replicates.get(0).length;
    for (int[] rows : replicates) {
      if (rows.length != count) {
        return "time %s has %d rows and time %s has %d, so the running totals cannot be paired. Give each replicate a row at every time, in the same order and with null for a gap."
            .formatted(number(time(replicates.get(0))), count, number(time(rows)), rows.length);
      }
    }
    if (count > MOST_REPLICATE_TOTALS) {
      return "running totals may have at most %d replicates, not %d. Give the changes with the kind \"increment\"."
          .formatted(MOST_REPLICATE_TOTALS, count);
    }
    for (int k = 0; k < count; k++) {
      int replicate = k;
      difference(replicates.stream().mapToInt(rows -> rows[replicate]).toArray());
    }
    if (count > 1) {
      notes.put(
          "replicates",
          "The running totals of %s are taken as %d replicates: the first row at each time, the second, and so on."
              .formatted(name, count));
    }
    if (recording.sds().containsKey(name)) {
      notes.put(
          "sd",
          "The sd of %s is taken as that of each change, and not of the running total."
              .formatted(name));
    }
    return "";
  }

  private void difference(int[] rows) {
    double[] weights = recording.weights();
    double previous = start;
    double before = 0;
    for (int row : rows) {
      double total = values[row];
      double time = recording.times()[row];
      values[row] = Double.NaN;
      if (!Double.isNaN(total) && (weights == null || weights[row] > 0)) {
        if (time > start) {
          values[row] = total - before;
          starts[row] = previous;
          previous = time;
        }
        before = total;
      }
    }
  }

  private double time(int[] moment) {
    return recording.times()[moment[0]] + 0.0;
  }

  private boolean hasValue(int[] moment) {
    return Arrays.stream(moment).anyMatch(row -> recording.isMeasured(name, row));
  }

  private boolean isForeign(int[] moment) {
    return !hasValue(moment) && Arrays.stream(moment).anyMatch(recording::hasValue);
  }
}
