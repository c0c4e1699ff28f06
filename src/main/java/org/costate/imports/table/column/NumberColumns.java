package org.costate.imports.table.column;

import java.util.Locale;
import java.util.function.Predicate;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.file.Delimiter;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.jspecify.annotations.Nullable;

/** Reads columns of numbers, settling the decimal mark from the column or else from the file. */
public final class NumberColumns {
  /** The least number that can have a mark between thousands. */
  private static final int THOUSAND = 1000;

  /** Beside whole numbers this large, 1.234 may well be a count that has passed a thousand. */
  private static final int NEAR_THOUSAND = 100;

  /** This and the next are what instruments often write for a missing value. */
  private static final double GAP_CODE = -999;

  private static final double LONG_GAP_CODE = -9999;

  /** The rows in which other columns are searched for a number that shows the decimal mark. */
  private static final int ROWS_OF_EVIDENCE = 1000;

  private static final String SETTLE =
      "Set \"decimal\" to \",\" if a comma marks decimals, or to \".\" if a point does.";

  private final HeadedTable table;
  private final ReadingContext context;
  private final @Nullable Boolean statedComma;
  private @Nullable Marks inFile;
  private boolean usedComma;

  /** The first rows that show each kind of number, or −1. */
  private static final class Marks {
    int point = -1;
    int comma = -1;
    int ambiguous = -1;
    int ambiguousCount;
    double largestWhole;

    void note(int row, Numeral numeral) {
      if (numeral.needsPoint()) {
        point = point < 0 ? row : point;
      } else if (numeral.needsComma()) {
        comma = comma < 0 ? row : comma;
      } else if (numeral.isAmbiguous()) {
        ambiguous = ambiguousCount++ == 0 ? row : ambiguous;
      } else if (numeral.isNumber()) {
        largestWhole = Math.max(largestWhole, Math.abs(numeral.withPoint()));
      }
    }
  }

  public NumberColumns(HeadedTable table, @Nullable String decimal, ReadingContext context) {
    this.table = table;
    this.context = context;
    this.statedComma = decimal == null ? null : isComma(decimal);
  }

  /** The decimal mark that was met. */
  public String mark() {
    return usedComma ? "," : ".";
  }

  /** A column's numbers, with NaN for a gap. */
  public double[] read(int column) {
    return read(column, cell -> false);
  }

  /** As {@link #read(int)}, with +∞ for each cell that is {@code infinite}. */
  double[] read(int column, Predicate<String> infinite) {
    double[] values = new double[table.size()];
    Marks marks = new Marks();
    for (int row = 0; row < values.length; row++) {
      String cell = table.cell(row, column);
      if (table.isMissing(cell) || infinite.test(cell)) {
        values[row] = table.isMissing(cell) ? Double.NaN : Double.POSITIVE_INFINITY;
        continue;
      }
      Numeral numeral = Numeral.of(cell);
      if (!numeral.isNumber()) {
        throw unreadable(row, column);
      }
      values[row] = numeral.withPoint();
      if (!table.isTypedNumber(row, column)) {
        marks.note(row, numeral);
      }
    }
    boolean comma = hasDecimalComma(column, marks);
    usedComma |= comma;
    for (int row = 0; row < values.length; row++) {
      if (comma && !table.isTypedNumber(row, column) && !Double.isInfinite(values[row])) {
        String cell = table.cell(row, column);
        values[row] = table.isMissing(cell) ? Double.NaN : Numeral.of(cell).withComma();
      }
      values[row] = table.isMissing(values[row]) ? Double.NaN : values[row];
    }
    warnOfCodes(column, values);
    return values;
  }

