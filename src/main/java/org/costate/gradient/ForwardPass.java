package org.costate.gradient;

import java.util.Arrays;
import org.costate.gradient.memory.TangentDirections;
import org.costate.model.Jump;
import org.costate.model.Observer;
import org.costate.model.Solution;
import org.costate.ode.Step;

/** Adds up the loss and its gradient while the solution and its sensitivities are being made. */
final class ForwardPass implements Observer {
  private final SolveWorkspace workspace;
  private final LossIntegral loss;
  private final TangentDirections directions;
  private final double[] gradient;
  private final double[] byPower = new double[Step.MAX_DEGREE + 1];
  private final double[] changes;

  ForwardPass(
      SolveWorkspace workspace,
      LossIntegral loss,
      TangentDirections directions,
      double[] gradient) {
    this.workspace = workspace;
    this.loss = loss;
    this.directions = directions;
    this.gradient = gradient;
    changes = new double[directions.dynamic];
  }

  @Override
  public Step blankStep() {
    return workspace.step;
  }

  @Override
  public void passed(Step step, double from, double to) {
    Solution solution = workspace.solution;
    LossSums sums = workspace.sums;
    loss.advance(solution, step, from, to, sums, this);
    if (!sums.seeded) {
      return;
    }
    Arrays.fill(changes, 0);
    for (int i = 0; i < sums.cotangents[0].length; i++) {
      boolean isRead = false;
      for (int power = 0; power <= step.degree(); power++) {
        byPower[power] = sums.cotangents[power][i];
        isRead |= byPower[power] != 0;
      }
      if (isRead) {
        solution.addTangents(step, i, byPower, changes);
      }
    }
    for (int d = 0; d < changes.length; d++) {
      lossMoved(d, changes[d]);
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

  @Override
  public double[] averaged(double time, double[] state) {
    return loss.averaged(workspace.solution, time, state);
  }

  @Override
  public void jumpMoved(Jump jump, int direction, double delay) {
    if (loss.intervals != null) {
      loss.intervals.chains.jumpMoved(jump, direction, delay);
    }
  }

  int directionCount() {
    return directions.count();
  }
}
