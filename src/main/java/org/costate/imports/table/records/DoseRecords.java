package org.costate.imports.table.records;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.DoseSpec;
import org.costate.request.ExperimentSpec;
import org.costate.request.GroupSpec;
import org.costate.request.InputSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.fields.Defaults;
import org.costate.request.fields.RecordFields;
import org.costate.request.notation.LeftSides;

/** Reads a table of doses and samples in NONMEM's layout into one experiment for each subject. */
public final class DoseRecords {
  /** One subject: its samples and constant covariates, and what else its experiment needs. */
  public record Subject(
      GroupSpec group, double start, List<DoseSpec> doses, Map<String, InputSpec> inputs) {
    /** The experiment with this subject's doses and inputs, and its start unless t0 is given. */
    public ExperimentSpec complete(ExperimentSpec experiment, boolean hasT0) {
      return experiment
          .withT0(hasT0 || experiment.t0() != null ? experiment.t0() : Value.of(start))
          .withDoses(Stream.concat(doses.stream(), experiment.doses().stream()).toList())
          .withInputs(Defaults.overridden(experiment.inputs(), inputs));
    }
  }

  private static final List<String> OPTIONS =
      List.of(
          "records",
          "csv",
          "timeColumn",
          "groupBy",
          "valueColumn",
          "parameterColumns",
          "sdColumns",
          "detectionLimit",
          "upperLimit",
          "decimal",
          "sheet",
          "missing",
          "encoding",
          "delimiter",
          "headerRow",
          "ignore",
          "perGroup",
          "beforeEvents",
          "kind",
          "timeAxis");

  /** Headers that users of NONMEM give a flag for a reading below the limit. */
  private static final Set<String> LIMIT_FLAGS = Set.of("blq", "bql", "bloq", "blqflag");

  private DoseRecords() {}

  /**
   * Reads the table of an experiment's measurements, which have {@code records}.
   *
   * @param request with its catalogue model written out
   */
  public static List<Subject> read(
      TableFile source, Request request, ExperimentSpec experiment, ReadingContext context) {
    MeasurementsSpec options = Objects.requireNonNull(experiment.measurements());
    DoseSpec.Records layout = Objects.requireNonNull(options.records());
    ModelSpec model = request.model();
    List<String> states = model == null ? List.of() : List.copyOf(LeftSides.states(model).keySet());
    if (model == null || states.isEmpty()) {
      throw new TableFault("records", "Dose records need a model. Give its \"equations\".");
    }
    check(options, layout);
    if ("relative".equals(request.clock())) {
      throw new TableFault(
          "records",
          "Dose records have their doses and their samples on one clock, so \"clock\": \"relative\" cannot stand beside them. Leave it out.");
    }
    HeadedTable table = new RecordFinder(source, options).table(context);
    if (table.size() > context.limits().rows()) {
      throw new TableFault(
          TableFault.FILE,
          context.limits().breach("rows", "The table has " + table.size() + " rows"));
    }
    RecordTable records = new RecordTable(table, options, context);
    Map<String, List<Integer>> rowsById = records.subjects();
    ModelNames names = ModelNames.of(request);
    Set<String> measurable = new LinkedHashSet<>(names.measurable());
    measurable.addAll(model.definitions().keySet());
    Set<String> declared = new HashSet<>(measurable);
    declared.addAll(names.taken());
    declared.addAll(experiment.inputs().keySet());
    FormulaWords words = FormulaWords.of(request, experiment);
    RecordedDoses doses = new RecordedDoses(records, layout, states, model.dosing());
    RecordedSamples samples = new RecordedSamples(records, layout, measurable);
    Covariates covariates =
        new Covariates(
            records,
            rowsById.values(),
            words,
            declared,
            Defaults.overridden(request.parameters(), experiment.parameters()));
    long entries =
        (long) rowsById.size() * (covariates.constant.size() + covariates.changing.size());
    if (entries > context.limits().entries()) {
      throw new TableFault(
          TableFault.FILE,
          context
              .limits()
              .breach("entries", "The subjects' covariates make " + entries + " entries"));
    }
    boolean readsTime =
        words.all().contains(names.timeName()) || hasOwnTimes(request, model, experiment);
    List<Subject> subjects = new ArrayList<>();
    rowsById.forEach(
        (id, rows) -> {
          SubjectTimeline timeline = new SubjectTimeline(rows, records, doses, samples, covariates);
          timeline.reportRestart(readsTime);
          GroupSpec group =
              new GroupSpec(
                  id,
                  timeline.measurements(),
                  Covariates.at(covariates.constant, rows.get(0)),
                  Map.of());
          subjects.add(
              new Subject(
                  group,
                  timeline.start(),
                  timeline.doses(),
                  timeline.inputs(!"previous".equals(layout.interpolation()))));
        });
    warn(records, layout, covariates);
    return subjects;
  }

