package org.costate.imports.table.records;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.imports.table.column.ColumnRoles;
import org.costate.imports.table.column.MeasuredSeries;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.column.NumberColumns;
import org.costate.imports.table.column.SeriesReader;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.CensoredValue;
import org.costate.request.DoseSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Reads DV into the readings of each measured name, with MDV, DVID, CENS and LIMIT. */
final class RecordedSamples {
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");

  private final RecordTable records;

  /** The names by the label of their rows; the empty label stands for all rows. */
  private final Map<String, String> byLabel;

  /** For each row of the table. A row that is no sample has no name. */
  private final @Nullable String[] names;

  private final double[] values;
  private final double[] deviations;
  private final @Nullable CensoredValue[] censored;

  RecordedSamples(RecordTable records, DoseSpec.Records layout, Set<String> measurable) {
    this.records = records;
    byLabel = namesByLabel(layout.measured(), measurable);
    int size = records.table.size();
    records.context.reserve(size);
    names = new String[size];
    values = gaps(size);
    deviations = gaps(size);
    censored = new CensoredValue[size];
    name();
    if (records.has(RecordColumn.DV)) {
      new LinkedHashSet<>(byLabel.values()).forEach(this::read);
      censor();
    }
    if (!records.options.kind().isEmpty() && Set.copyOf(byLabel.values()).size() > 1) {
      throw new TableFault(
          "kind",
          "\"kind\" cannot stand beside dose records of several measured names, since each name's rows would end the intervals of the others.");
    }
  }

  private static double[] gaps(int size) {
    double[] gaps = new double[size];
    Arrays.fill(gaps, Double.NaN);
    return gaps;
  }

  private static Map<String, String> namesByLabel(
      @Nullable Object measured, Set<String> measurable) {
    Map<String, Object> given = new LinkedHashMap<>();
    if (measured instanceof Map<?, ?> map) {
      map.forEach((label, name) -> given.put(String.valueOf(label), name));
    } else if (measured instanceof List<?> list) {
      list.forEach(name -> given.put(Integer.toString(given.size() + 1), name));
    } else if (measured != null) {
      given.put("", measured);
    }
    Map<String, String> names = new LinkedHashMap<>();
    given.forEach(
        (label, name) -> {
          if (!(name instanceof String text && measurable.contains(text))) {
            throw new TableFault(
                "records/measured",
                "%s is not a state, an observable or a definition. Give one of %s, or several by DVID as {\"1\": NAME, \"2\": NAME}."
                    .formatted(
                        TableFault.quote(String.valueOf(name)), TableFault.quote(measurable)));
          }
          names.put(label, text);
        });
    if (names.isEmpty() && measurable.size() != 1) {
      throw new TableFault(
          "records/measured",
          "Say what DV measures: set \"measured\" to one of %s."
              .formatted(TableFault.quote(measurable)));
    }
    return names.isEmpty() ? Map.of("", measurable.iterator().next()) : names;
  }

  /** Without DVID, NONMEM's users tell what a row measures by its compartment. */
  private void name() {
    RecordColumn telling = records.has(RecordColumn.DVID) ? RecordColumn.DVID : RecordColumn.CMT;
    String only =
        records.has(telling) || byLabel.size() > 1
            ? byLabel.get("")
            : byLabel.values().iterator().next();
    if (only == null && !records.has(telling)) {
      throw new TableFault(
          "records/measured",
          "There are several names, but no column DVID to say which each row measures.");
    }
    Set<String> labels = new LinkedHashSet<>();
    for (int row = 0; row < names.length; row++) {
      if (records.kinds[row] == RecordTable.Kind.SAMPLE) {
        String label = records.label(telling, row);
        names[row] = only == null ? byLabel.get(label) : only;
        boolean isUnstated = label.isEmpty() || label.equals("0");
        if (counts(row) && !(only != null && isUnstated)) {
          labels.add(label);
        }
      } else if (counts(row)
          && !records.has(RecordColumn.EVID)
          && !records.label(RecordColumn.DV, row).equals("0")) {
        records.context.warnOnce(
            "DV of a dose",
            records
                .fault(
                    RecordColumn.DV,
                    row,
                    "was not fitted, as the row is a dose. Give a sample a row of its own.")
                .detail());
      }
    }
    if (only != null && labels.size() > 1) {
      throw new TableFault(
          "records/measured",
          "The samples have the %1$s %2$s, and would all be fitted as %3$s. Give the names by %1$s, as {%4$s: %3$s}; rows with another %1$s are then left out."
              .formatted(
                  telling,
                  TableFault.quote(labels),
                  TableFault.quote(only),
                  TableFault.quote(labels.iterator().next())));
    }
    if (only == null) {
      warnOfUnnamed(telling, labels);
    }
  }

