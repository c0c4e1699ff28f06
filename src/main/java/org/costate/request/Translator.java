package org.costate.request;

import static org.costate.request.Faults.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.gradient.SolverOptions;
import org.costate.loss.Loss;
import org.jspecify.annotations.Nullable;

/**
 * Checks a request and translates it into a problem, in time and memory linear in its size. The
 * numerical packages trust these checks. A table must have been read into columns before.
 *
 * <p>Each method throws {@link InvalidRequest} with every fault.
 */
public final class Translator {
  private final Request request;
  private final Purpose purpose;
  private final Faults faults;

  private Translator(Request request, Purpose purpose, Limits limits) {
    this.request = request;
    this.purpose = purpose;
    this.faults = new Faults(limits);
  }

  /** For a fit, which needs measurements and an unknown. A seed that is left out is 0. */
  public static Translation job(Request request, Limits limits) {
    return new Translator(request, Purpose.JOB, limits).translate();
  }

  /** For the loss and its gradient at the guesses, which needs measurements. */
  public static Translation gradient(Request request, Limits limits) {
    return new Translator(request, Purpose.GRADIENT, limits).translate();
  }

  /** For the solution at the guesses, which needs times or measurements. */
  public static Translation simulation(Request request, Limits limits) {
    return new Translator(request, Purpose.SIMULATION, limits).translate();
  }

  static List<Fault> faultsOf(Request request, Limits limits) {
    try {
      new Translator(request, Purpose.FAULTS, limits).translate();
      return List.of();
    } catch (InvalidRequest e) {
      return e.faults();
    }
  }

  private Translation translate() {
    Ranges.check(request, faults);
    Request full = Catalogue.expand(request);
    ModelSpec model = requireModel(full);
    List<Run> runs = Run.of(full, faults);
    Names names = new Names(model, full, runs, faults);
    Formulas formulas = new Formulas(names, faults);
    Unknowns unknowns = new Unknowns(purpose, full.petab() != null, formulas, faults);
    Losses losses = new Losses(runs, names, formulas, faults);
    Setups setups = new Setups(full, model, runs, formulas, unknowns, faults);
    Loss loss = losses.translate(full.loss());
    setups.endSharedFormulas();

    SolverOptions solver = Options.solver(full.solver(), faults);
    double[] times = simulationTimes(full, runs, names);
    InitialTimes starts = new InitialTimes(request, times, faults);
    Targets targets = new Targets(full, purpose, loss, losses, formulas, solver, faults);
    List<Problem.Series> series = new ArrayList<>();
    for (Run run : runs) {
      Problem.Series one = targets.series(run, setups.draft(run), starts, unknowns);
      if (one != null) {
        series.add(one);
      }
    }
    starts.warn();
    losses.warnOfFittedSd(unknowns.list());
    names.reportUnused(request, unknowns.list());
    OptimizerOptions optimizer = Options.optimizer(full.optimizer(), loss, unknowns, faults);
    List<Integer> profiles = Options.profiles(full.uncertainty(), unknowns, faults);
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
            faults.warnings()),
        times);
  }

  private ModelSpec requireModel(Request full) {
    ModelSpec model = full.model();
    if (model == null || (Records.given(model).isEmpty() && purpose.needsMeasurements())) {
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

  private double[] simulationTimes(Request full, List<Run> runs, Names names) {
    double[] times = full.times();
    if (purpose != Purpose.SIMULATION) {
      return new double[0];
    }
    if (times == null || times.length == 0) {
      if (runs.stream().anyMatch(run -> run.spec().measurements() == null)) {
        faults.add("/times", "give the times at which to simulate.");
      }
      return new double[0];
    }
    Columns.checkTimes(times, "/times", faults);
    long values = (long) times.length * runs.size() * Math.max(1, names.measurable().size());
    faults.requireWithin("outputValues", values, "/times", "values in the answer");
    return times;
  }

  private void requireSomethingToDo(
      List<Problem.Series> series, List<Run> runs, Unknowns unknowns) {
    if (purpose == Purpose.JOB && unknowns.list().isEmpty()) {
      faults.add(
          "/parameters",
          "a job needs at least one unknown. Write a parameter or an initial value as {\"guess\": 1}.");
    }
    if (purpose.needsMeasurements() && series.size() == runs.size()) {
      double mass = series.stream().mapToDouble(one -> one.target().mass()).sum();
      String at = runs.get(0).at() + "/measurements";
      if (mass == 0) {
        faults.add(at, "there is nothing to fit to: no row has a value and a positive weight.");
      } else if (!Double.isFinite(mass)) {
        faults.add(at, "the weights are too large to add up.");
      }
    }
  }

  /** The axis that all experiments share. With different origins, no one calendar fits. */
  private static Problem.@Nullable TimeAxis timeAxis(List<Run> runs) {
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
