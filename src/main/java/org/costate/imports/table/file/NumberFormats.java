package org.costate.imports.table.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** What each of a workbook's cell styles makes of a number. */
final class NumberFormats {
  /** How a number is shown. */
  enum Shown {
    NUMBER,
    PERCENT,
    BELOW,
    ABOVE,
    DATE,
    TIME
  }

  /** Spreadsheets allow no longer number format, and this bounds the cost of matching one. */
  private static final int LONGEST_FORMAT = 255;

  // Quoted text, escaped characters, colours, locales and the word General show no date.
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general|standard");

  // A laboratory marks a limit with a format such as "<"0.0, so that the cell stays a number.
  private static final Pattern LIMIT = Pattern.compile("[\"\\\\]?([<>])[\"\\\\ ]*[0#?g][^;]*");

  // A unit after the digits, as in 0.0" min" or 0\ \h.
  private static final Pattern UNIT =
      Pattern.compile("[^;]*?(?:[0#?]|General)((?:\"[^\"]*\"|\\\\.| )+)(?:;.*)?");

  private final List<Shown> styles = new ArrayList<>();
  private final List<String> units = new ArrayList<>();

  /** Reads the part with the styles. */
  void read(WorkbookXml xml) throws XMLStreamException {
    Map<String, Shown> own = new HashMap<>();
    Map<String, String> ownUnits = new HashMap<>();
    while (xml.nextWithin(1)) {
      int list = xml.depth();
      if (xml.name().equals("numFmts")) {
        while (xml.nextWithin(list)) {
          String code = xml.attribute("formatCode");
          if (code.length() <= LONGEST_FORMAT) {
            own.put(xml.attribute("numFmtId"), ofCode(code));
            ownUnits.put(xml.attribute("numFmtId"), unitIn(code));
          }
        }
      } else if (xml.name().equals("cellXfs")) {
        while (xml.nextWithin(list)) {
          if (xml.name().equals("xf")) {
            String id = xml.attribute("numFmtId");
            styles.add(own.getOrDefault(id, builtIn(id.isEmpty() ? 0 : Integer.parseInt(id))));
            units.add(ownUnits.getOrDefault(id, ""));
          }
        }
      }
    }
  }

  Shown of(int style) {
    return style >= 0 && style < styles.size() ? styles.get(style) : Shown.NUMBER;
  }

  /** The text that a style writes after a number, or the empty string. */
  String unitOf(int style) {
    return style >= 0 && style < units.size() ? units.get(style) : "";
  }

  private static String unitIn(String code) {
    Matcher unit = UNIT.matcher(code);
    return unit.matches() ? unit.group(1).replaceAll("[\"\\\\]", "").strip() : "";
  }

  private static Shown ofCode(String code) {
    String lower = code.toLowerCase(Locale.ROOT);
    String shown = LITERALS.matcher(lower).replaceAll("");
    boolean time = shown.contains("h") || shown.contains("s");
    if (shown.contains("y") || shown.contains("d") || (shown.contains("m") && !time)) {
      return Shown.DATE;
    }
    Matcher limit = LIMIT.matcher(lower);
    if (!time && limit.matches()) {
      return limit.group(1).equals("<") ? Shown.BELOW : Shown.ABOVE;
    }
    return time ? Shown.TIME : shown.contains("%") ? Shown.PERCENT : Shown.NUMBER;
  }

  /** The formats that ECMA-376 (18.8.30) numbers without spelling them out. */
  private static Shown builtIn(int id) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33) {
      return Shown.TIME;
    }
    if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
      return Shown.DATE;
    }
    return id == 9 || id == 10 ? Shown.PERCENT : Shown.NUMBER;
  }
}
