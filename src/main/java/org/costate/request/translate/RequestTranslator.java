package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.gradient.SolverOptions;
import org.costate.loss.Loss;
import org.costate.request.Catalogue;
import org.costate.request.CatalogueEntry;
import org.costate.request.Fault;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasureSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.TimeAxis;
import org.costate.request.Translation;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.costate.request.fields.RecordFields;
import org.costate.request.notation.InitialConditions;
import org.jspecify.annotations.Nullable;

/** Runs the checks and translators of a request in the order in which they need each other. */
public final class RequestTranslator {
  private final Request request;
  private final RequestPurpose purpose;
  private final FaultCollector faults;

  private RequestTranslator(Request request, RequestPurpose purpose, Limits limits) {
    this.request = request;
    this.purpose = purpose;
    this.faults = new FaultCollector(limits);
  }

  /** Throws {@link InvalidRequest} with every fault, unless the request suits the purpose. */
  public static Translation translate(Request request, RequestPurpose purpose, Limits limits) {
    return new RequestTranslator(request, purpose, limits).translate();
  }

  static List<Fault> faultsOf(Request request, Limits limits) {
    try {
      translate(request, RequestPurpose.FAULTS, limits);
      return List.of();
    } catch (InvalidRequest e) {
      return e.faults();
    }
  }

  private Translation translate() {
    SchemaCheck.check(request, faults);
    Request given = InitialConditions.moved(request, faults);
    Request full = Catalogue.expand(given);
    ModelSpec model = requireModel(full);
    List<ExperimentRun> runs = ExperimentRun.of(full, faults);
    SymbolTable names = new SymbolTable(model, full, runs, faults);
    FormulaChecker formulas = new FormulaChecker(names, faults);
    UnknownTranslator unknowns =
        new UnknownTranslator(purpose, full.petab() != null, formulas, faults);
    LossTranslator losses = new LossTranslator(runs, names, formulas, faults);
    SetupTranslator setups = new SetupTranslator(full, model, runs, formulas, unknowns, faults);
    Loss loss = losses.translate(full.loss());
    DerivedTranslator derived = new DerivedTranslator(full, formulas, faults);
    setups.endSharedFormulas();

    SolverOptions solver = OptionTranslator.solver(full.solver(), faults);
    double[] times = simulationTimes(full, runs, names);
    InitialTimes starts = new InitialTimes(given, times, faults);
    TargetTranslator targets =
        new TargetTranslator(full, purpose, loss, losses, formulas, solver, faults);
    List<Problem.Series> series = new ArrayList<>();
    for (ExperimentRun run : runs) {
      derived.read(run);
      DraftSetup draft = formulas.delays().addedTo(setups.draft(run), formulas::varies);
      Problem.Series one = targets.series(run, draft, starts, unknowns);
      if (one != null) {
        formulas.delays().checkDoses(one.setup());
        series.add(one);
      }
    }
    starts.warn();
    targets.warn();
    if (series.size() == runs.size()) {
      EventSides.warnIfIdle(series, faults);
      CatalogueDefaults.warn(request, runs, series, faults);
    }
    losses.warnOfFittedSd(unknowns.list());
    names.reportUnused(request, unknowns.list());
    OptimizerOptions optimizer =
        OptionTranslator.optimizer(full.optimizer(), loss, unknowns, faults);
    List<Integer> profiles = OptionTranslator.profiles(full.uncertainty(), unknowns, faults);
    requireSomethingToDo(series, runs, unknowns);
    faults.throwIfAny();

    MeasureSpec measure = Objects.requireNonNullElse(full.measure(), MeasureSpec.EMPTY);
    return new Translation(
        new Problem(
            unknowns.list(),
            series,
            !Boolean.FALSE.equals(measure.normalize()),
            optimizer,
            solver,
            full.solver() != null && full.solver().rtol() != null,
            Objects.requireNonNullElse(full.seed(), 0L),
            profiles,
            timeAxis(runs),
            faults.warnings(),
            derived.quantities(runs, series)),
        times);
  }

  private ModelSpec requireModel(Request full) {
    ModelSpec model = full.model();
    if (model == null || (RecordFields.given(model).isEmpty() && purpose.needsMeasurements())) {
      throw faults.fatal(
          "/model", "give the model's \"equations\", or the \"id\" of one in the catalogue.");
    }
    String id = model.id();
    if (id != null) {
      List<String> ids = Catalogue.entries().stream().map(CatalogueEntry::id).toList();
      throw faults.fatal(
          "/model/id",
          "the catalogue has no model %s.%s It has %s."
              .formatted(quote(id), faults.suggestion(id, ids), String.join(", ", ids)));
    }
    return model;
  }

  private double[] simulationTimes(Request full, List<ExperimentRun> runs, SymbolTable names) {
    double[] times = full.times();
    if (purpose != RequestPurpose.SIMULATION) {
      return new double[0];
    }
    if (times == null || times.length == 0) {
      if (runs.stream().anyMatch(run -> run.spec().measurements() == null)) {
        faults.add("/times", "give the times at which to simulate.");
      }
      return new double[0];
    }
    ColumnChecks.checkTimes(times, "/times", faults);
    long values = (long) times.length * runs.size() * Math.max(1, names.measurable().size());
    faults.requireWithin("outputValues", values, "/times", "values in the answer");
    return times;
  }

  private void requireSomethingToDo(
      List<Problem.Series> series, List<ExperimentRun> runs, UnknownTranslator unknowns) {
    // After a fault the doses are not laid out, and every reading may seem to come before them.
    boolean lacksDoses =
        faults.count() > 0
            && !(request.doses().isEmpty()
                && runs.stream().allMatch(run -> run.spec().doses().isEmpty()));
    if (purpose == RequestPurpose.JOB && unknowns.list().isEmpty()) {
      faults.add(
          "/parameters",
          "a job needs at least one unknown. Write a parameter or an initial value as {\"guess\": 1}.");
    }
    if (purpose.needsMeasurements() && series.size() == runs.size()) {
      double mass = series.stream().mapToDouble(one -> one.target().mass()).sum();
      String at = runs.get(0).at() + "/measurements";
      if (mass == 0 && !lacksDoses) {
        faults.add(at, "there is nothing to fit to: no row has a value and a positive weight.");
      } else if (!Double.isFinite(mass)) {
        faults.add(at, "the weights are too large to add up.");
      }
    }
  }

  /** The axis that all experiments share. With different origins, no one calendar fits. */
  private static Problem.@Nullable TimeAxis timeAxis(List<ExperimentRun> runs) {
    List<@Nullable TimeAxis> axes = new ArrayList<>();
    runs.forEach(run -> axes.add(run.measurements().timeAxis()));
    TimeAxis first = axes.get(0);
    if (first == null || first.unit() == null || first.origin() == null) {
      return null;
    }
    return axes.stream().allMatch(first::equals)
        ? new Problem.TimeAxis(first.unit(), first.origin())
        : null;
  }
}
