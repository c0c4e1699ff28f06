package org.costate.imports.table.measurements;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.imports.table.column.ModelNames;
import org.costate.imports.table.records.DoseRecords;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.Catalogue;
import org.costate.request.ExperimentSpec;
import org.costate.request.Fault;
import org.costate.request.GroupSpec;
import org.costate.request.InvalidRequest;
import org.costate.request.LossSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.fields.Defaults;
import org.jspecify.annotations.Nullable;

/** Replaces the tables of a request by plain columns, and their groups by experiments. */
public final class TableExpansion {
  private final Request original;
  private final Request withDefaults;
  private final ReadingContext context;
  private final List<Fault> faults = new ArrayList<>();
  private @Nullable ModelNames vocabulary;

  public TableExpansion(Request request, ReadingContext context) {
    this.original = request;
    this.withDefaults = Catalogue.expand(request);
    this.context = context;
  }

  static MeasurementsSpec dataOf(GroupSpec group) {
    return Objects.requireNonNull(group.measurements());
  }

  public Request run(byte @Nullable [] file) {
    if (file != null && !original.experiments().isEmpty()) {
      throw new InvalidRequest(
          "/experiments",
          "An uploaded table stands for the top-level measurements. Use \"groupBy\" to make"
              + " experiments of it, or give each experiment its table as \"csv\".");
    }
    Request request = original;
    List<ExperimentSpec> experiments = new ArrayList<>();
    if (original.experiments().isEmpty()) {
      ExperimentSpec top = ExperimentSpec.EMPTY.withMeasurements(original.measurements());
      experiments.addAll(expand(top, file, ""));
      if (experiments.get(0).name() == null) {
        ExperimentSpec only = experiments.remove(0);
        request =
            request
                .withMeasurements(only.measurements())
                .withParameters(over(request.parameters(), only.parameters()))
                .withInitial(over(request.initial(), only.initial()));
      } else {
        request = withoutOverridden(request.withMeasurements(null), experiments.get(0));
      }
    }
    for (int i = 0; i < original.experiments().size(); i++) {
      ExperimentSpec experiment = original.experiments().get(i);
      String name = Objects.requireNonNullElse(experiment.name(), Integer.toString(i + 1));
      context.speakOf("Experiment " + TableFault.quote(name) + ": ");
      experiments.addAll(expand(experiment, null, "/experiments/" + i));
    }
    context.speakOf("");
    if (!faults.isEmpty()) {
      faults.addAll(ModelFaults.of(original, context.limits()));
      throw new InvalidRequest(faults);
    }
    return request.withExperiments(experiments);
  }

  private List<ExperimentSpec> expand(ExperimentSpec base, byte @Nullable [] file, String at) {
    MeasurementsSpec given = base.measurements();
    MeasurementsSpec options = given == null ? MeasurementsSpec.EMPTY : given;
    try {
      if (options.records() != null) {
        return subjects(base, options, file);
      }
      TableReader.Read read = read(options, file);
      if (read == null) {
        return List.of(given == null ? base : base.withMeasurements(DatesInRequest.checked(given)));
      }
      if (!read.grouped() && !options.perGroup().isEmpty()) {
        throw new TableFault("perGroup", "There are no groups. Set \"groupBy\" too.");
      }
      warnOfDeviationsUnderLogarithms(read, options);
      ExperimentSpec own = template(base, options, read.groups().size());
      return read.groups().stream().map(group -> experiment(own, group, read.grouped())).toList();
    } catch (TableFault fault) {
      faults.add(fault.at(at + "/measurements"));
      return List.of(base);
    }
  }