  private static boolean hasOwnTimes(Request request, ModelSpec model, ExperimentSpec experiment) {
    return Stream.of(model.events(), experiment.events())
            .flatMap(List::stream)
            .anyMatch(event -> !event.at().isEmpty())
        || !(model.inputs().isEmpty()
            && experiment.inputs().isEmpty()
            && request.doses().isEmpty()
            && experiment.doses().isEmpty());
  }

  private static void check(MeasurementsSpec options, DoseSpec.Records layout) {
    for (String option : RecordFields.given(options)) {
      if (!OPTIONS.contains(option)) {
        String remedy =
            switch (option) {
              case "columns" ->
                  "Say what DV measures in \"measured\", and give DV's header, if it is another, in \"valueColumn\".";
              case "initialColumns" -> "Name the column in the state's formula in \"initial\".";
              default -> "Leave it out.";
            };
        throw new TableFault(
            option, "\"%s\" cannot stand beside \"records\". %s".formatted(option, remedy));
      }
    }
    String interpolation = layout.interpolation();
    if (interpolation != null && !List.of("next", "previous").contains(interpolation)) {
      throw new TableFault(
          "records/interpolation",
          TableFault.quote(interpolation) + " is not a choice. The choices are next and previous.");
    }
  }

  private static void warn(RecordTable records, DoseSpec.Records layout, Covariates covariates) {
    ReadingContext context = records.context;
    List<String> running =
        covariates.changing.keySet().stream().filter(covariates::isRunning).toList();
    if (!running.isEmpty() && layout.interpolation() == null) {
      context.warn(
          "Covariates change over time (%s). Between two rows the later row's value holds, as in NONMEM. Set \"interpolation\" in \"records\" to \"previous\" for the earlier row's, or to \"next\" to confirm."
              .formatted(TableFault.quote(running)));
    }
    if (!records.has(RecordColumn.DV)) {
      context.warn(
          "The table has no column DV, so it gives no readings. If they have another header, set \"valueColumn\".");
    }
    if (!records.has(RecordColumn.AMT) && !records.has(RecordColumn.SS)) {
      context.warn("The table has no column AMT, so it gives no doses.");
    }
    warnOfIdleRate(records);
    List<String> unused = records.unusedHeaders();
    if (unused.stream().anyMatch(RecordTable::isDate)) {
      context.warn(
          "The dates were not read, though NONMEM would add them to TIME. If TIME is the hour of the day, give the time since the first dose instead.");
    }
    if (!unused.isEmpty()) {
      boolean flagsLimit =
          !records.has(RecordColumn.CENS)
              && unused.stream().map(RecordColumn::key).anyMatch(LIMIT_FLAGS::contains);
      context.warn(
          "Columns not used: %s. Name a covariate in a formula to use it, or list it in \"ignore\".%s"
              .formatted(
                  TableFault.quote(unused),
                  flagsLimit
                      ? " A flag for readings below the limit must have the header CENS, with that limit in DV."
                      : ""));
    }
  }

  /** A RATE that is only copied down from a dose to the rows below it needs no word. */
  private static void warnOfIdleRate(RecordTable records) {
    double dosed = 0;
    for (int row = 0; row < records.kinds.length; row++) {
      double rate = records.number(RecordColumn.RATE, row);
      boolean gives =
          records.number(RecordColumn.AMT, row) != 0 || records.number(RecordColumn.SS, row) != 0;
      if (gives) {
        dosed = rate;
      } else if (rate > 0 && rate != dosed) {
        records.context.warn(
            records
                .fault(
                    RecordColumn.RATE,
                    row,
                    "starts no infusion, as its row has no AMT. For one, give AMT as the rate times the duration.")
                .detail());
        return;
      }
    }
  }
}
