package org.costate.imports.table.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.report.TableFault;
import org.costate.internal.CallBudget;
import org.costate.request.Limits;

/**
 * The non-empty rows of a file as trimmed text. The cells lie end to end in pages, because a string
 * for each would not fit a million rows in the heap.
 */
public final class CellGrid {

  /** The width of an XLSX sheet. */
  static final int MAX_COLUMNS = 16_384;

  /** With the limit on characters, bounds the heap that one table takes. */
  public static final int MAX_CELLS = 20_000_000;

  /** Rows for the title, the header, units and notes, beyond the limit on rows of data. */
  public static final int SPARE_ROWS = 200;

  private static final int MAX_CHARACTERS = 100_000_000;

  /** No number or date is longer. A longer cell is a note, which is kept apart and compressed. */
  private static final int LONGEST_PLAIN_CELL = 48;

  /** A workbook can repeat one long note in every cell at no cost to its own size. */
  private static final long MAX_NOTE_CHARACTERS = 500_000_000;

  /** One buffer for all would need twice its size, in one piece, each time it grew. */
  private static final int PAGE = 1 << 16;

  private final Limits limits;
  private final List<String> pages = new ArrayList<>();
  private final StringBuilder openPage = new StringBuilder();
  private final BitSet typedNumbers = new BitSet();
  private final PackedStrings notes = new PackedStrings();

  /** The cells whose text in the pages is their index among the notes. */
  private final BitSet noted = new BitSet();

  private long noteCharacters;
  private int[] cellEnds = new int[256];
  private int[] rowEnds = new int[64];
  private int[] lines = new int[64];
  private int[] written = new int[64];

  private int cells;
  private int rows;
  private int pendingEmptyCells;

  CellGrid(Limits limits) {
    this.limits = limits;
  }

  /** Adds a cell to the open row. A typed number has a decimal point, whatever the locale. */
  void add(String cell, boolean typedNumber) {
    CallBudget.poll();
    String trimmed = Cells.trim(cell);
    if (trimmed.isEmpty()) {
      pendingEmptyCells++;
      return;
    }
    for (; pendingEmptyCells > 0; pendingEmptyCells--) {
      endCell();
    }
    append(trimmed.length() > LONGEST_PLAIN_CELL ? keepNote(trimmed) : trimmed);
    if (typedNumber) {
      typedNumbers.set(cells);
    }
    endCell();
  }

  /** Closes the open row, which the file shows at this line, unless it is empty. */
  void endRow(long line) {
    int trailing = pendingEmptyCells;
    pendingEmptyCells = 0;
    if (cells == start(rows)) {
      return;
    }
    if (cells - start(rows) > MAX_COLUMNS) {
      throw tooLarge(MAX_COLUMNS + " columns");
    }
    if (rows - SPARE_ROWS >= limits.rows()) {
      throw new TableFault(
          TableFault.FILE, limits.breach("rows", "The table has at least " + rows + " rows"));
    }
    if (rows == rowEnds.length) {
      rowEnds = Arrays.copyOf(rowEnds, rows + rows / 2);
      lines = Arrays.copyOf(lines, rowEnds.length);
      written = Arrays.copyOf(written, rowEnds.length);
    }
    lines[rows] = (int) line;
    written[rows] = cells - start(rows) + trailing;
    rowEnds[rows++] = cells;
  }

  public static TableFault tooLarge(String limit) {
    return new TableFault(
        TableFault.FILE,
        "The table is past the limit of " + limit + ". Keep only the rows and columns to fit.");
  }

  public int rows() {
    return rows;
  }

  /** The row's number as an editor or a spreadsheet shows it. */
  public int line(int row) {
    return lines[row];
  }

  /** The cells up to the last that is not empty. */
  public int width(int row) {
    return rowEnds[row] - start(row);
  }

  /** The cells, with the empty ones at the end. */
  public int written(int row) {
    return written[row];
  }

  public String cell(int row, int column) {
    if (column >= width(row)) {
      return "";
    }
    int index = start(row) + column;
    CallBudget.poll();
    int page = cellEnds[index] / PAGE;
    int from = index == 0 ? 0 : Math.max(0, cellEnds[index - 1] - page * PAGE);
    int to = cellEnds[index] % PAGE;
    String cell =
        page < pages.size() ? pages.get(page).substring(from, to) : openPage.substring(from, to);
    return noted.get(index) ? notes.get(Integer.parseInt(cell)) : cell;
  }

  public boolean isTypedNumber(int row, int column) {
    return column < width(row) && typedNumbers.get(start(row) + column);
  }

  public List<String> row(int row) {
    List<String> all = new ArrayList<>();
    for (int column = 0; column < width(row); column++) {
      all.add(cell(row, column));
    }
    return all;
  }

  /** How many cells of the row are numbers, dates or times. */
  public int valuesIn(int row) {
    return (int) row(row).stream().filter(Cells::isValue).count();
  }

  public int filledIn(int row) {
    return (int) row(row).stream().filter(cell -> !cell.isEmpty()).count();
  }

  private int start(int row) {
    return row == 0 ? 0 : rowEnds[row - 1];
  }

  private String keepNote(String note) {
    noteCharacters += note.length();
    if (noteCharacters > MAX_NOTE_CHARACTERS) {
      throw tooLarge(MAX_NOTE_CHARACTERS + " characters in long cells");
    }
    noted.set(cells);
    return Integer.toString(notes.add(note));
  }

  private void append(String cell) {
    if (openPage.length() + cell.length() >= PAGE) {
      pages.add(openPage.toString());
      openPage.setLength(0);
    }
    openPage.append(cell);
  }

  private void endCell() {
    if (cells == MAX_CELLS) {
      throw tooLarge(MAX_CELLS + " cells");
    }
    int end = pages.size() * PAGE + openPage.length();
    if (end > MAX_CHARACTERS) {
      throw tooLarge(MAX_CHARACTERS + " characters");
    }
    if (cells == cellEnds.length) {
      CallBudget.require((cells + cells / 2L) * Integer.BYTES);
      cellEnds = Arrays.copyOf(cellEnds, Math.min(MAX_CELLS, cells + cells / 2));
    }
    cellEnds[cells++] = end;
  }
}
