package org.costate.imports.table.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.SerialDates;
import org.costate.imports.table.report.TableFault;
import org.costate.request.Limits;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an XLSX file into cells, with its dates written out as text. */
public final class Workbook {
  /** A larger day number lies beyond the year 9999, so it is no date whatever its format. */
  private static final double FARTHEST_DAY = 3e6;

  /** A clock format can hide the date of a timestamp, but no duration lasts this many days. */
  private static final int LONGEST_DURATION = 10_000;

  /** Each sheet is opened in the search for the table, so their number bounds that work. */
  private static final int MAX_SHEETS = 256;

  /** Spreadsheets allow no longer number format, and this bounds the cost of matching one. */
  private static final int LONGEST_FORMAT = 255;

  // Quoted text, escaped characters, colours, locales and the word General show no date.
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general|standard");

  private final ReadableWorkbook book;
  private final Limits limits;
  private @Nullable String blankFormula;

  private Workbook(ReadableWorkbook book, Limits limits) {
    this.book = book;
    this.limits = limits;
  }

  public static boolean isOne(byte[] file) {
    return Encodings.startsWith(file, 'P', 'K', 3, 4)
        || Encodings.startsWith(file, 0xD0, 0xCF, 0x11, 0xE0);
  }

  public static TableFile read(
      byte[] file, @Nullable String sheet, Limits limits, Consumer<String> warn) {
    if (file[0] != 'P') {
      throw new TableFault(
          TableFault.FILE,
          "The file is an old (.xls) or password-protected workbook. Save it as XLSX or CSV.");
    }
    try {
      WorkbookGuard.check(file, limits);
      try (ReadableWorkbook book = open(file)) {
        return new Workbook(book, limits).read(sheet, warn);
      }
    } catch (TableFault fault) {
      throw fault;
    } catch (IOException | RuntimeException e) {
      // The library has no exception of its own for a damaged file, and may throw any.
      throw new TableFault(
          TableFault.FILE,
          "The file is a zip, but not a readable XLSX workbook. Save it again as XLSX or CSV.");
    }
  }

  private static ReadableWorkbook open(byte[] file) throws IOException {
    try {
      return new ReadableWorkbook(new ByteArrayInputStream(file), new ReadingOptions(true, true));
    } catch (RuntimeException withoutStyles) {
      return new ReadableWorkbook(new ByteArrayInputStream(file), new ReadingOptions(false, true));
    }
  }

  private TableFile read(@Nullable String wanted, Consumer<String> warn) throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    if (sheets.size() > MAX_SHEETS) {
      throw CellGrid.tooLarge(MAX_SHEETS + " sheets");
    }
    Sheet sheet = wanted == null ? onlyTable(sheets) : named(sheets, wanted);
    if (wanted == null && sheets.size() > 1) {
      List<String> others = new ArrayList<>(names(sheets));
      others.remove(sheet.getName());
      warn.accept(
          "The sheet %s was read, and not %s. Set \"sheet\" to read another."
              .formatted(TableFault.quote(sheet.getName()), TableFault.quote(others)));
    }
    blankFormula = null;
    CellGrid grid = grid(sheet, Long.MAX_VALUE);
    if (blankFormula != null) {
      warn.accept(
          "Formulas without a result, as in cell %s, were taken as gaps. If they were never calculated, save the workbook again in a spreadsheet."
              .formatted(blankFormula));
    }
    return new TableFile(grid, null, null, sheet.getName(), false);
  }

  private static Sheet named(List<Sheet> sheets, String wanted) {
    return sheets.stream()
        .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(wanted.strip()))
        .findFirst()
        .or(() -> sheets.stream().filter(s -> wanted.equals("" + (s.getIndex() + 1))).findFirst())
        .orElseThrow(
            () ->
                new TableFault(
                    "sheet",
                    "There is no sheet %s. The sheets are %s."
                        .formatted(TableFault.quote(wanted), TableFault.quote(names(sheets)))));
  }

  private Sheet onlyTable(List<Sheet> sheets) throws IOException {
    List<Sheet> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheets.size() > 1 && sheet.getVisibility() == SheetVisibility.VISIBLE) {
        CellGrid start = grid(sheet, CellGrid.SPARE_ROWS);
        if (DataRows.firstBlock(start) >= 0) {
          tables.add(sheet);
        }
      }
    }
    if (tables.size() > 1) {
      throw new TableFault(
          "sheet",
          "The sheets %s each hold a table. Set \"sheet\" to the one to read."
              .formatted(TableFault.quote(names(tables))));
    }
    return tables.isEmpty() ? sheets.get(0) : tables.get(0);
  }

  private static List<String> names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::getName).toList();
  }

  private CellGrid grid(Sheet sheet, long rowsWanted) throws IOException {
    CellGrid grid = new CellGrid(limits);
    try (Stream<Row> rows = sheet.openStream()) {
      rows.limit(rowsWanted)
          .forEach(
              row -> {
                for (Cell cell : row) {
                  add(cell, grid);
                }
                grid.endRow(row.getRowNum());
              });
    }
    return grid;
  }

  private void add(@Nullable Cell cell, CellGrid grid) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null) {
      grid.add("", false);
    } else if (value instanceof BigDecimal number) {
      String moment = asMoment(number.doubleValue(), cell);
      grid.add(moment.isEmpty() ? cell.getRawValue() : moment, moment.isEmpty());
    } else if (value != null) {
      grid.add(value.toString(), false);
    } else if (cell.getFormula() != null && cell.getRawValue() == null) {
      // A formula that was never calculated is kept as text, so that it is refused and not taken
      // for a gap.
      grid.add("=" + cell.getFormula(), false);
    } else {
      if (cell.getFormula() != null && blankFormula == null) {
        blankFormula = cell.getAddress().toString();
      }
      grid.add(cell.getRawValue() == null ? "" : cell.getRawValue(), false);
    }
  }

  /** The date or time that the cell shows, or the empty string if it shows a number. */
  private String asMoment(double days, Cell cell) {
    Integer id = cell.getDataFormatId();
    if (id == null || id == 0 || !(Math.abs(days) < FARTHEST_DAY)) {
      return "";
    }
    String code = cell.getDataFormatString();
    String shown =
        code == null || code.length() > LONGEST_FORMAT
            ? builtIn(id)
            : LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    boolean time = shown.contains("h") || shown.contains("s");
    boolean date = shown.contains("y") || shown.contains("d") || (shown.contains("m") && !time);

    if (date || (time && days > LONGEST_DURATION)) {
      return (book.isDate1904() ? SerialDates.from1904(days) : SerialDates.from1900(days)).label();
    }
    return time ? new Moment(false, 0, days * Moment.DAY, null).label() : "";
  }

  /** The formats that ECMA-376 (18.8.30) numbers without spelling them out. */
  private static String builtIn(int id) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33) {
      return "h";
    }
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "d" : "";
  }
}
