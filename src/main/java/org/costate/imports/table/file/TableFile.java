package org.costate.imports.table.file;

import org.jspecify.annotations.Nullable;

/**
 * A file's cells, and what was learnt in getting them.
 *
 * @param delimiter null for a workbook
 * @param quotesFirstCells whether every line begins with a quote, as R's do
 */
public record TableFile(
    CellGrid grid,
    @Nullable Delimiter delimiter,
    @Nullable String encoding,
    @Nullable String sheet,
    boolean quotesFirstCells) {

  public boolean isSplitBy(Delimiter other) {
    return other.equals(delimiter);
  }

  public String format() {
    if (delimiter == null) {
      return "xlsx";
    }
    return switch (delimiter.mark()) {
      case '\t' -> "tsv";
      case ' ' -> "text";
      default -> "csv";
    };
  }
}
