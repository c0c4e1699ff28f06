package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.costate.formula.Formula;
import org.costate.imports.archive.ZipArchive;
import org.costate.imports.petab.Protocol.Change;
import org.costate.imports.sbml.Refusal;
import org.costate.imports.sbml.SbmlModel;
import org.costate.imports.sbml.SbmlSystem;
import org.costate.internal.CallBudget;
import org.costate.request.ExperimentSpec;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasureSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PetabOrigin;
import org.costate.request.Request;
import org.costate.request.RequestTooLarge;
import org.costate.request.Translator;
import org.costate.request.Value;

/** Translates a PEtab problem into a request whose loss is its negative log posterior. */
public final class PetabImport {
  /** Where a row of the measurement table went. */
  private record Place(String experiment, String observable) {}

  private final Limits limits;
  private final ZipArchive archive;
  private final ProblemYaml manifest;
  private final TsvTable parameterTable;
  private final TsvTable measurementTable;
  private final Map<String, TsvRow> parameterRows;
  private final List<Protocol> protocols;
  private final Map<String, Change> targets = new LinkedHashMap<>();
  private final SbmlModel model;
  private final IdResolver scope;
  private final ProtocolTranslator experiments;
  private final SbmlSystem system;
  private final ObservableTable observables;
  private final IdentityHashMap<TsvRow, Place> places = new IdentityHashMap<>();
  private final List<String> notes = new ArrayList<>();
  private long cells;

  /**
   * Reads a zip that holds a PEtab problem of version 1 or 2.
   *
   * @throws InvalidRequest naming the file, the line and what is wrong or not supported
   * @throws RequestTooLarge when the zip or its content is past a limit
   */
  public static Request read(byte[] zip, Limits limits) {
    Request request = new PetabImport(zip, limits).request();
    check(request, limits);
    return request;
  }

  /**
   * Does what {@code use.apply(read(zip, limits))} does, for a use that gives the unchanged request
   * to {@link Translator}. That translation then serves as the check, so a sound problem is
   * translated once and not twice.
   */
  public static <T> T readAndUse(byte[] zip, Limits limits, Function<Request, T> use) {
    Request request = new PetabImport(zip, limits).request();
    if (hasPrior(request)) {
      // Only the check for a gradient is sure to evaluate each prior at its nominal value.
      check(request, limits);
      return use.apply(request);
    }
    try {
      return use.apply(request);
    } catch (CallBudget.Exceeded exceeded) {
      throw exceeded;
    } catch (RuntimeException failure) {
      // A fault of the import comes first, and is worded for someone who sent a zip and not JSON.
      check(request, limits);
      throw failure;
    }
  }

  private static void check(Request request, Limits limits) {
    Refusal.unlessValid(() -> Translator.gradient(request, limits));
  }

  private static boolean hasPrior(Request request) {
    return request.parameters().values().stream()
        .anyMatch(value -> value instanceof Value.Unknown unknown && unknown.prior() != null);
  }

  private PetabImport(byte[] zip, Limits limits) {
    this.limits = limits;
    archive = new ZipArchive(zip, limits);
    manifest = ProblemYaml.find(archive);
    int version = manifest.version();
    notes.add("Imported from PEtab version " + version + ".");
    notes.addAll(manifest.optionalExtensions());
    String modelPath = manifest.model();
    parameterTable = table(TableKind.PARAMETERS);
    measurementTable = table(TableKind.MEASUREMENTS);
    if (measurementTable.rows().isEmpty()) {
      throw manifest.fault("the problem has no measurements.");
    }
    parameterRows = parameterTable.byId("parameterId");
    Map<String, TsvRow> observableRows = table(TableKind.OBSERVABLES).byId("observableId");
    TsvTable mapping = table(TableKind.MAPPING);
    protocols = protocols(version);
    Set<String> reserved = new HashSet<>(parameterRows.keySet());
    reserved.addAll(observableRows.keySet());
    reserved.addAll(targets.keySet());
    reserved.addAll(mapping.byId("petabEntityId").keySet());
    model = readModel(modelPath, reserved);
    notes.addAll(model.notes());
    scope = new IdResolver(model, parameterRows.keySet(), mapping, targets.keySet());
    scope.conditionParameters().forEach(model::addParameter);
    if (version == 1) {
      protocols.forEach(protocol -> protocol.dropGaps(scope::declares));
    }
    experiments = new ProtocolTranslator(model, scope, protocols, version, limits);
    system = experiments.system();
    observables = new ObservableTable(observableRows, scope, system, version);
  }

  private TsvTable table(TableKind kind) {
    return new TsvTable(archive, manifest, kind, limits);
  }

