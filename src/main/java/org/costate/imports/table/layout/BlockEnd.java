package org.costate.imports.table.layout;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.cell.TimeUnit;
import org.costate.imports.table.cell.WrittenNumber;
import org.costate.imports.table.cell.WrittenTime;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.DataRows;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the readings end and a summary, or another table, begins. Where what follows may be
 * more of the same readings, it finds no end, so that the odd row is refused and nothing is lost.
 */
final class BlockEnd {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(grand )?(totals?|sum|summe|mean|average|avg|median|sd|std|st ?dev|sem|%?cv|min|max|minimum|maximum"
              + "|(max|mean) ?v|vmax|slope|intercept|r(2|²|\\^2|-squared)|auc|lag ?time|t at max ?v|growth rate|doubling time|end time)"
              + "( ?[(\\[].{0,40})?:?");
  private static final Pattern RESULTS =
      Pattern.compile("(?i)(.{0,30} )?(results?|summary|statistics)\\b.{0,40}|~end");

  /** What a plate reader writes for each reading that was planned and not taken. */
  private static final Pattern ZERO_CLOCK = Pattern.compile("0?0:00:00");

  private final CellGrid grid;
  private final RowNotes notes;
  private final int[] body;
  private final List<String> headers;

  /** The column of times, as far as the layout tells. */
  private final int key;

  /** The body is the rows under the headers and the units, of which there is at least one. */
  BlockEnd(RowNotes notes, int[] body, List<String> headers, @Nullable String timeColumn) {
    this.grid = notes.grid();
    this.notes = notes;
    this.body = body;
    this.headers = headers;
    int best = 0;
    int toBeat = -1;
    for (int column = 0; column < grid.width(body[0]); column++) {
      int rank = column < headers.size() ? TimeHeaders.rank(headers.get(column), timeColumn) : 0;
      if (rank > toBeat && Cells.isReading(grid.cell(body[0], column))) {
        best = column;
        toBeat = rank;
      }
    }
    this.key = best;
  }

  static boolean isSummary(String label) {
    return label.length() < Cells.LONGEST_VALUE && SUMMARY.matcher(label).matches();
  }

  static boolean isResultsTitle(String label) {
    return label.length() < Cells.LONGEST_VALUE && RESULTS.matcher(label).matches();
  }

  /** How many rows of the body are readings. */
  int find() {
    int end = body.length;
    boolean timed = Cells.isReading(time(0));
    for (int at = 1; timed && at < end; at++) {
      if (!isData(at) && isBreak(at)) {
        int next = at + 1;
        while (next < end && !isData(next)) {
          next++;
        }
        end = endsReadings(at, next) ? at : end;
        at = next;
      }
    }
    while (end > 1
        && ZERO_CLOCK.matcher(time(end - 1)).matches()
        && grid.filledIn(body[end - 1]) == 1) {
      end--;
    }
    return end;
  }

  /** The rows from this position on that head other readings of what is measured. */
  int[] otherTables(int from, Set<String> expected) {
    Set<String> measured = new HashSet<>(expected);
    headers.forEach(header -> measured.add(LabelIndex.bare(header)));
    return IntStream.range(from, body.length - 1)
        .filter(this::repeatsTimeHeader)
        .filter(
            at ->
                grid.row(body[at]).stream()
                    .anyMatch(
                        cell ->
                            !cell.isEmpty()
                                && !cell.equals(time(at))
                                && measured.contains(LabelIndex.bare(cell))))
        .map(at -> body[at])
        .toArray();
  }

  private boolean isData(int at) {
    String time = time(at);
    if (time.isEmpty()
        || (!Character.isDigit(time.charAt(0)) && (Cells.isMissing(time) || Cells.isText(time)))) {
      return false;
    }
    // A number on its own, such as a wavelength, is the title of the table under it.
    return !(notes.followsGap(body[at])
        && at + 1 < body.length
        && grid.filledIn(body[at]) == 1
        && Cells.isText(time(at + 1)));
  }

  private boolean isBreak(int at) {
    return notes.followsGap(body[at])
        || (DataRows.readingsIn(grid, body[at]) == 0 && !repeatsTimeHeader(at))
        || isSummary(label(at));
  }

  /** Whether the readings end at these rows, which have no times. */
  private boolean endsReadings(int from, int to) {
    if (to == body.length) {
      return IntStream.range(from, to)
          .anyMatch(at -> Cells.isText(time(at)) || (key > 0 && isAside(at)));
    }
    boolean resumes =
        grid.width(body[to]) <= Math.max(headers.size(), grid.width(body[0]))
            && (time(to).equals(time(0)) || isLater(time(to), time(from - 1)));
    return IntStream.range(from, to)
        .filter(at -> DataRows.readingsIn(grid, body[at]) == 0)
        .anyMatch(
            at ->
                (isResultsTitle(label(at)) && Cells.isText(time(at)) && !resumes)
                    || (isResultsTitle(label(at)) && at + 1 < to && Cells.isText(time(to - 1)))
                    || repeatsTimeHeader(at)
                    || (!resumes && Cells.isText(time(at)) && grid.filledIn(body[at]) > 1));
  }

  /** Whether a row is a summary whose label stands to the left of the table, or over numbers. */
  private boolean isAside(int at) {
    String above = grid.cell(body[0], grid.row(body[at]).indexOf(label(at)));
    return (isSummary(label(at)) || isResultsTitle(label(at))) && !Cells.isText(above);
  }

  private boolean repeatsTimeHeader(int at) {
    return Cells.isText(time(at))
        && (TimeHeaders.rank(time(at)) > 0
            || (key < headers.size() && time(at).equals(headers.get(key))));
  }

  private String time(int at) {
    return grid.cell(body[at], key);
  }

  private String label(int at) {
    return grid.row(body[at]).stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
  }

  /** A date whose order of day and month is open may be later, too. */
  private static boolean isLater(String time, String before) {
    return (WrittenTime.parse(time) == null) == (WrittenTime.parse(before) == null)
        && !(size(time) < size(before));
  }

  /** A number by which two times compare, or NaN. */
  static double size(String time) {
    Numeral number = Numeral.of(time);
    if (number.isNumber()) {
      return number.needsComma() ? number.withComma() : number.withPoint();
    }
    WrittenNumber duration = WrittenNumber.of(time);
    if (duration != null) {
      TimeUnit unit = TimeUnit.find(duration.unit());
      return duration.value().read(duration.value().digits().needsComma())
          * (unit == null ? 1 : unit.seconds());
    }
    Moment moment = Moment.parse(time);
    return moment == null ? Double.NaN : (double) moment.day() * Moment.DAY + moment.seconds();
  }
}
