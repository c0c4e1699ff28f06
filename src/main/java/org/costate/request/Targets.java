package org.costate.request;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.costate.fit.Problem;
import org.costate.fit.Synthetic;
import org.costate.gradient.SolverOptions;
import org.costate.loss.Loss;
import org.costate.loss.Recording;
import org.costate.loss.Target;
import org.costate.measure.DataException;
import org.costate.measure.MeasureSpec;
import org.costate.model.Setup;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** Joins each run's measurements with the loss, the measure and the run's setup. */
final class Targets {
  private final Purpose purpose;
  private final Loss loss;
  private final Measures measures;
  private final Recordings recordings;
  private final Names names;
  private final SolverOptions solver;
  private final Faults faults;
  private final boolean lossAndMeasureHold;
  private final long startNanos = System.nanoTime();

  Targets(
      Request request,
      Purpose purpose,
      Loss loss,
      Losses losses,
      Formulas formulas,
      SolverOptions solver,
      Faults faults) {
    this.purpose = purpose;
    this.loss = loss;
    this.measures = new Measures(request.measure(), formulas, faults);
    this.recordings = new Recordings(losses, formulas, faults);
    this.names = formulas.names();
    this.solver = solver;
    this.faults = faults;
    this.lossAndMeasureHold = !faults.anyUnder("/loss") && !faults.anyUnder("/measure");
  }

  /** The run as the fit sees it, or null if it has a fault. */
  Problem.@Nullable Series series(Run run, Draft draft, InitialTimes starts, Unknowns unknowns) {
    checkTime(run);
    MeasurementsSpec spec = run.measurements();
    String at = run.at() + "/measurements";
    String[] ofTable = Recordings.tableFields(spec);
    if (purpose == Purpose.FAULTS && (ofTable.length > 0 || spec.times() == null)) {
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
            run, new SyntheticRun(synthetic, at + "/synthetic", faults), draft, starts, unknowns);
      }
      Target target = recorded(run, at);
      if (target == null) {
        return null;
      }
      return new Problem.Series(
          run.name(), starts.settle(run, draft, target.firstTime(), target.end()), target);
    } catch (DataException e) {
      for (DataException.Fault fault : e.faults()) {
        boolean own = Faults.isUnder(fault.pointer(), "/measurements");
        faults.add(
            own ? run.at() + fault.pointer() : fault.pointer(),
            (own ? "" : run.prefix()) + fault.detail());
      }
      return null;
    }
  }

  private @Nullable Target recorded(Run run, String at) {
    MeasurementsSpec spec = run.spec().measurements();
    if (spec == null && purpose.needsMeasurements()) {
      faults.add(at, "the measurements are missing. Give \"times\" and \"values\", or a table.");
      return null;
    }
    if (spec == null) {
      Loss none = new Loss(org.costate.loss.LossSpec.SQUARED, Map.of());
      return Target.of(Recording.of(new double[0], Map.of()), none, MeasureSpec.POINTS);
    }
    spendRows(
        spec.times() == null ? 0 : spec.times().length,
        measures.weightOfRow(MeasureSpec.POINTS),
        at + "/times");
    Recording recording = recordings.translate(spec, at);
    return lossAndMeasureHold && !faults.anyUnder(at)
        ? target(run, recording, recording.defaultMeasure())
        : null;
  }

  private Problem.@Nullable Series synthetic(
      Run run, SyntheticRun source, Draft draft, InitialTimes starts, Unknowns unknowns) {
    Synthetic readings = source.readings(names);
    spendRows(
        readings.cells(),
        Columns.GENERATED * measures.weightOfRow(readings.defaultMeasure()),
        source.at() + "/cells");
    Setup setup = starts.settle(run, draft, readings.from(), readings.to());
    double[] truth = source.truth(setup, unknowns.list());
    if (faults.count() > 0 || purpose == Purpose.FAULTS) {
      return null;
    }
    try {
      Recording recording = readings.record(setup, truth, solver, () -> checkTime(run));
      return new Problem.Series(
          run.name(), setup, target(run, recording, readings.defaultMeasure()));
    } catch (SolveFailure e) {
      faults.add(
          source.at() + "/truth",
          "the model cannot be solved at the true values. " + e.getMessage());
      return null;
    }
  }

  private Target target(Run run, Recording recording, MeasureSpec suited) {
    Target target = Target.of(recording, loss, measures.over(suited));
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

  /** Densities and synthetic data take real work, which happens while the client waits. */
  private void checkTime(Run run) {
    Limits limits = faults.limits();
    if (System.nanoTime() - startNanos > TimeUnit.SECONDS.toNanos(limits.callSeconds())) {
      throw new InvalidRequest(
          run.at() + "/measurements",
          limits.breach("callSeconds", "preparing the measurements takes too many seconds"));
    }
  }
}