  private List<Protocol> protocols(int version) {
    Set<String> columns = measurementTable.columns();
    if (version > 1
        && columns.contains("simulationConditionId")
        && !columns.contains("experimentId")) {
      throw manifest.fault("the version is 2, but the measurements have the columns of version 1.");
    }
    List<Protocol> found =
        version == 1
            ? Protocol.ofVersion1(table(TableKind.CONDITIONS_OF_VERSION_1), measurementTable)
            : Protocol.ofVersion2(
                table(TableKind.CONDITIONS), table(TableKind.EXPERIMENTS), measurementTable);
    long count = 0;
    for (Protocol protocol : found) {
      for (List<Change> changes : protocol.periods().values()) {
        count += changes.size();
        if (count > limits.modelSize()) {
          throw new RequestTooLarge(
              limits.breach("modelSize", "The experiments set at least " + count + " values"));
        }
        changes.forEach(change -> targets.putIfAbsent(change.target(), change));
      }
    }
    return found;
  }

  private SbmlModel readModel(String path, Set<String> reserved) {
    try {
      return new SbmlModel(path, archive::bytes, reserved);
    } catch (InvalidRequest e) {
      throw Refusal.of(e.faults().stream().map(fault -> path + ": " + fault.detail()).toList());
    }
  }

  private Request request() {
    Map<String, Value> parameters = parameters();
    List<MeasurementsSpec> data = new ArrayList<>();
    Set<String> measured = new HashSet<>();
    for (Protocol protocol : protocols) {
      MeasurementColumns columns = columns(protocol);
      if (columns.isEmpty()) {
        throw protocol
            .measurements()
            .get(0)
            .fault("measurement", "no row of this experiment has a value.");
      }
      var measurements = columns.measurements();
      measured.addAll(measurements.values().keySet());
      data.add(measurements);
    }
    Map<String, String> formulas = observables.formulas();
    for (String id : scope.conditionParameters()) {
      if (!observables.mention(id)) {
        throw Objects.requireNonNull(targets.get(id)).fault(scope.unknown(id));
      }
    }
    // Only now are the cells read, so that a column of remarks is refused as a column.
    List<ExperimentSpec> runs = new ArrayList<>();
    for (int i = 0; i < protocols.size(); i++) {
      runs.add(experiments.translate(protocols.get(i)).withMeasurements(data.get(i)));
    }
    long gaps =
        measurementTable.rows().stream()
            .filter(row -> Double.isNaN(row.number("measurement")))
            .count();
    if (gaps > 0) {
      notes.add("Rows without a measured value are left out of the fit: " + gaps + ".");
    }
    Request request = system.request(formulas);
    request.parameters().forEach(parameters::putIfAbsent);
    List<Place> rows = measurementTable.rows().stream().map(places::get).toList();
    return request
        .withName(manifest.name())
        .withDescription(String.join(" ", notes))
        .withParameters(parameters)
        .withExperiments(runs)
        .withLoss(observables.loss(measured))
        .withMeasure(MeasureSpec.EMPTY.withNormalize(false))
        .withPetab(
            new PetabOrigin(
                parameterTable.asText(),
                measurementTable.asText(),
                rows.stream().map(Place::experiment).toList(),
                rows.stream().map(Place::observable).toList()));
  }

  /** The parameter table's values, which replace the model's own and its initial assignments. */
  private Map<String, Value> parameters() {
    Map<String, Value> parameters = new LinkedHashMap<>();
    ParameterTable.read(parameterRows, manifest.version(), notes)
        .forEach(
            (id, value) -> {
              String name = scope.inModel(id).orElse(id);
              if (model.hasRule(name)) {
                throw Objects.requireNonNull(parameterRows.get(id))
                    .fault("parameterId", "an assignment rule fixes " + quote(id) + ".");
              }
              system.supply(name);
              // Of an id that events or rules change, the table gives the first value.
              String holder = system.startParameter(name);
              parameters.put(name.equals(id) ? holder : id, value);
              if (!name.equals(id)) {
                parameters.put(holder, Value.of(system.text(Formula.variable(id))));
              }
            });
    return parameters;
  }

  private MeasurementColumns columns(Protocol protocol) {
    MeasurementColumns columns = new MeasurementColumns();
    Set<String> set = experiments.targetsAtStart(protocol);
    for (TsvRow row : protocol.measurements()) {
      double time = row.number("time") + 0.0;
      if (!(time >= protocol.startTime())) {
        throw row.fault(
            "time", "a time is needed, at or after the start at " + protocol.startTime() + ".");
      }
      double value = row.number("measurement");
      if (Double.isInfinite(value)) {
        throw row.fault("measurement", "the value is infinite.");
      }
      ObservableTable.Reading reading = observables.of(row);
      for (String needed : reading.needs()) {
        if (!set.contains(needed)) {
          throw row.fault(
              "observableId",
              "it reads " + quote(needed) + ", which this row's condition does not set.");
        }
      }
      columns.add(reading.name(), time, value, reading.sd());
      places.put(row, new Place(protocol.name(), reading.name()));
    }
    cells += columns.cellCount();
    if (cells > limits.cells()) {
      throw new RequestTooLarge(
          limits.breach("cells", "The measurements fill " + cells + " cells"));
    }
    return columns;
  }
}