  private void warnOfUnnamed(RecordColumn telling, Set<String> labels) {
    List<String> unnamed = labels.stream().filter(label -> !byLabel.containsKey(label)).toList();
    if (!unnamed.isEmpty() && unnamed.size() == labels.size()) {
      throw new TableFault(
          "records/measured",
          "The samples have the %s %s, but the names are given for %s."
              .formatted(telling, TableFault.quote(labels), TableFault.quote(byLabel.keySet())));
    }
    if (!unnamed.isEmpty()) {
      records.context.warn(
          "Samples with the %s %s were left out, as \"measured\" gives them no name."
              .formatted(telling, TableFault.quote(unnamed)));
    }
  }

  /** Whether a row has a value that MDV does not withdraw. */
  private boolean counts(int row) {
    return records.number(RecordColumn.MDV, row) == 0
        && !records.label(RecordColumn.DV, row).isEmpty();
  }

  /** The rows of one name are an ordinary table, whose cells may hold "<0.5" or BLQ. */
  private void read(String name) {
    int[] rows =
        IntStream.range(0, names.length)
            .filter(row -> name.equals(names[row]) && counts(row))
            .toArray();
    if (rows.length == 0) {
      return;
    }
    HeadedTable own = records.table.only(rows);
    MeasurementsSpec given = records.options;
    Map<String, String> sdColumns = new LinkedHashMap<>(given.sdColumns());
    sdColumns.keySet().removeIf(key -> isOther(key, name));
    MeasurementsSpec options =
        MeasurementsSpec.EMPTY
            .withTimeColumn(own.header(records.column(RecordColumn.TIME)))
            .withColumns(Map.of(name, own.header(records.column(RecordColumn.DV))));
    options = RecordFields.with(options, "sdColumns", sdColumns);
    options =
        RecordFields.with(options, "detectionLimit", withoutOthers(given.detectionLimit(), name));
    options = RecordFields.with(options, "upperLimit", withoutOthers(given.upperLimit(), name));
    // The other columns have their own uses here, so what an ordinary table says of them is
    // dropped.
    ColumnRoles roles =
        ColumnRoles.of(
            own, options, ModelNames.NO_MODEL, new ReadingContext(records.context.limits()));
    IntStream.range(0, own.width())
        .filter(c -> roles.matching().use(c) != null && c != roles.date())
        .forEach(records::use);
    NumberColumns numbers = new NumberColumns(own, given.decimal(), records.context);
    MeasuredSeries series =
        new SeriesReader(own, roles, numbers, records.context)
            .read(name, List.of(records.column(RecordColumn.DV)))
            .get(0);
    double[] sd = series.sd();
    @Nullable CensoredValue[] limits = series.censored();
    for (int i = 0; i < rows.length; i++) {
      values[rows[i]] = series.values()[i];
      deviations[rows[i]] = sd == null ? Double.NaN : sd[i];
      censored[rows[i]] = limits == null ? null : limits[i];
    }
  }

  private boolean isOther(String key, String name) {
    return !key.equals(name) && byLabel.containsValue(key);
  }

  private @Nullable PerName withoutOthers(@Nullable PerName option, String name) {
    if (option == null || option.all() != null) {
      return option;
    }
    Map<String, String> own = new LinkedHashMap<>(option.byName());
    own.keySet().removeIf(key -> isOther(key, name));
    return PerName.of(own);
  }

