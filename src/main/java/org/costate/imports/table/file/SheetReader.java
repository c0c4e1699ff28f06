package org.costate.imports.table.file;

import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.SerialDates;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one sheet into cells, with its dates written out as text. */
final class SheetReader {
  /** A larger day number lies beyond the year 9999, so it is no date whatever its format. */
  private static final double FARTHEST_DAY = 3e6;

  /** A clock format can hide the date of a timestamp, but no duration lasts this many days. */
  private static final int LONGEST_DURATION = 10_000;

  /** Bounds the work on cells that are empty, which cost a file nothing. */
  private static final long MAX_SPAN = 10L * CellGrid.MAX_CELLS;

  final CellGrid grid;
  private final PackedStrings strings;
  private final NumberFormats formats;
  private final boolean from1904;
  private final ShownUnits units = new ShownUnits();
  private long row;
  private int column;
  private long span;
  private @Nullable String blankFormula;
  private @Nullable String percentage;

  SheetReader(PackedStrings strings, NumberFormats formats, boolean from1904, Limits limits) {
    this.strings = strings;
    this.formats = formats;
    this.from1904 = from1904;
    this.grid = new CellGrid(limits);
  }

  void read(WorkbookXml xml, long rowsWanted) throws XMLStreamException {
    long rows = 0;
    while (rows < rowsWanted && xml.nextWithin(1)) {
      if (xml.name().equals("row") && xml.depth() == 3) {
        readRow(xml);
        rows++;
      }
    }
  }

  void warn(Consumer<String> warn) {
    units.warn(warn);
    if (blankFormula != null) {
      warn.accept(
          "Formulas without a result, as in cell %s, were taken as gaps. If they were never calculated, save the workbook again in a spreadsheet."
              .formatted(blankFormula));
    }
    if (percentage != null) {
      warn.accept(
          "Cells shown as percentages, such as %s, were read as fractions: 12 %% is 0.12."
              .formatted(percentage));
    }
  }

  private void readRow(WorkbookXml xml) throws XMLStreamException {
    String number = xml.attribute("r");
    row = number.isEmpty() ? row + 1 : Integer.parseInt(number);
    column = 0;
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (xml.name().equals("c")) {
        moveTo(xml.attribute("r"));
        readCell(xml);
      }
    }
    grid.endRow(row);
  }

  /** Fills the gap before a cell. One without an address follows the one before it. */
  private void moveTo(String address) {
    int target = address.isEmpty() ? column + 1 : 0;
    for (int i = 0; i < address.length(); i++) {
      char c = Character.toUpperCase(address.charAt(i));
      if (c != '$' && (c < '0' || c > '9')) {
        target = 26 * target + c - 'A' + 1;
        WorkbookParts.require(
            c >= 'A' && target <= CellGrid.MAX_COLUMNS, "a cell lies outside its sheet");
      }
    }
    WorkbookParts.require(target > column, "the cells of a row are out of order");
    span += target - column;
    WorkbookParts.require(span <= MAX_SPAN, "a sheet spans more than " + MAX_SPAN + " cells");
    while (++column < target) {
      grid.add("", false);
    }
  }

  private void readCell(WorkbookXml xml) throws XMLStreamException {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    String formula = null;
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      switch (xml.name()) {
        case "v" -> value = xml.text();
        case "is" -> value = xml.richText();
        case "f" -> formula = xml.text();
        default -> {}
      }
    }
    if (value == null) {
      // A formula that was never calculated is kept as text, so that it is refused and not taken
      // for a gap.
      grid.add(formula == null ? "" : "=" + formula, false);
    } else if (!value.isBlank()) {
      addValue(type, style, value);
    } else {
      boolean isNumber = type.isEmpty() || type.equals("n");
      blankFormula = blankFormula == null && formula != null && isNumber ? address() : blankFormula;
      grid.add("", false);
    }
  }

  private void addValue(String type, String style, String value) {
    switch (type) {
      case "", "n" -> addNumber(value.strip(), style.isEmpty() ? 0 : Integer.parseInt(style));
      case "s" -> addText(strings.get(Integer.parseInt(value.strip())));
      case "b" ->
          grid.add(String.valueOf(value.equals("1") || value.equalsIgnoreCase("true")), false);
      default -> addText(value);
    }
  }

  private void addText(String text) {
    units.text(column, text, this::address);
    grid.add(text, false);
  }

  private void addNumber(String number, int style) {
    NumberFormats.Shown shown = formats.of(style);
    units.number(
        column, formats.unitOf(style), shown == NumberFormats.Shown.PERCENT, this::address);
    if (shown == NumberFormats.Shown.PERCENT && percentage == null) {
      percentage = address();
    }
    boolean isMoment = shown == NumberFormats.Shown.DATE || shown == NumberFormats.Shown.TIME;
    double days = isMoment ? Double.parseDouble(number) : Double.NaN;
    if (shown == NumberFormats.Shown.BELOW || shown == NumberFormats.Shown.ABOVE) {
      // With a fourth decimal, the point cannot be taken to group thousands.
      String digits = number.matches("-?\\d+\\.\\d{3}") ? number + "0" : number;
      grid.add((shown == NumberFormats.Shown.BELOW ? "<" : ">") + digits, false);
    } else if (!(Math.abs(days) < FARTHEST_DAY)) {
      grid.add(number, true);
    } else if (shown == NumberFormats.Shown.DATE || days > LONGEST_DURATION) {
      grid.add((from1904 ? SerialDates.from1904(days) : SerialDates.from1900(days)).label(), false);
    } else {
      grid.add(new Moment(false, 0, days * Moment.DAY, null).label(), false);
    }
  }

  private String address() {
    var letters = new StringBuilder();
    for (int left = column; left > 0; left = (left - 1) / 26) {
      letters.insert(0, (char) ('A' + (left - 1) % 26));
    }
    return letters.append(row).toString();
  }
}
