package org.costate.imports.table.column;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.costate.imports.table.cell.LimitWord;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.cell.WrittenNumber;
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
  private final Map<Integer, String> units = new HashMap<>();

  /** The first rows that show each kind of number, or −1. */
  private static final class Marks {
    int point = -1;
    int comma = -1;
    int ambiguous = -1;
    int ambiguousCount;
    Numeral doubt = new Numeral(0, 0);
    double largestWhole;

    void note(int row, Numeral numeral) {
      if (numeral.needsPoint()) {
        point = point < 0 ? row : point;
      } else if (numeral.needsComma()) {
        comma = comma < 0 ? row : comma;
      } else if (numeral.isAmbiguous()) {
        if (ambiguousCount++ == 0) {
          ambiguous = row;
          doubt = numeral;
        }
      } else if (numeral.isNumber()) {
        largestWhole = Math.max(largestWhole, Math.abs(numeral.withPoint()));
      }
    }

    void note(int row, WrittenNumber quantity) {
      note(row, quantity.value().digits());
      if (quantity.deviation() != null) {
        note(row, quantity.deviation().digits());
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

  /** The unit of a column's numbers as they were read: that of its cells, or of its header. */
  public String unit(int column) {
    return units.getOrDefault(column, table.unit(column));
  }

  void noteUnit(int column, CellUnits settled) {
    if (settled.hasAny()) {
      units.put(column, settled.name());
    }
  }

  /**
   * A column's numbers in one unit, with NaN for a gap. It may have no limits and no deviations.
   */
  public double[] read(int column) {
    ColumnCells cells = exact(column, cell -> false);
    CellUnits settled = unitsOf(cells);
    settled.settle(table.unit(column));
    return in(settled, cells);
  }

  CellUnits unitsOf(ColumnCells cells) {
    CellUnits found = new CellUnits(table, context);
    found.note(cells, IntStream.range(0, cells.isPlain() ? 0 : table.size()).toArray());
    return found;
  }

  double[] in(CellUnits settled, ColumnCells cells) {
    noteUnit(cells.column(), settled);
    double[] numbers = cells.numbers();
    return cells.isPlain()
        ? numbers
        : IntStream.range(0, numbers.length)
            .mapToDouble(row -> settled.convert(cells, row, numbers[row]))
            .toArray();
  }

  /** The cells of a column that is not measured, with +∞ for each that is {@code infinite}. */
  ColumnCells exact(int column, Predicate<String> infinite) {
    ColumnCells cells = cells(column, infinite);
    for (int row = 0; row < table.size() && !cells.isPlain(); row++) {
      ColumnCells.Extra extra = cells.extra(row);
      if (extra.bound() != null || !Double.isNaN(extra.deviation())) {
        throw table.fault(
            TableFault.FILE,
            row,
            column,
            "%s, which only a measured value can. Write one number in its place, or list it in \"missing\" to leave it out."
                .formatted(extra.bound() != null ? "lies beyond a limit" : "has a deviation"));
      }
    }
    return cells;
  }

  ColumnCells cells(int column, Predicate<String> infinite) {
    double[] values = new double[table.size()];
    ColumnCells cells = new ColumnCells(column, values);
    BitSet numerals = new BitSet();
    BitSet quantities = new BitSet();
    Marks marks = new Marks();
    for (int row = 0; row < values.length; row++) {
      String cell = table.cell(row, column);
      if (table.isMissing(cell) || infinite.test(cell)) {
        values[row] = table.isMissing(cell) ? Double.NaN : Double.POSITIVE_INFINITY;
        continue;
      }
      Numeral numeral = Numeral.of(cell);
      values[row] = numeral.withPoint();
      if (!numeral.isNumber()) {
        quantities.set(row, readExtras(cells, row, marks));
      } else if (!table.isTypedNumber(row, column)) {
        marks.note(row, numeral);
        numerals.set(row);
      }
    }
    boolean comma = hasDecimalComma(column, marks);
    usedComma |= comma;
    for (int row = 0; row < values.length; row++) {
      if (comma && numerals.get(row)) {
        values[row] = Numeral.of(table.cell(row, column)).withComma();
      } else if (comma && quantities.get(row)) {
        cells.set(row, Objects.requireNonNull(WrittenNumber.of(table.cell(row, column))), true);
      }
      if (cells.extra(row).bound() == null && table.isMissing(values[row])) {
        values[row] = Double.NaN;
      }
    }
    warnOfCodes(column, values);
    return cells;
  }

  /** Reads a cell that is no plain number, and returns whether it has digits. */
  private boolean readExtras(ColumnCells cells, int row, Marks marks) {
    String cell = table.cell(row, cells.column());
    WrittenNumber quantity = WrittenNumber.of(cell);
    if (quantity != null) {
      marks.note(row, quantity);
      cells.set(row, quantity, false);
      return true;
    }
    LimitWord word = LimitWord.of(cell);
    if (word == null) {
      throw unreadable(row, cells.column());
    }
    cells.set(row, word);
    return false;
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
          "has another decimal mark than %s in %s. Use one mark throughout the column."
              .formatted(
                  TableFault.quote(table.cell(earlier, column)), table.place(earlier, column)));
    }
    if (marks.point >= 0 || marks.comma >= 0 || marks.ambiguous < 0) {
      return marks.comma >= 0;
    }
    Numeral doubt = marks.doubt;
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
      if (Math.abs(doubt.withPoint()) < THOUSAND && mayGroupThousands(marks)) {
        context.warnOnce(
            "thousands",
            "In column %s, %s was read with a decimal point, as %s and not %d. If its points group thousands, set \"decimal\" to \",\"."
                .formatted(
                    TableFault.quote(table.header(column)),
                    TableFault.quote(table.cell(marks.ambiguous, column)),
                    doubt.withPoint(),
                    (long) doubt.withComma()));
      }
      return false;
    }
    double small = Math.abs(doubt.withPoint()) < THOUSAND ? doubt.withPoint() : doubt.withComma();
    throw table.fault(
        "decimal",
        marks.ambiguous,
        column,
        "could be %s or %d. %s".formatted(small, Math.round(THOUSAND * small), SETTLE));
  }

  /**
   * Whether thousands are as likely as decimals. They are not beside a larger number without a
   * mark, nor as a rule between commas, which those who write decimal commas do not use.
   */
  private boolean mayGroupThousands(Marks marks) {
    return marks.largestWhole < THOUSAND
        && (!table.source().isSplitBy(Delimiter.COMMA) || marks.largestWhole >= NEAR_THOUSAND);
  }

  /** The marks of the file's plain numbers, or if they show none, those of its other quantities. */
  private Marks marksInFile() {
    if (inFile == null) {
      Marks plain = new Marks();
      Marks others = new Marks();
      for (int row = 0; row < Math.min(table.size(), ROWS_OF_EVIDENCE); row++) {
        for (int column = 0; column < table.width(); column++) {
          String cell = table.isTypedNumber(row, column) ? "" : table.cell(row, column);
          Numeral numeral = Numeral.of(cell);
          plain.note(row, numeral);
          WrittenNumber quantity =
              numeral.isNumber() || cell.isEmpty() ? null : WrittenNumber.of(cell);
          if (quantity != null) {
            others.note(row, quantity);
          }
        }
      }
      inFile = plain.point < 0 && plain.comma < 0 ? others : plain;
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
    String cell = table.cell(row, column);
    String remedy = "Write a plain number in its place";
    if (cell.contains("±")
        || cell.contains("+/-")
        || cell.matches("[-\\d.,]{1,30} ?\\([\\d.,]{1,30}\\)")) {
      remedy = "Write a value with its standard deviation as 4.1 ± 0.3 or (4.1 ± 0.3)×10^3";
    } else if ("<>≤≥".indexOf(cell.charAt(0)) >= 0) {
      remedy = "Write a limit as <0.5 or >50";
    }
    return table.fault(
        TableFault.FILE,
        row,
        column,
        "is not a number. " + remedy + ", or list it in \"missing\" to leave it out.");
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