  private void censor() {
    int[] rows =
        IntStream.range(0, names.length)
            .filter(row -> names[row] != null && records.number(RecordColumn.MDV, row) == 0)
            .filter(
                row ->
                    records.code(
                            RecordColumn.CENS,
                            row,
                            -1,
                            1,
                            "Write 1 for below DV, -1 for above it, or else 0.")
                        != 0)
            .toArray();
    double[] farEnds = farEnds(rows);
    for (int row : rows) {
      double limit = values[row];
      double far = farEnds[row];
      boolean isBelow = records.number(RecordColumn.CENS, row) > 0;
      if (Double.isNaN(limit)) {
        throw records.fault(
            RecordColumn.DV,
            row,
            "is no limit, but CENS marks the row as censored. Write the limit in DV.");
      }
      if (isBelow && limit == 0) {
        records.context.warnOnce(
            "limit of 0",
            records
                .fault(
                    RecordColumn.DV,
                    row,
                    "was read as the assay's limit, so CENS says that the reading is below 0. Unless that is meant, write the limit in DV.")
                .detail());
      }
      if (isBelow ? far >= limit : far <= limit) {
        throw records.fault(
            RecordColumn.LIMIT,
            row,
            "must lie %s DV, as it is the other end of the range that holds the reading. DV is the assay's limit."
                .formatted(isBelow ? "below" : "above"));
      }
      CensoredValue value =
          Double.isNaN(far)
              ? isBelow ? CensoredValue.atMost(limit) : CensoredValue.atLeast(limit)
              : CensoredValue.between(Math.min(far, limit), Math.max(far, limit));
      censored[row] = value;
      values[row] = value.limit();
    }
  }

  /** LIMIT for each row of the table, read only at these; NaN where the range is open. */
  private double[] farEnds(int[] rows) {
    double[] ends = gaps(names.length);
    int[] bounded =
        IntStream.of(rows)
            .filter(
                row ->
                    records.has(RecordColumn.LIMIT)
                        && !INFINITE.matcher(records.label(RecordColumn.LIMIT, row)).matches())
            .toArray();
    if (bounded.length > 0) {
      double[] read =
          new NumberColumns(records.table.only(bounded), records.options.decimal(), records.context)
              .read(records.column(RecordColumn.LIMIT));
      IntStream.range(0, bounded.length).forEach(i -> ends[bounded[i]] = read[i]);
    }
    return ends;
  }

  /** Whether the row is a sample of a measured name, be it with a gap for its value. */
  boolean isSample(int row) {
    return names[row] != null;
  }

  boolean hasValue(int row) {
    return !Double.isNaN(values[row]);
  }

  /** One subject's samples, at these times. A name of which it has no value is left out. */
  MeasurementsSpec of(int[] rows, double[] times) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    Map<String, double[]> sd = new LinkedHashMap<>();
    Map<String, @Nullable CensoredValue[]> limits = new LinkedHashMap<>();
    for (String name : new LinkedHashSet<>(byLabel.values())) {
      if (IntStream.of(rows).noneMatch(row -> name.equals(names[row]) && hasValue(row))) {
        continue;
      }
      records.context.reserve(rows.length);
      columns.put(name, pick(values, name, rows));
      if (IntStream.of(rows)
          .anyMatch(row -> name.equals(names[row]) && !Double.isNaN(deviations[row]))) {
        sd.put(name, pick(deviations, name, rows));
      }
      @Nullable CensoredValue[] own = new CensoredValue[rows.length];
      for (int i = 0; i < rows.length; i++) {
        own[i] = name.equals(names[rows[i]]) ? censored[rows[i]] : null;
        if (own[i] != null) {
          limits.put(name, own);
        }
      }
    }
    return MeasurementsSpec.of(times, columns)
        .withSd(sd)
        .withCensored(limits)
        .withTimeAxis(records.options.timeAxis());
  }

  private double[] pick(double[] column, String name, int[] rows) {
    return IntStream.of(rows)
        .mapToDouble(row -> name.equals(names[row]) ? column[row] : Double.NaN)
        .toArray();
  }
}
