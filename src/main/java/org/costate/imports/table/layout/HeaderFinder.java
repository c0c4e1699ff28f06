package org.costate.imports.table.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.DataRows;
import org.costate.imports.table.file.Delimiter;
import org.costate.imports.table.file.TableFile;

/** Finds the row of headers among the titles, comments and units at the top of a file. */
final class HeaderFinder {
  /** A row as wide as the data beats any row that is not, whatever the words in either. */
  private static final int WIDTH_SCORE = 1000;

  /** Keeps what the words of a row can score below the score for its width. */
  private static final int MOST_WORD_SCORE = 500;

  /** A header that the request names is the best sign of the row of headers. */
  private static final int EXPECTED_SCORE = 10;

  /** Times the rank of a word for the time, which stays below the score of an expected header. */
  private static final int TIME_SCORE = 3;

  /** A comment wins over a plain row only if it holds clearly more of the expected headers. */
  private static final int COMMENT_PENALTY = 20;

  /** Units such as "days" also read as words for the time, and must not win over the headers. */
  private static final int UNITS_PENALTY = 15;

  static final int NONE = DataRows.NONE;

  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[(\\[].*[)\\]]|.*[/%°^].*|[kmµμunp]?(g|l|m|mol|s|v|a|pa|hz)|-+|h|hr?s?|min|sec|d"
              + "|(second|minute|hour|day|week|month|year|count|unit)s?");

  private HeaderFinder() {}

  /** The headers in a row, without the # of a comment. */
  static List<String> cells(TableFile source, int row) {
    List<String> cells = source.grid().row(row);
    if (cells.get(0).equals("#") && source.isSplitBy(Delimiter.SPACES)) {
      cells.remove(0);
    } else if (cells.get(0).startsWith("#")) {
      cells.set(0, Cells.trim(cells.get(0).substring(1)));
    }
    return cells;
  }

  /**
   * The row of headers, or {@link #NONE}.
   *
   * @param expected the headers that the request names or implies, as {@link LabelIndex#bare}
   *     spells them
   */
  static int find(TableFile source, Set<String> expected) {
    CellGrid grid = source.grid();
    int data = DataRows.firstBlock(grid);
    for (int row = Math.min(grid.rows(), CellGrid.SPARE_ROWS) - 1;
        data == NONE && row >= 0;
        row--) {
      data = grid.valuesIn(row) > 0 ? row : NONE;
    }
    if (data == NONE) {
      return 0;
    }
    int header = above(source, data, expected);
    if (header != NONE && resemblance(cells(source, header), expected) > 0) {
      return header;
    }
    // An instrument's settings can pass for data. The real header then comes later.
    for (int row = data; row < Math.min(grid.rows(), CellGrid.SPARE_ROWS); row++) {
      if (grid.valuesIn(row) == 0
          && grid.filledIn(row) > 1
          && !DataRows.isComment(grid, row)
          && resemblance(cells(source, row), expected) > 0) {
        int later = DataRows.nextBlock(grid, row);
        return later == NONE ? header : above(source, later, expected);
      }
    }
    return header;
  }

  /** The likeliest header for data that begin at this row. */
  private static int above(TableFile source, int data, Set<String> expected) {
    CellGrid grid = source.grid();
    int best = NONE;
    int toBeat = Integer.MIN_VALUE;
    for (int row = 0; row < data; row++) {
      List<String> cells = new ArrayList<>(cells(source, row));
      cells.removeIf(String::isEmpty);
      int spare = cells.size() - grid.filledIn(data);
      boolean fits = spare >= -1 && (spare <= 0 || !source.isSplitBy(Delimiter.SPACES));
      boolean comment = DataRows.isComment(grid, row);
      if (cells.size() < 2 || cells.stream().anyMatch(Cells::isValue) || (comment && !fits)) {
        continue;
      }
      int score =
          (fits ? WIDTH_SCORE : 0) - (comment ? COMMENT_PENALTY : 0) + resemblance(cells, expected);
      if (score >= toBeat) {
        best = row;
        toBeat = score;
      }
    }
    // Headers may be numbers, such as doses, beside a word for the time.
    boolean timeHeader =
        grid.row(data).stream().anyMatch(cell -> TimeHeaders.rank(cell) == TimeHeaders.CERTAIN);
    return timeHeader && data + 1 < grid.rows() && !sharesText(grid, data) ? data : best;
  }

  private static boolean sharesText(CellGrid grid, int row) {
    for (int column = 0; column < grid.width(row); column++) {
      if (TimeHeaders.rank(grid.cell(row, column)) == TimeHeaders.CERTAIN) {
        return !Cells.isValue(grid.cell(row + 1, column));
      }
    }
    return false;
  }

  private static int resemblance(List<String> cells, Set<String> expected) {
    int score = 0;
    boolean units = true;
    for (String cell : cells) {
      score +=
          expected.contains(LabelIndex.bare(cell))
              ? EXPECTED_SCORE
              : TIME_SCORE * TimeHeaders.rank(cell);
      units &= cell.length() < Cells.LONGEST_VALUE && UNIT.matcher(cell).matches();
    }
    return Math.min(score, MOST_WORD_SCORE) - (units ? UNITS_PENALTY : 0);
  }
}
