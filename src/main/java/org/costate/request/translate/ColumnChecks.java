package org.costate.request.translate;

import static org.costate.request.Fault.child;

import java.util.function.DoublePredicate;
import org.costate.request.check.FaultCollector;

/** Checks columns of numbers, and counts them against the limits. */
final class ColumnChecks {
  /** A column that is wrong throughout should not crowd out the other faults. */
  private static final int ROWS_REPORTED = 20;

  /** Far below the largest number, so that sums and differences of times cannot overflow. */
  private static final double FARTHEST_TIME = 1e100;

  private static final String NEEDS_TIME = "needs a time, between -1e100 and 1e100";

  /**
   * How many times a number counts against the limits if the request generates it. The service
   * reserves memory by the size of a call's body, so a short request must not generate much.
   */
  static final int GENERATED_WEIGHT = 20;

  /** This many copies of a row count once each. Further ones count as generated. */
  private static final int PLAIN_COPIES = 4;

  private ColumnChecks() {}

  /**
   * How many times a row counts against the limits when the problem holds this many copies of it.
   */
  static long weightOfCopies(long copies) {
    return copies + (GENERATED_WEIGHT - 1) * Math.max(0, copies - PLAIN_COPIES);
  }

  static void checkTimes(double[] times, String at, FaultCollector faults) {
    checkRows(
        times, time -> time == Double.POSITIVE_INFINITY || isTime(time), NEEDS_TIME, at, faults);
  }

  static void checkFiniteTimes(double[] times, String at, FaultCollector faults) {
    checkRows(times, ColumnChecks::isTime, NEEDS_TIME, at, faults);
  }

  static boolean isTime(double time) {
    return Math.abs(time) <= FARTHEST_TIME;
  }

  /** A column of numbers and gaps, with one for each time. */
  static void checkValues(double[] column, int rows, String at, FaultCollector faults) {
    faults.spend("cells", column.length, at, "numbers in columns");
    if (column.length != rows) {
      faults.add(
          at,
          "the column has "
              + column.length
              + " values, but there are "
              + rows
              + " times. Write null for a gap.");
    }
    checkRows(column, value -> !Double.isInfinite(value), "needs a number or null", at, faults);
  }

  static void checkRows(
      double[] column, DoublePredicate right, String otherwise, String at, FaultCollector faults) {
    int reported = 0;
    for (int row = 0; row < column.length && reported < ROWS_REPORTED; row++) {
      if (!right.test(column[row])) {
        faults.add(child(at, row), "row " + (row + 1) + " " + otherwise + ".");
        reported++;
      }
    }
  }
}
