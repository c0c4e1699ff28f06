package org.costate.gradient;

import org.costate.model.Observer;
import org.costate.model.Solution;
import org.costate.ode.Step;

/** Adds up the loss and its gradient while the solution and its sensitivities are being made. */
final class ForwardPass implements Observer {
  private final SolveWorkspace workspace;
  private final LossIntegral loss;
  private final TangentDirections directions;
  private final double[] gradient;

  ForwardPass(
      SolveWorkspace workspace,
      LossIntegral loss,
      TangentDirections directions,
      double[] gradient) {
    this.workspace = workspace;
    this.loss = loss;
    this.directions = directions;
    this.gradient = gradient;
  }

  @Override
  public Step blankStep() {
    return workspace.step;
  }

  @Override
  public void passed(Step step, double from, double to) {
    Solution solution = workspace.solution;
    LossSums sums = workspace.sums;
    loss.add(solution, step, from, to, sums);
    if (!sums.seeded) {
      return;
    }
    for (int d = 0; d < directions.dynamic; d++) {
      double[][] tangent = solution.tangentCoefficients(step, d);
      double change = 0;
      for (int power = 0; power <= step.degree(); power++) {
        double[] cotangent = sums.cotangents[power];
        for (int i = 0; i < cotangent.length; i++) {
          change += cotangent[i] * tangent[power][i];
        }
      }
      lossMoved(d, change);
    }
    sums.clearCotangents();
  }

  @Override
  public double lossRate(double dataTime, double time, double[] state) {
    return loss.rate(workspace.solution, dataTime, time, state);
  }

  @Override
  public void lossMoved(int direction, double amount) {
    gradient[directions.positions[direction]] += amount / directions.lengths[direction];
  }
}
