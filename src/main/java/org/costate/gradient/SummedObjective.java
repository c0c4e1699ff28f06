package org.costate.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import org.costate.formula.Formula;
import org.costate.loss.Observations;
import org.costate.model.Quantity;
import org.costate.ode.SolveFailure;

/** The experiments' losses, solved in parallel and summed in their order. */
final class SummedObjective implements Objective {
  private final Controls controls;
  private final ExperimentLoss[] experiments;
  private final Lanes lanes;
  private final double[] losses;

  SummedObjective(
      List<Experiment> given, double[] typicalSizes, SolverOptions options, Runnable watchdog) {
    controls = new Controls(options, watchdog);
    Set<String> active =
        given.stream()
            .flatMap(experiment -> Solves.setups(experiment.setup()))
            .flatMap(setup -> setup.parameters().entrySet().stream())
            .filter(parameter -> !(parameter.getValue() instanceof Quantity.Known))
            .map(Map.Entry::getKey)
            .collect(Collectors.toUnmodifiableSet());
    experiments = new ExperimentLoss[given.size()];
    for (int e = 0; e < experiments.length; e++) {
      watchdog.run();
      experiments[e] =
          new ExperimentLoss(
              given.get(e), new Solves(given.get(e), active, typicalSizes, controls), controls);
    }
    lanes = new Lanes(experiments.length, options.maxStoredBytes());
    losses = new double[experiments.length];
  }

  @Override
  public void setTolerance(double rtol) {
    controls.rtol = rtol;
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
    double loss = sum(unknowns, (experiment, lane) -> experiment.forward(lane, true));
    gather(gradient);
    for (ExperimentLoss experiment : experiments) {
      information.add(new Information(experiment.solves.unknowns, experiment.informationRoot));
    }
    return loss;
  }

  private double sum(
      double[] unknowns, ToDoubleBiFunction<ExperimentLoss, Workbench.Lane> evaluation) {
    lanes.forEach(
        (lane, e) -> {
          experiments[e].solves.moveTo(unknowns);
          try {
            losses[e] = evaluation.applyAsDouble(experiments[e], lane);
          } catch (SolveFailure failure) {
            throw named(e, failure);
          }
        },
        e -> experiments[e].solves.forget());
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
      int[] indices = experiment.solves.unknowns;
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
    experiments[experiment].solves.moveTo(unknowns);
    try {
      return new Predictor(experiments[experiment].solves, times, formulas, withSensitivities)
          .run(lanes.own());
    } catch (SolveFailure failure) {
      throw named(experiment, failure);
    }
  }

  @Override
  public AdjointTrace trace(int experiment, double[] unknowns) {
    experiments[experiment].solves.moveTo(unknowns);
    try {
      return new Tracing(experiments[experiment], lanes.own(), controls.rtol).run();
    } catch (SolveFailure failure) {
      throw named(experiment, failure);
    }
  }

  @Override
  public int[] unknownsOf(int experiment) {
    return experiments[experiment].solves.unknowns;
  }

  @Override
  public long lastSteps() {
    long most = 0;
    for (ExperimentLoss experiment : experiments) {
      most = Math.max(most, experiment.solves.steps);
    }
    return most;
  }

  @Override
  public boolean wasStiff() {
    boolean stiff = false;
    for (ExperimentLoss experiment : experiments) {
      stiff |= experiment.solves.stiff;
    }
    return stiff;
  }
}