  /**
   * A cell such as 740 ± 70 gives its deviation in the reading's unit, which such a loss does not.
   */
  private void warnOfDeviationsUnderLogarithms(TableReader.Read read, MeasurementsSpec options) {
    LossSpec loss = withDefaults.loss();
    if (loss == null || options.sdColumns().containsKey("*")) {
      return;
    }
    for (GroupSpec group : read.groups()) {
      for (String name : dataOf(group).sd().keySet()) {
        LossSpec own = loss.byName().get(name);
        String type = own == null || own.type() == null ? loss.type() : own.type();
        boolean logarithmic = "lognormal".equals(type) || "log-laplace".equals(type);
        if (logarithmic && !options.sdColumns().containsKey(name)) {
          context.warnOnce(
              "logarithmic deviations",
              "Under the %s loss the deviations of %s are taken as those of its logarithm, so 0.1 means about 10 %%. If they are in the readings' own unit, as in 740 ± 70, use the gaussian loss."
                  .formatted(type, name));
        }
      }
    }
  }

  /** What each of so many groups starts from. */
  private ExperimentSpec template(ExperimentSpec base, MeasurementsSpec options, int groups) {
    ExperimentSpec own = withOwnUnknowns(base, options.perGroup());
    long entries =
        (long) groups * (own.parameters().size() + own.initial().size() + own.doses().size());
    if (entries > context.limits().entries()) {
      throw new TableFault(
          "groupBy", context.limits().breach("entries", "The groups make " + entries + " entries"));
    }
    return own;
  }

  private List<ExperimentSpec> subjects(
      ExperimentSpec base, MeasurementsSpec options, byte @Nullable [] file) {
    if ((file == null) == (options.csv() == null)) {
      throw new TableFault(
          "records",
          "Dose records are read from one table. Give its text as \"csv\", or else upload the file.");
    }
    context.admit(
        options,
        Objects.requireNonNullElse(withDefaults.model(), ModelSpec.EMPTY).equations().size()
            + withDefaults.parameters().size());
    List<DoseRecords.Subject> subjects =
        DoseRecords.read(TableReader.source(file, options, context), withDefaults, base, context);
    ExperimentSpec own = template(base, options, subjects.size());
    return subjects.stream()
        .map(
            subject ->
                subject.complete(experiment(own, subject.group(), true), original.t0() != null))
        .toList();
  }

  private TableReader.@Nullable Read read(MeasurementsSpec options, byte @Nullable [] file) {
    boolean isText = options.csv() != null;
    boolean isImported = !options.groups().isEmpty() || !options.reading().isEmpty();
    boolean hasColumns = options.times() != null || !options.values().isEmpty();
    if (file == null && !isText && !isImported) {
      if (!options.replicates().isEmpty()) {
        throw new TableFault(
            "columns",
            "There is no table whose headers these could be. Send one, or give replicates as further rows with the same times.");
      }
      return null;
    }
    boolean isFile = file != null || isText;
    if ((file != null && isText)
        || (isFile && isImported)
        || ((isFile || !options.groups().isEmpty())
            && (hasColumns || options.weights() != null || !options.sd().isEmpty()))
        || !options.functions().isEmpty()
        || options.synthetic() != null) {
      throw new TableFault(
          "",
          "The measurements are given twice. Give one of an uploaded table, \"csv\", \"groups\","
              + " \"times\" with \"values\", \"functions\" and \"synthetic\".");
    }
    if (vocabulary == null) {
      vocabulary = ModelNames.of(withDefaults);
    }
    context.admit(options, vocabulary.measurable().size() + vocabulary.settable().size());
    if (isFile) {
      return TableReader.read(file, options, vocabulary, context);
    }
    refuseFileOptions(options);
    return ImportedTable.match(options, vocabulary, context);
  }

  private static void refuseFileOptions(MeasurementsSpec options) {
    Map<String, @Nullable Object> given = new LinkedHashMap<>();
    given.put("timeColumn", options.timeColumn());
    given.put("groupBy", options.groupBy());
    given.put("nameColumn", options.nameColumn());
    given.put("valueColumn", options.valueColumn());
    given.put("weightColumn", options.weightColumn());
    given.put("dateFormat", options.dateFormat());
    given.put("decimal", options.decimal());
    given.put("sheet", options.sheet());
    given.put("encoding", options.encoding());
    given.put("delimiter", options.delimiter());
    given.put("headerRow", options.headerRow());
    given.put("timeRow", options.timeRow());
    given.put("detectionLimit", options.detectionLimit());
    given.put("upperLimit", options.upperLimit());
    given.put("missing", options.missing().isEmpty() ? null : options.missing());
    given.forEach(
        (option, value) -> {
          if (value != null) {
            throw new TableFault(
                option, "This table is read already. Give the option to /imports/table instead.");
          }
        });
  }

