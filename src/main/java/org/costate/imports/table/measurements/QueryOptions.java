package org.costate.imports.table.measurements;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.formula.Spelling;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.costate.request.TimeAxis;
import org.jspecify.annotations.Nullable;

/** A table's options as query parameters. */
public final class QueryOptions {
  public static final Map<String, String> MEANINGS = meanings();

  private static final List<String> MAPS =
      List.of(
          "columns",
          "sdColumns",
          "parameterColumns",
          "initialColumns",
          "detectionLimit",
          "upperLimit");

  private final Map<String, List<String>> parameters;

  QueryOptions(Map<String, List<String>> parameters) {
    this.parameters = parameters;
  }

  MeasurementsSpec options() {
    for (String key : parameters.keySet()) {
      if (!MEANINGS.containsKey(key) && MAPS.stream().noneMatch(map -> key.startsWith(map + "."))) {
        throw new TableFault(
            "",
            ("Unknown query parameter "
                    + TableFault.quote(key)
                    + ". "
                    + Spelling.suggestion(key, MEANINGS.keySet()))
                .strip());
      }
    }
    String unit = one("unit");
    String origin = one("origin");
    Map<String, String> single = new LinkedHashMap<>();
    Map<String, List<String>> replicates = new LinkedHashMap<>();
    lists("columns")
        .forEach(
            (name, headers) -> {
              if (headers.size() == 1) {
                single.put(name, headers.get(0));
              } else {
                replicates.put(name, headers);
              }
            });
    return new MeasurementsSpec(
            null,
            Map.of(),
            null,
            Map.of(),
            unit == null && origin == null ? null : new TimeAxis(unit, origin),
            Map.of(),
            null,
            null,
            one("timeColumn"),
            single,
            one("groupBy"),
            map("parameterColumns"),
            map("initialColumns"),
            one("nameColumn"),
            one("valueColumn"),
            map("sdColumns"),
            one("weightColumn"),
            one("dateFormat"),
            one("decimal"),
            one("sheet"),
            all("missing"),
            one("encoding"),
            one("delimiter"),
            row("headerRow", "Give a row's number, or 0 for no header."),
            all("ignore"),
            List.of(),
            List.of(),
            Map.of())
        .withReplicates(replicates)
        .withTimeRow(row("timeRow", "Give the number of the row that holds the times."))
        .withDetectionLimit(limit("detectionLimit"))
        .withUpperLimit(limit("upperLimit"));
  }

  private @Nullable Integer row(String key, String remedy) {
    String number = one(key);
    if (number != null && !number.matches("\\d{1,9}")) {
      throw new TableFault(key, remedy);
    }
    return number == null ? null : Integer.valueOf(number);
  }

  /** One limit for all names, or one for each in the way of a map. */
  private @Nullable PerName limit(String key) {
    List<String> given = all(key);
    if (given.size() == 1 && !given.get(0).contains(":") && dotted(key).isEmpty()) {
      return PerName.of(given.get(0));
    }
    Map<String, String> byName = map(key);
    return byName.isEmpty() ? null : PerName.of(byName);
  }

  private List<String> all(String key) {
    List<String> values = new ArrayList<>(parameters.getOrDefault(key, List.of()));
    values.removeIf(String::isEmpty);
    return values;
  }

  private @Nullable String one(String key) {
    List<String> values = all(key);
    if (values.size() > 1) {
      throw new TableFault("", "Give the query parameter " + TableFault.quote(key) + " once.");
    }
    return values.isEmpty() ? null : values.get(0);
  }

  private Map<String, String> map(String key) {
    Map<String, String> entries = new LinkedHashMap<>();
    lists(key)
        .forEach(
            (name, headers) -> {
              if (headers.stream().distinct().count() > 1) {
                throw new TableFault(
                    key, "Give %s once for %s.".formatted(key, TableFault.quote(name)));
              }
              entries.put(name, headers.get(0));
            });
    return entries;
  }

  private Map<String, List<String>> lists(String key) {
    Map<String, List<String>> entries = new LinkedHashMap<>();
    for (String pair : all(key)) {
      int colon = pair.indexOf(':');
      if (colon < 1) {
        throw new TableFault(key, "Write %s=NAME:HEADER, once for each name.".formatted(key));
      }
      entries
          .computeIfAbsent(pair.substring(0, colon), name -> new ArrayList<>())
          .add(pair.substring(colon + 1));
    }
    for (String dotted : dotted(key)) {
      entries
          .computeIfAbsent(dotted.substring(key.length() + 1), name -> new ArrayList<>())
          .addAll(all(dotted));
    }
    return entries;
  }

  private List<String> dotted(String key) {
    return parameters.keySet().stream()
        .filter(name -> name.startsWith(key + ".") && !all(name).isEmpty())
        .toList();
  }

  private static Map<String, String> meanings() {
    Map<String, String> all = new LinkedHashMap<>();
    all.put("timeColumn", "The header of the time column.");
    all.put(
        "columns",
        "NAME:HEADER of a measured name; repeat the name for replicates. Default: every column of numbers.");
    all.put("groupBy", "The header of the column whose values each make an experiment.");
    all.put("parameterColumns", "NAME:HEADER of a column that sets a parameter for each group.");
    all.put(
        "initialColumns", "STATE:HEADER of a column that sets an initial value for each group.");
    all.put("nameColumn", "In the long form, the header of the measured names.");
    all.put("valueColumn", "In the long form, the header of the values.");
    all.put("sdColumns", "NAME:HEADER of a column of standard deviations; the name * means all.");
    all.put("weightColumn", "The header of the rows' weights.");
    all.put("unit", "The unit in which dates and clock times are counted, such as days or hours.");
    all.put(
        "origin", "The date or clock time that is t = 0, or each-group. Default: the earliest.");
    all.put("dateFormat", "Such as dd/MM/yyyy or MM/dd/yyyy; or mm:ss, serial, unix or unix-ms.");
    all.put("decimal", "The decimal mark: point or comma.");
    all.put("missing", "A further spelling of a missing value. May be repeated.");
    all.put(
        "detectionLimit",
        "The limit of BLQ, <LOD or ND: a number or a header, or NAME:either for each name.");
    all.put("upperLimit", "The limit of ALQ, OVER or OVRFLW, given like detectionLimit.");
    all.put("timeRow", "The row of times, from 1, if they run along a row.");
    all.put("ignore", "A header to leave out without a warning. May be repeated.");
    all.put("sheet", "The name or number of the sheet of a workbook.");
    all.put("headerRow", "The row of headers, from 1, or 0 if there is none.");
    all.put("delimiter", "comma, semicolon, tab, space, or one character.");
    all.put("encoding", "The encoding of a text file, such as windows-1250.");
    return Collections.unmodifiableMap(all);
  }
}
