package org.costate.request.translate;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.costate.fit.Problem;
import org.costate.fit.Synthetic;
import org.costate.fit.Unknown;
import org.costate.gradient.SolverOptions;
import org.costate.loss.Loss;
import org.costate.loss.MeasurementKind;
import org.costate.loss.Recording;
import org.costate.loss.Target;
import org.costate.measure.DataException;
import org.costate.measure.MeasureSpec;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.ode.SolveFailure;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.MeasurementsSpec;
import org.costate.request.Request;
import org.costate.request.SyntheticSpec;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;
import org.costate.request.recorded.NoiseFactors;
import org.jspecify.annotations.Nullable;

/** Joins each run's measurements with the loss, the measure and the run's setup. */
final class TargetTranslator {
  private final RequestPurpose purpose;
  private final Loss loss;
  private final MeasureTranslator measures;
  private final MeasurementTranslator recordings;
  private final SymbolTable names;
  private final SolverOptions solver;
  private final FaultCollector faults;
  private final PredoseRows predose;
  private final KindTranslator kinds;
  private final NoiseFactors noise;
  private final boolean fromPetab;
  private final boolean lossAndMeasureHold;
  private final long startNanos = System.nanoTime();

  TargetTranslator(
      Request request,
      RequestPurpose purpose,
      Loss loss,
      LossTranslator losses,
      FormulaChecker formulas,
      SolverOptions solver,
      FaultCollector faults) {
    this.purpose = purpose;
    this.loss = loss;
    this.measures = new MeasureTranslator(request.measure(), formulas, faults);
    this.recordings = new MeasurementTranslator(losses, formulas, faults);
    this.names = formulas.names();
    this.solver = solver;
    this.faults = faults;
    this.predose = new PredoseRows(loss);
    this.kinds = new KindTranslator(request, names, faults);
    this.noise = losses.noise();
    this.fromPetab = request.petab() != null;
    this.lossAndMeasureHold = !faults.anyUnder("/loss") && !faults.anyUnder("/measure");
  }

  /** The run as the fit sees it, or null if it has a fault. */
  Problem.@Nullable Series series(
      ExperimentRun run, DraftSetup bare, InitialTimes starts, UnknownTranslator unknowns) {
    checkTime(run);
    Setup noisy =
        bare.setup()
            .withMoreParameters(
                noise.parameters((name, guess) -> noiseFactor(name, guess, unknowns)));
    DraftSetup draft = new DraftSetup(noisy, bare.doses(), bare.t0At(), unknowns, faults);
    Map<String, MeasurementKind> kindsOfRun = kinds.kinds(run);
    MeasurementsSpec spec = run.measurements();
    String at = run.at() + "/measurements";
    String[] ofTable = MeasurementTranslator.tableFields(spec);
    if (purpose == RequestPurpose.FAULTS && (ofTable.length > 0 || spec.times() == null)) {
      return null;
    }
    faults.refuse(spec, at, "applies only to a table: give \"csv\", or upload a file.", ofTable);
    try {
      SyntheticSpec synthetic = spec.synthetic();
      if (synthetic != null) {
        faults.refuse(
            spec,
            at,
            "cannot stand beside \"synthetic\".",
            "times",
            "values",
            "weights",
            "sd",
            "functions");
        return synthetic(
            run,
            new SyntheticTranslator(synthetic, at + "/synthetic", faults),
            draft,
            starts,
            unknowns);
      }
      return recorded(run, at, draft, starts, kindsOfRun);
    } catch (DataException e) {
      for (DataException.Fault fault : e.faults()) {
        boolean own = FaultCollector.isUnder(fault.pointer(), "/measurements");
        faults.add(
            own ? run.at() + fault.pointer() : fault.pointer(),
            (own ? "" : run.prefix()) + fault.detail());
      }
      return null;
    }
  }

  /** Outside a job a factor is 1, so that the loss is the one that the request states. */
  private Quantity noiseFactor(String name, double guess, UnknownTranslator unknowns) {
    return unknowns.quantity(
        new Value.Unknown(purpose == RequestPurpose.JOB ? guess : 1, null, null, "log", null),
        new UnknownTranslator.Slot(null, Unknown.Place.NOISE, name, "/loss/fitNoise"),
        true);
  }

