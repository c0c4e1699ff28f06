package org.costate.imports.table.file;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.report.TableFault;

/** What separates the cells of a text file. A space stands for any run of spaces and tabs. */
public record Delimiter(char mark) {
  public static final Delimiter COMMA = new Delimiter(',');
  public static final Delimiter SEMICOLON = new Delimiter(';');
  static final Delimiter TAB = new Delimiter('\t');
  public static final Delimiter SPACES = new Delimiter(' ');

  private static final List<Delimiter> MARKS = List.of(TAB, SEMICOLON, COMMA, new Delimiter('|'));

  /** Enough lines to reach the data behind a long preamble. */
  private static final int SAMPLE_LINES = 300;

  private static final Pattern DIGIT = Pattern.compile("\\d");
  private static final Pattern UNSPLIT = Pattern.compile("\\d[,;|\\t]|[,;|\\t]\\d|\\d +-?\\d");
  private static final Pattern SPACED_THOUSANDS = Pattern.compile("\\d+ \\d+");

  /** The spaces in 4.1 ± 0.3 and 1.2 × 10^3 part no cells. */
  private static final Pattern SPACED_SIGN = Pattern.compile("(?<=[\\d)⁰¹²³⁴-⁹]) ([±×]) (?=\\d)");

  static Delimiter named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "comma" -> COMMA;
      case "semicolon" -> SEMICOLON;
      case "tab", "\\t" -> TAB;
      case "space", "whitespace" -> SPACES;
      default -> {
        if (name.length() != 1 || "\"\r\n".contains(name)) {
          throw new TableFault(
              "delimiter",
              TableFault.quote(name)
                  + " is not a delimiter. Use comma, semicolon, tab, space or one character.");
        }
        yield new Delimiter(name.charAt(0));
      }
    };
  }

  /** The delimiter under which the start of a file falls most cleanly into values. */
  static Delimiter detect(String start) {
    List<String> all = start.lines().filter(line -> !line.isBlank()).limit(SAMPLE_LINES).toList();
    List<String> plain = all.stream().filter(line -> !line.startsWith("#")).toList();
    List<String> lines = plain.size() > 1 ? plain : all;
    Delimiter best = COMMA;
    Cleanness toBeat = new Cleanness(0, 0);
    for (Delimiter candidate : MARKS) {
      Cleanness cleanness = candidate.cleanness(lines);
      if (cleanness.beats(toBeat)) {
        best = candidate;
        toBeat = cleanness;
      }
    }
    // Spaces also stand inside timestamps and labels, so they count only where marks fail.
    boolean marksFail =
        toBeat.values() == 0 || (toBeat.unsplit() > 0 && !best.failsOnlyInProse(lines));
    boolean spaces =
        (marksFail && SPACES.cleanness(lines).beats(toBeat))
            || (best.equals(TAB) && tabsOnlyAlign(lines));
    return spaces ? SPACES : best;
  }

  /** The cells of one line, without their quotes. */
  List<String> split(String written) {
    String line = mark == ' ' ? SPACED_SIGN.matcher(written).replaceAll("$1") : written;
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean inQuotes = false;
    boolean begun = false;
    for (int i = 0; i <= line.length(); i++) {
      boolean end = i == line.length();
      char c = end ? mark : line.charAt(i);
      if (end || (!inQuotes && (mark == ' ' ? c <= ' ' : c == mark))) {
        if (begun || mark != ' ') {
          cells.add(Cells.trim(cell.toString()));
        }
        cell.setLength(0);
        begun = false;
      } else if (c == '"' && (inQuotes || !begun)) {
        inQuotes = !inQuotes;
        begun = true;
      } else {
        cell.append(c);
        begun |= c != ' ';
      }
    }
    return cells;
  }

  /**
   * How many cells a delimiter leaves that are values, and how many still look like several cells.
   */
  private record Cleanness(int values, int unsplit) {
    boolean beats(Cleanness other) {
      return values > 0 && (other.values == 0 || values - unsplit > other.values - other.unsplit);
    }
  }

  private Cleanness cleanness(List<String> lines) {
    int values = 0;
    int unsplit = 0;
    for (String line : lines) {
      List<String> cells = split(line);
      if (cells.size() < 2 || !DIGIT.matcher(line).find()) {
        continue;
      }
      // The clauses of a sentence, such as "8 points", look like numbers with units.
      boolean prose =
          cells.stream().filter(cell -> cell.contains(" ") && Cells.isText(cell)).count() > 1;
      for (String cell : cells) {
        if (Cells.isReading(cell) && !SPACED_THOUSANDS.matcher(cell).matches()) {
          values += prose && !Cells.isValue(cell) ? 0 : 1;
        } else if (UNSPLIT.matcher(cell).find()) {
          unsplit++;
        }
      }
    }
    return new Cleanness(values, unsplit);
  }

  /** Whether the cells left unsplit stand only in sentences, such as an instrument's settings. */
  private boolean failsOnlyInProse(List<String> lines) {
    int clean = 0;
    for (String line : lines) {
      Cleanness cleanness = cleanness(List.of(line));
      if (cleanness.unsplit == 0) {
        clean += cleanness.values > 1 ? 1 : 0;
        continue;
      }
      List<String> words = SPACES.split(line);
      if (2 * words.stream().filter(Cells::isValue).count() > words.size()
          && words.stream().limit(2).allMatch(Cells::isValue)) {
        return false;
      }
    }
    return clean > 1;
  }

  /** Whether every line has the same cells, with more or fewer tabs between them. */
  private static boolean tabsOnlyAlign(List<String> lines) {
    Set<Integer> widths = new HashSet<>();
    Set<Integer> counts = new HashSet<>();
    for (String line : lines) {
      widths.add(TAB.split(line.strip()).size());
      counts.add(SPACES.split(line).size());
    }
    return counts.size() == 1 && widths.size() > 1;
  }
}
