package org.costate.imports.table.column;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.costate.imports.table.cell.Bound;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.LimitWord;
import org.costate.imports.table.cell.WrittenNumber;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.jspecify.annotations.Nullable;

/** Knows where each word such as BLQ gets its limit: from an option, or from a column. */
public final class DetectionLimits {
  /** A number that an option gives, or else a column. */
  record Source(@Nullable WrittenNumber number, int column) {}

  private static final Pattern SEPARATOR = Pattern.compile("[ _.-]+");

  private final HeadedTable table;
  private Map<String, Source> lower;
  private Map<String, Source> upper;

  /** The columns with a header such as LLOQ, which count where no option is given. */
  private final List<Integer> headed = new ArrayList<>();

  /** Claims the columns of limits. */
  DetectionLimits(
      HeadedTable table, HeaderMatcher columns, MeasurementsSpec options, ModelNames vocabulary) {
    this.table = table;
    this.lower = stated(options.detectionLimit(), "detectionLimit", columns);
    this.upper = stated(options.upperLimit(), "upperLimit", columns);
    List<String> measured = HeaderMatcher.listedHeaders(options);
    List<Integer> free = columns.free();
    Map<Bound, Boolean> needed = new EnumMap<>(Bound.class);
    for (int column : free) {
      String header = table.header(column);
      for (LimitWord word : LimitWord.values()) {
        if (owner(column, word) != null
            && table.holdsReadings(column)
            && !measured.contains(header)
            && !vocabulary.declares(header)
            && needed.computeIfAbsent(word.bound(), side -> hasWords(free, side))
            && !headed.contains(column)) {
          headed.add(columns.claim(column, "limit", null));
        }
      }
    }
  }

  /** Files the options under the measured names, which they may give by their headers. */
  void assign(Map<String, List<Integer>> measured, LabelIndex sources) {
    lower = ColumnRoles.byMeasuredName(lower, "detectionLimit", measured, sources);
    upper = ColumnRoles.byMeasuredName(upper, "upperLimit", measured, sources);
  }

  /** Null if nothing gives the limit. The label is the header, or the long form's name. */
  @Nullable Source of(String name, String label, LimitWord word, ReadingContext context) {
    Source stated = (word == LimitWord.OVER ? upper : lower).get(name);
    if (stated != null) {
      return stated;
    }
    // A column of the name's own beats a common one, and the word's own kind beats the other.
    for (String owner : List.of(LabelIndex.bare(name), LabelIndex.bare(label), "")) {
      for (LimitWord kind :
          word == LimitWord.OVER
              ? List.of(word)
              : List.of(word, LimitWord.UNQUANTIFIED, LimitWord.UNDETECTED)) {
        List<Integer> found =
            headed.stream().filter(column -> owner.equals(owner(column, kind))).toList();
        if (found.size() > 1) {
          return null;
        }
        if (found.size() == 1) {
          String header = TableFault.quote(table.header(found.get(0)));
          context.warnOnce(
              name + header,
              "Column %s was taken as the limit of %s, where a word stands for a reading. Set \"%s\" to choose another."
                  .formatted(header, TableFault.quote(name), option(word)));
          return new Source(null, found.get(0));
        }
      }
    }
    return null;
  }

  static String option(LimitWord word) {
    return word == LimitWord.OVER ? "upperLimit" : "detectionLimit";
  }

  /**
   * What a header such as "conc LLOQ" says beside the kind of limit; null if it names no such
   * limit.
   */
  private @Nullable String owner(int column, LimitWord word) {
    String header =
        table.header(column).length() > Cells.LONGEST_VALUE
            ? ""
            : LabelIndex.bare(table.header(column));
    if (word.headers().matcher(header).matches()) {
      return "";
    }
    String[] parts =
        header.isEmpty()
            ? new String[0]
            : SEPARATOR.split(table.header(column).replaceFirst(" ?[(\\[].*", ""));
    if (parts.length != 2) {
      return null;
    }
    int kind = word.headers().matcher(LabelIndex.bare(parts[1])).matches() ? 1 : 0;
    return word.headers().matcher(LabelIndex.bare(parts[kind])).matches()
        ? LabelIndex.bare(parts[1 - kind])
        : null;
  }

  private boolean hasWords(List<Integer> free, Bound side) {
    List<Integer> columns =
        free.stream()
            .filter(
                column ->
                    table.isNumeric(column)
                        || table.sample(column).stream().allMatch(Cells::isReading))
            .toList();
    for (int row = 0; row < table.size(); row++) {
      for (int column : columns) {
        String cell = table.cell(row, column);
        LimitWord word = table.isMissing(cell) ? null : LimitWord.of(cell);
        if (word != null && word.bound() == side) {
          return true;
        }
      }
    }
    return false;
  }

  private static Map<String, Source> stated(
      @Nullable PerName given, String option, HeaderMatcher columns) {
    Map<String, Source> sources = new LinkedHashMap<>();
    if (given != null && given.all() != null) {
      sources.put("*", source(given.all(), option, columns));
    } else if (given != null) {
      given
          .byName()
          .forEach(
              (name, text) ->
                  sources.put(name, source(text, TableFault.entry(option, name), columns)));
    }
    return sources;
  }

  private static Source source(String text, String option, HeaderMatcher columns) {
    WrittenNumber number = WrittenNumber.of(text.strip());
    if (number == null) {
      return new Source(null, columns.pick(text, option, "limit"));
    }
    if (number.deviation() != null
        || (number.value().digits().isAmbiguous() && text.contains(","))) {
      throw new TableFault(
          option, TableFault.quote(text) + " is not one plain limit. Write it as 0.5 or 1000.");
    }
    return new Source(number, -1);
  }
}