  private boolean hasDecimalComma(int column, Marks marks) {
    if (statedComma != null) {
      int contrary = statedComma ? marks.point : marks.comma;
      if (contrary >= 0) {
        throw table.fault(
            "decimal", contrary, column, "does not have the decimal mark that \"decimal\" states.");
      }
      return statedComma;
    }
    if (marks.point >= 0 && marks.comma >= 0) {
      int earlier = Math.min(marks.point, marks.comma);
      throw table.fault(
          TableFault.FILE,
          Math.max(marks.point, marks.comma),
          column,
          "has another decimal mark than %s in row %d. Use one mark throughout the column."
              .formatted(TableFault.quote(table.cell(earlier, column)), table.line(earlier)));
    }
    if (marks.point >= 0 || marks.comma >= 0 || marks.ambiguous < 0) {
      return marks.comma >= 0;
    }
    Numeral doubt = Numeral.of(table.cell(marks.ambiguous, column));
    boolean comma = settle(column, marks, doubt);
    double value = comma ? doubt.withComma() : doubt.withPoint();
    if (Math.abs(value) >= THOUSAND) {
      context.warn(
          "In column %s, %s was read as %d. If that mark is a decimal one, set \"decimal\"."
              .formatted(
                  TableFault.quote(table.header(column)),
                  TableFault.quote(table.cell(marks.ambiguous, column)),
                  (long) value));
    }
    return comma;
  }

  /**
   * Whether a comma marks decimals, for a column in which every mark is followed by exactly three
   * digits.
   */
  private boolean settle(int column, Marks marks, Numeral doubt) {
    Marks file = marksInFile();
    if ((file.point >= 0) != (file.comma >= 0)) {
      return file.comma >= 0;
    }
    TableFile source = table.source();
    // In a column that also has numbers without a mark, a mark that is always followed by three
    // digits probably groups thousands.
    boolean besideWholes = marks.largestWhole > 0 && marks.largestWhole < THOUSAND;
    boolean plain =
        Math.abs(doubt.withPoint()) < THOUSAND
            ? !(source.isSplitBy(Delimiter.SEMICOLON)
                && besideWholes
                && marks.largestWhole >= NEAR_THOUSAND)
            : source.isSplitBy(Delimiter.COMMA) && besideWholes && marks.ambiguousCount > 1;
    if (plain) {
      return false;
    }
    double small = Math.abs(doubt.withPoint()) < THOUSAND ? doubt.withPoint() : doubt.withComma();
    throw table.fault(
        "decimal",
        marks.ambiguous,
        column,
        "could be %s or %d. %s".formatted(small, Math.round(THOUSAND * small), SETTLE));
  }

  private Marks marksInFile() {
    if (inFile == null) {
      inFile = new Marks();
      for (int row = 0; row < Math.min(table.size(), ROWS_OF_EVIDENCE); row++) {
        for (int column = 0; column < table.width(); column++) {
          if (!table.isTypedNumber(row, column)) {
            inFile.note(row, Numeral.of(table.cell(row, column)));
          }
        }
      }
    }
    return inFile;
  }

  private void warnOfCodes(int column, double[] values) {
    for (int row = 0; row < values.length; row++) {
      if (values[row] == GAP_CODE || values[row] == LONG_GAP_CODE) {
        context.warn(
            table.fault("", row, column, "was read as a number.").detail()
                + " If it marks a gap, list it in \"missing\".");
        return;
      }
    }
  }

  private TableFault unreadable(int row, int column) {
    boolean isLimit = "<>≤≥".indexOf(table.cell(row, column).charAt(0)) >= 0;
    return table.fault(
        TableFault.FILE,
        row,
        column,
        (isLimit ? "is a limit, not a number." : "is not a number.")
            + " Write a plain number in its place, or list it in \"missing\" to leave it out.");
  }

  private static boolean isComma(String decimal) {
    return switch (decimal.toLowerCase(Locale.ROOT)) {
      case ",", "comma" -> true;
      case ".", "point" -> false;
      default ->
          throw new TableFault(
              "decimal", TableFault.quote(decimal) + " is not a decimal mark. " + SETTLE);
    };
  }
}
