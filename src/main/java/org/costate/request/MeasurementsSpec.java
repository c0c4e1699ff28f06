package org.costate.request;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.costate.request.fields.FormulaField;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.annotation.JsonSerialize;

/**
 * The data: columns, the text of a file, formulas of time, or synthetic readings.
 *
 * <p>A name with censored readings has a column in {@code censored} that is as long as the one in
 * {@code values}, with null in the other rows. At a censored row, {@code values} holds {@link
 * CensoredValue#limit}.
 *
 * <p>A name that is given a list of headers stands in {@code replicates}, and not in {@code
 * columns}.
 */
@JsonSerialize(using = RequestJson.Serializer.class)
@Schema(
    name = "Measurements",
    description =
        "The data: columns, the text of a file, formulas of time, or synthetic " + "readings.")
public record MeasurementsSpec(
    @Schema(description = "The time of each row, in any order; \"steady\" is the steady state.")
        double @Nullable [] times,
    @Schema(
            description =
                "Each measured state or observable and its column; null is a gap. A reading beyond a detection limit is a string such as \"<0.5\", \">50\" or \"0.1..0.5\".")
        Map<String, double[]> values,
    @Schema(description = "The weight of each row, 1 by default.") double @Nullable [] weights,
    @Schema(
            description =
                "Columns of standard deviations by measured name; a null falls back on the "
                    + "loss's sd.")
        Map<String, double[]> sd,
    @Schema(
            description =
                "The unit and origin of the times, when they come from dates or clock " + "times.")
        @Nullable TimeAxis timeAxis,
    @FormulaField
        @Schema(
            description =
                "Continuous data: each measured name as a formula of the measurement time.")
        Map<String, String> functions,
    @Schema(description = "Readings drawn from the model itself at true values.")
        @Nullable SyntheticSpec synthetic,
    @Schema(description = "The text of a table, in place of times and values.")
        @Nullable String csv,
    @Schema(description = "For a file: the header of the time column.") @Nullable String timeColumn,
    @Schema(
            description =
                "For a file: each measured name and the header of its column, or a list of headers for replicates.")
        Map<String, String> columns,
    @Schema(
            description =
                "For a file: the header of a column whose values each make an experiment.")
        @Nullable String groupBy,
    @Schema(description = "With groupBy: each parameter and the header of the column that sets it.")
        Map<String, String> parameterColumns,
    @Schema(
            description =
                "With groupBy: each state and the header of the column with its initial "
                    + "value.")
        Map<String, String> initialColumns,
    @Schema(description = "For a file in long form: the header of the column of measured names.")
        @Nullable String nameColumn,
    @Schema(description = "For a file in long form: the header of the column of values.")
        @Nullable String valueColumn,
    @Schema(
            description =
                "For a file: each measured name and the header of its standard deviations.")
        Map<String, String> sdColumns,
    @Schema(description = "For a file: the header of the column of row weights.")
        @Nullable String weightColumn,
    @Schema(description = "For a file: the pattern of its dates, such as dd/MM/yyyy.")
        @Nullable String dateFormat,
    @Schema(
            description = "For a file: its decimal mark, a point or a comma.",
            allowableValues = {".", ","})
        @Nullable String decimal,
    @Schema(description = "For a workbook: the name of the sheet to read.") @Nullable String sheet,
    @Schema(description = "For a file: further spellings of a missing value.") List<String> missing,
    @Schema(description = "For a file: its character encoding, when it is not found by itself.")
        @Nullable String encoding,
    @Schema(description = "For a file: what separates its cells, when it is not found by itself.")
        @Nullable String delimiter,
    @Schema(
            description = "For a file: the number of the row that holds the headers, from 1.",
            minimum = "0")
        @Nullable Integer headerRow,
    @Schema(description = "For a file: headers to leave out without a warning.")
        List<String> ignore,
    @Schema(
            description =
                "With groupBy: the unknowns of which each group gets its own copy, such as "
                    + "ka, initial.x or t0.")
        List<String> perGroup,
    @Schema(
            description =
                "The rows of a table already split by groupBy. Each group makes an "
                    + "experiment.")
        List<GroupSpec> groups,
    @Schema(
            description =
                "How a table was read, as /imports/table reports it. The fit does not read "
                    + "it.")
        Map<String, Object> reading,
    @Schema(
            description =
                "Whether a sample at an event's time sees the state before it, as a trough"
                    + " does. Left out, it sees the state after it, and a job says so where that"
                    + " matters. Alone beside experiments, it is the default for them all.")
        @Nullable Boolean beforeEvents,
    @Schema(
            description =
                "What each measured name's column holds: value (the default); increment, the change since the row before, or since t0; cumulative, running totals of such changes; or mean, the average since the row before. Beside experiments, it is the default for them all.")
        Map<String, String> kind,
    @JsonIgnore
        @Schema(hidden = true, description = "The censored readings, which JSON holds in values.")
        Map<String, @Nullable CensoredValue[]> censored,
    @JsonIgnore
        @Schema(hidden = true, description = "The lists of headers, which JSON holds in columns.")
        Map<String, List<String>> replicates,
    @Schema(
            description = "For a file whose times run along a row: the number of that row, from 1.",
            minimum = "1")
        @Nullable Integer timeRow,
    @Schema(
            description =
                "For a file: the limit that BLQ, <LOD or ND lies below, as a number or the header of a column, for all measured names or for each.")
        @Nullable PerName detectionLimit,
    @Schema(
            description =
                "For a file: the limit that ALQ, OVER or OVRFLW lies above, given like detectionLimit.")
        @Nullable PerName upperLimit,
    @Schema(
            description =
                "For a file of doses and samples in NONMEM's layout: its compartments and what DV measures.")
        DoseSpec.@Nullable Records records) {

  /** Every field left out. */
  public static final MeasurementsSpec EMPTY = RecordFields.empty(MeasurementsSpec.class);

  /** Measurements that do not say on which side of an event a sample lies. */
  public MeasurementsSpec(
      double @Nullable [] times,
      Map<String, double[]> values,
      double @Nullable [] weights,
      Map<String, double[]> sd,
      @Nullable TimeAxis timeAxis,
      Map<String, String> functions,
      @Nullable SyntheticSpec synthetic,
      @Nullable String csv,
      @Nullable String timeColumn,
      Map<String, String> columns,
      @Nullable String groupBy,
      Map<String, String> parameterColumns,
      Map<String, String> initialColumns,
      @Nullable String nameColumn,
      @Nullable String valueColumn,
      Map<String, String> sdColumns,
      @Nullable String weightColumn,
      @Nullable String dateFormat,
      @Nullable String decimal,
      @Nullable String sheet,
      List<String> missing,
      @Nullable String encoding,
      @Nullable String delimiter,
      @Nullable Integer headerRow,
      List<String> ignore,
      List<String> perGroup,
      List<GroupSpec> groups,
      Map<String, Object> reading) {
    this(
        times,
        values,
        weights,
        sd,
        timeAxis,
        functions,
        synthetic,
        csv,
        timeColumn,
        columns,
        groupBy,
        parameterColumns,
        initialColumns,
        nameColumn,
        valueColumn,
        sdColumns,
        weightColumn,
        dateFormat,
        decimal,
        sheet,
        missing,
        encoding,
        delimiter,
        headerRow,
        ignore,
        perGroup,
        groups,
        reading,
        null,
        Map.of(),
        Map.of(),
        Map.of(),
        null,
        null,
        null,
        null);
  }

  /** Plain columns, with NaN for a gap and +∞ for the time of the steady state. */
  public static MeasurementsSpec of(double[] times, Map<String, double[]> values) {
    return EMPTY.withTimes(times).withValues(values);
  }

  public MeasurementsSpec withTimes(double @Nullable [] value) {
    return RecordFields.with(this, "times", value);
  }

  public MeasurementsSpec withValues(Map<String, double[]> value) {
    return RecordFields.with(this, "values", value);
  }

  public MeasurementsSpec withWeights(double @Nullable [] value) {
    return RecordFields.with(this, "weights", value);
  }

  public MeasurementsSpec withSd(Map<String, double[]> value) {
    return RecordFields.with(this, "sd", value);
  }

  public MeasurementsSpec withTimeAxis(@Nullable TimeAxis value) {
    return RecordFields.with(this, "timeAxis", value);
  }

  public MeasurementsSpec withFunctions(Map<String, String> value) {
    return RecordFields.with(this, "functions", value);
  }

  public MeasurementsSpec withSynthetic(@Nullable SyntheticSpec value) {
    return RecordFields.with(this, "synthetic", value);
  }

  public MeasurementsSpec withCsv(@Nullable String value) {
    return RecordFields.with(this, "csv", value);
  }

  public MeasurementsSpec withTimeColumn(@Nullable String value) {
    return RecordFields.with(this, "timeColumn", value);
  }

  public MeasurementsSpec withColumns(Map<String, String> value) {
    return RecordFields.with(this, "columns", value);
  }

  public MeasurementsSpec withGroupBy(@Nullable String value) {
    return RecordFields.with(this, "groupBy", value);
  }

  public MeasurementsSpec withGroups(List<GroupSpec> value) {
    return RecordFields.with(this, "groups", value);
  }

  public MeasurementsSpec withReading(Map<String, Object> value) {
    return RecordFields.with(this, "reading", value);
  }

  public MeasurementsSpec withBeforeEvents(@Nullable Boolean value) {
    return RecordFields.with(this, "beforeEvents", value);
  }

  public MeasurementsSpec withKind(Map<String, String> value) {
    return RecordFields.with(this, "kind", value);
  }

  public MeasurementsSpec withCensored(Map<String, @Nullable CensoredValue[]> value) {
    return RecordFields.with(this, "censored", value);
  }

  public MeasurementsSpec withReplicates(Map<String, List<String>> value) {
    return RecordFields.with(this, "replicates", value);
  }

  public MeasurementsSpec withTimeRow(@Nullable Integer value) {
    return RecordFields.with(this, "timeRow", value);
  }

  public MeasurementsSpec withDetectionLimit(@Nullable PerName value) {
    return RecordFields.with(this, "detectionLimit", value);
  }

  public MeasurementsSpec withUpperLimit(@Nullable PerName value) {
    return RecordFields.with(this, "upperLimit", value);
  }

  public MeasurementsSpec withRecords(DoseSpec.@Nullable Records value) {
    return RecordFields.with(this, "records", value);
  }
}
