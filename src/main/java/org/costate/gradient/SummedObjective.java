package org.costate.gradient;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import org.costate.formula.Formula;
import org.costate.gradient.ExperimentSolver.Mode;
import org.costate.loss.Intervals;
import org.costate.loss.Observations;
import org.costate.model.Quantity;
import org.costate.ode.SolveFailure;

/** The experiments' losses, solved in parallel and summed in their order. */
final class SummedObjective implements Objective {
  private final SolveControls controls;
  private final ExperimentLoss[] experiments;
  private final ParallelExperiments parallel;
  private final double[] losses;

  SummedObjective(
      List<Experiment> stated, double[] typicalSizes, SolverOptions options, Runnable watchdog) {
    List<Experiment> given = stated.stream().map(IntervalLoss::withParameters).toList();
    controls = new SolveControls(options, watchdog);
    Set<String> active =
        given.stream()
            .flatMap(experiment -> ExperimentSolver.setups(experiment.setup()))
            .flatMap(setup -> setup.parameters().entrySet().stream())
            .filter(parameter -> !(parameter.getValue() instanceof Quantity.Known))
            .map(Map.Entry::getKey)
            .collect(Collectors.toUnmodifiableSet());
    experiments = new ExperimentLoss[given.size()];
    Map<Object, Integer> equilibrationKinds = new HashMap<>();
    for (int e = 0; e < experiments.length; e++) {
      watchdog.run();
      experiments[e] =
          new ExperimentLoss(
              given.get(e),
              new ExperimentSolver(
                  given.get(e), active, typicalSizes, controls, equilibrationKinds),
              controls);
    }
    parallel = new ParallelExperiments(experiments.length, options.maxStoredBytes());
    losses = new double[experiments.length];
  }

  @Override
  public void setTolerance(double rtol) {
    controls.rtol = rtol;
  }

  @Override
  public void allowMultistep() {
    controls.allowsMultistep = true;
  }

  @Override
  public void setMaxSteps(long maxSteps) {
    controls.maxSteps = Math.min(maxSteps, controls.options.maxSteps());
  }

  @Override
  public void observe(int experiment, Observations observations) {
    experiments[experiment].observe(observations);
  }

  @Override
  public double value(double[] unknowns) {
    return sum(unknowns, ExperimentLoss::value);
  }

  @Override
  public double gradient(double[] unknowns, double[] gradient) {
    double loss = sum(unknowns, ExperimentLoss::gradient);
    gather(gradient);
    return loss;
  }

  @Override
  public double linearize(double[] unknowns, double[] gradient, List<Information> information) {
    double loss = sum(unknowns, (experiment, thread) -> experiment.forward(thread, true));
    gather(gradient);
    for (ExperimentLoss experiment : experiments) {
      information.add(new Information(experiment.solver.unknowns, experiment.informationRoot));
    }
    return loss;
  }

  @Override
  public double value(int experiment, double[] unknowns) {
    return evaluate(experiment, unknowns, ExperimentLoss::value, parallel.own());
  }

  @Override
  public double linearize(
      int experiment, double[] unknowns, double[] gradient, List<Information> information) {
    ExperimentLoss one = experiments[experiment];
    double loss =
        evaluate(experiment, unknowns, (it, thread) -> it.forward(thread, true), parallel.own());
    System.arraycopy(one.gradient, 0, gradient, 0, one.gradient.length);
    information.add(new Information(one.solver.unknowns, one.informationRoot));
    return loss;
  }

  @Override
  public void setFrozen(boolean frozen) {
    for (ExperimentLoss experiment : experiments) {
      experiment.solver.memory.setFrozen(frozen);
    }
  }

  private double evaluate(
      int experiment,
      double[] unknowns,
      ToDoubleBiFunction<ExperimentLoss, ThreadWorkspaces> evaluation,
      ThreadWorkspaces thread) {
    experiments[experiment].moveTo(unknowns);
    try {
      return evaluation.applyAsDouble(experiments[experiment], thread);
    } catch (SolveFailure failure) {
      throw named(experiment, failure);
    }
  }

  private double sum(
      double[] unknowns, ToDoubleBiFunction<ExperimentLoss, ThreadWorkspaces> evaluation) {
    parallel.forEach(
        (thread, e) -> losses[e] = evaluate(e, unknowns, evaluation, thread),
        e -> experiments[e].solver.memory.forget());
    double sum = 0;
    for (double loss : losses) {
      sum += loss;
    }
    return sum;
  }

  private SolveFailure named(int experiment, SolveFailure failure) {
    String name = experiments[experiment].name;
    return name.isEmpty()
        ? failure
        : new SolveFailure(
            failure.reason(),
            failure.time(),
            "In experiment \"" + name + "\": " + failure.getMessage());
  }

  private void gather(double[] gradient) {
    Arrays.fill(gradient, 0);
    for (ExperimentLoss experiment : experiments) {
      int[] indices = experiment.solver.unknowns;
      for (int k = 0; k < indices.length; k++) {
        gradient[indices[k]] += experiment.gradient[k];
      }
    }
  }

  @Override
  public Prediction predict(
      int experiment,
      double[] unknowns,
      double[] times,
      List<Formula> formulas,
      boolean withSensitivities) {
    Mode mode = withSensitivities ? Mode.FORWARD : Mode.CURVE;
    return predict(experiment, unknowns, times, formulas, mode);
  }

  @Override
  public Prediction predictRoughly(
      int experiment, double[] unknowns, double[] times, List<Formula> formulas) {
    return predict(experiment, unknowns, times, formulas, Mode.VALUE);
  }

  private Prediction predict(
      int experiment, double[] unknowns, double[] times, List<Formula> formulas, Mode mode) {
    experiments[experiment].moveTo(unknowns);
    try {
      return new Predictor(experiments[experiment].solver, times, formulas, mode)
          .run(parallel.own());
    } catch (SolveFailure failure) {
      throw named(experiment, failure);
    }
  }

  @Override
  public Prediction predictOver(
      int experiment,
      double[] unknowns,
      String name,
      Intervals intervals,
      boolean withSensitivities) {
    experiments[experiment].moveTo(unknowns);
    try {
      return new IntervalPredictor(
              experiments[experiment].solver, name, intervals, withSensitivities)
          .run(parallel.own());
    } catch (SolveFailure failure) {
      throw named(experiment, failure);
    }
  }

  @Override
  public AdjointTrace trace(int experiment, double[] unknowns) {
    experiments[experiment].moveTo(unknowns);
    try {
      return new AdjointTracer(experiments[experiment], parallel.own(), controls.rtol).run();
    } catch (SolveFailure failure) {
      throw named(experiment, failure);
    }
  }

  @Override
  public int[] unknownsOf(int experiment) {
    return experiments[experiment].solver.unknowns;
  }

  @Override
  public long lastSteps() {
    long most = 0;
    for (ExperimentLoss experiment : experiments) {
      most = Math.max(most, experiment.solver.memory.steps);
    }
    return most;
  }

  @Override
  public boolean wasStiff() {
    boolean stiff = false;
    for (ExperimentLoss experiment : experiments) {
      stiff |= experiment.solver.memory.stiff;
    }
    return stiff;
  }

  @Override
  public boolean fellBackOnSensitivities() {
    for (ExperimentLoss experiment : experiments) {
      if (experiment.fellBack) {
        return true;
      }
    }
    return false;
  }
}