  private Problem.@Nullable Series recorded(
      ExperimentRun run,
      String at,
      DraftSetup draft,
      InitialTimes starts,
      Map<String, MeasurementKind> kindsOfRun) {
    MeasurementsSpec spec = run.spec().measurements();
    if (spec == null && purpose.needsMeasurements()) {
      faults.add(at, "the measurements are missing. Give \"times\" and \"values\", or a table.");
      return null;
    }
    if (spec == null) {
      Loss none = new Loss(org.costate.loss.LossSpec.SQUARED, Map.of());
      Target empty = Target.of(Recording.of(new double[0], Map.of()), none, MeasureSpec.POINTS);
      return new Problem.Series(
          run.name(), starts.settle(run, draft, Double.NaN, Double.NaN), empty);
    }
    spendRows(
        spec.times() == null ? 0 : spec.times().length,
        measures.weightOfRow(MeasureSpec.POINTS),
        at + "/times");
    Recording recording = recordings.translate(spec, at);
    if (!lossAndMeasureHold || faults.anyUnder(at)) {
      return null;
    }
    // A reading that is left out still marks the default t0.
    double first = recording.firstTime();
    if (!kindsOfRun.isEmpty()) {
      first =
          draft.t0At() == null && !draft.setup().relativeClock()
              ? KindTranslator.firstRow(recording)
              : first;
      Quantity t0 = starts.t0(draft, first);
      if (t0 instanceof Quantity.Derived && faults.count() > 0) {
        return null;
      }
      recording = kinds.apply(run, recording, kindsOfRun, draft, t0);
      if (faults.anyUnder(at) || faults.anyUnder("/measurements/kind")) {
        return null;
      }
    }
    Target target =
        target(run, recording, recording.defaultMeasure(), draft, starts.t0(draft, first));
    first = Double.isNaN(first) ? target.firstTime() : first;
    return new Problem.Series(run.name(), starts.settle(run, draft, first, target.end()), target);
  }

  /** Says what holds for all runs together, once each has been translated. */
  void warn() {
    predose.warn(faults);
    if (purpose != RequestPurpose.FAULTS) {
      kinds.requireUsed();
    }
  }

  private Problem.@Nullable Series synthetic(
      ExperimentRun run,
      SyntheticTranslator source,
      DraftSetup draft,
      InitialTimes starts,
      UnknownTranslator unknowns) {
    Synthetic readings = source.readings(names);
    spendRows(
        readings.cells(),
        ColumnChecks.GENERATED_WEIGHT * measures.weightOfRow(readings.defaultMeasure()),
        source.at() + "/cells");
    Setup setup = starts.settle(run, draft, readings.from(), readings.to());
    double[] truth = source.truth(setup, unknowns.list());
    if (faults.count() > 0 || purpose == RequestPurpose.FAULTS) {
      return null;
    }
    try {
      Recording recording = readings.record(setup, truth, solver, () -> checkTime(run));
      return new Problem.Series(
          run.name(), setup, target(run, recording, readings.defaultMeasure(), draft, setup.t0()));
    } catch (SolveFailure e) {
      faults.add(
          source.at() + "/truth",
          "the model cannot be solved at the true values. " + e.getMessage());
      return null;
    }
  }

  private Target target(
      ExperimentRun run, Recording recording, MeasureSpec suited, DraftSetup draft, Quantity t0) {
    MeasureSpec measure = measures.over(suited);
    EventSides.check(run, measure, faults);
    boolean atRows =
        purpose != RequestPurpose.SIMULATION
            && (MeasureTranslator.has(measure, MeasureSpec.Points.class)
                || MeasureTranslator.has(measure, MeasureSpec.Uncertain.class));
    // The loss of a PEtab problem is the likelihood of all its rows, by definition.
    Recording kept =
        fromPetab
            ? recording
            : predose.leaveOut(
                run, recording, atRows, () -> draft.resting(t0, () -> checkTime(run)));
    Target target = Target.of(kept, loss, measure);
    faults.spend(
        "cells",
        target.observations().measure().density().size(),
        "/measure",
        "numbers in columns and pieces of densities");
    target.warnings().forEach(warning -> faults.warn(run.prefix() + warning));
    if (target.mass() == 0 && !run.at().isEmpty() && purpose.needsMeasurements()) {
      faults.warn(
          run.prefix()
              + "no row has a value and a positive weight, so it adds nothing to the loss.");
    }
    return target;
  }

  private void spendRows(int rows, long weight, String at) {
    String things = weight == 1 ? "rows" : "rows, as each of these counts " + weight + " times";
    faults.spend("rows", Math.max(1L, rows) * weight, at, things);
  }

  /**
   * Enforces the time limit of a call, since densities and synthetic data are computed while the
   * client waits.
   */
  private void checkTime(ExperimentRun run) {
    Limits limits = faults.limits();
    if (System.nanoTime() - startNanos > TimeUnit.SECONDS.toNanos(limits.callSeconds())) {
      throw new InvalidRequest(
          run.at() + "/measurements",
          limits.breach("callSeconds", "preparing the measurements takes too many seconds"));
    }
  }
}
