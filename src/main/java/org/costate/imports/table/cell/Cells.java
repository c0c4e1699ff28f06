package org.costate.imports.table.cell;

import java.util.Locale;
import java.util.Set;

/** What one cell looks like, before its column says how to read it. */
public final class Cells {
  /** No spelling of a gap is longer, so longer cells are spared the look-up. */
  private static final int LONGEST_MISSING = 7;

  /** No number or date is longer, which also bounds the cost of every pattern. */
  public static final int LONGEST_VALUE = 100;

  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "#nv", "<na>", "nan", "-nan", "nat",
          "null", "(null)", "\\n", "none", "nil", "missing", ".", "..", "...", "…", "-", "--",
          "---", "–", "—", "?", "?????");

  private Cells() {}

  /** Drops padding, including no-break spaces, stray byte-order marks and the DOS end mark. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  static boolean isPadding(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }

  public static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (cell.length() <= LONGEST_MISSING
            && !Character.isDigit(cell.charAt(0))
            && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /** Whether the cell is a number, a date or a time under some convention. */
  public static boolean isValue(String cell) {
    return Numeral.of(cell).isNumber() || WrittenTime.parse(cell) != null;
  }

  /** Whether the cell is a value, or is one with a unit, a deviation or a limit's sign. */
  public static boolean isReading(String cell) {
    return isValue(cell) || WrittenNumber.of(cell) != null || LimitWord.of(cell) != null;
  }

  /** Whether the cell is a length of time with its unit. */
  public static boolean isDuration(String cell) {
    WrittenNumber quantity = WrittenNumber.of(cell);
    return quantity != null && quantity.isDuration();
  }

  /** Whether the cell holds words: neither a reading nor a gap. */
  public static boolean isText(String cell) {
    return !isMissing(cell) && !isReading(cell) && !cell.equalsIgnoreCase("steady");
  }
}