  /** The experiment with its own copy of each listed unknown. */
  private ExperimentSpec withOwnUnknowns(ExperimentSpec base, List<String> names) {
    Map<String, Value> parameters = new LinkedHashMap<>(base.parameters());
    Map<String, Value> initial = new LinkedHashMap<>(base.initial());
    Value t0 = base.t0();
    for (int i = 0; i < names.size(); i++) {
      String listed = names.get(i);
      String name = listed.replaceFirst("^(parameters|initial)\\.", "");
      Value parameter = parameters.getOrDefault(name, withDefaults.parameters().get(name));
      Value start = initial.getOrDefault(name, withDefaults.initial().get(name));
      if (parameter instanceof Value.Unknown && !listed.startsWith("initial.")) {
        parameters.put(name, parameter);
      } else if (start instanceof Value.Unknown && !listed.startsWith("parameters.")) {
        initial.put(name, start);
      } else if (listed.equals("t0")
          && (t0 == null ? withDefaults.t0() : t0) instanceof Value.Unknown own) {
        t0 = own;
      } else {
        throw new TableFault(
            "perGroup/" + i,
            TableFault.quote(listed)
                + " is not an unknown. List a parameter, an initial value or t0 that has a guess.");
      }
    }
    return base.withParameters(parameters).withInitial(initial).withT0(t0);
  }

  private static ExperimentSpec experiment(ExperimentSpec base, GroupSpec group, boolean grouped) {
    String name = base.name() == null ? group.name() : base.name() + "-" + group.name();
    MeasurementsSpec data = DatesInRequest.checked(dataOf(group));
    MeasurementsSpec table = base.measurements();
    if (data.beforeEvents() == null && table != null) {
      data = data.withBeforeEvents(table.beforeEvents());
    }
    if (table != null) {
      data = data.withKind(Defaults.overridden(table.kind(), data.kind()));
    }
    return base.withName(grouped ? name : base.name())
        .withParameters(over(base.parameters(), known(group.parameters())))
        .withInitial(over(base.initial(), known(group.initial())))
        .withMeasurements(data);
  }

  /**
   * Replaces each top-level value that every group overrides by a known number, so that it is not
   * fitted as a shared unknown.
   */
  private Request withoutOverridden(Request request, ExperimentSpec group) {
    if (request.steadyState() != null) {
      return request;
    }
    return request
        .withParameters(over(request.parameters(), placeholders(group.parameters())))
        .withInitial(over(request.initial(), placeholders(group.initial())))
        .withT0(group.t0() == null ? request.t0() : placeholder(group.t0()));
  }

  private static Map<String, Value> placeholders(Map<String, Value> values) {
    Map<String, Value> known = new LinkedHashMap<>();
    values.forEach((name, value) -> known.put(name, placeholder(value)));
    return known;
  }

  private static Value placeholder(Value value) {
    return value instanceof Value.Unknown unknown
        ? Value.of(Objects.requireNonNullElse(unknown.guess(), 0.0))
        : value;
  }

  private static Map<String, Value> known(Map<String, Double> numbers) {
    Map<String, Value> values = new LinkedHashMap<>();
    numbers.forEach((name, number) -> values.put(name, Value.of(number)));
    return values;
  }

  private static Map<String, Value> over(Map<String, Value> base, Map<String, Value> overrides) {
    Map<String, Value> merged = new LinkedHashMap<>(base);
    merged.putAll(overrides);
    return merged;
  }
}
