package org.costate.request.json;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.costate.request.CensoredValue;
import org.jspecify.annotations.Nullable;

/** Collects the censored readings of one column while it is read. */
final class CensoredCells {
  private static final Pattern MEANT_AS_CENSORED =
      Pattern.compile("(?i)[<>≤≥]|\\.\\.|^\\s*+(BLQ|BQL|BLOQ|BLD|BDL|LOD|L?LOQ|N\\.?D\\.?)\\s*+$");

  private @Nullable CensoredValue[] cells = new CensoredValue[0];
  private String lastText = "";
  private @Nullable CensoredValue last;

  /** What a cell should have held in place of this text. */
  static String expected(String text) {
    return MEANT_AS_CENSORED.matcher(text).find()
        ? "a number, or a limit with its value such as \"<0.5\", \">50\" or \"0.1..0.5\""
        : "a number";
  }

  /** Returns the limit of the reading, or NaN if the text is no censored reading. */
  double read(String text, int row) {
    // A column mostly has one limit, so its rows share one object.
    if (!text.equals(lastText)) {
      lastText = text;
      last = CensoredValue.parse(text).orElse(null);
    }
    CensoredValue value = last;
    if (value == null) {
      return Double.NaN;
    }
    if (row >= cells.length) {
      cells = Arrays.copyOf(cells, row + 1 + row / 2);
    }
    cells[row] = value;
    return value.limit();
  }

  boolean isEmpty() {
    return cells.length == 0;
  }

  @Nullable CensoredValue[] column(int rows) {
    return Arrays.copyOf(cells, rows);
  }
}
