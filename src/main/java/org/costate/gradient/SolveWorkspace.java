package org.costate.gradient;

import org.costate.model.CompiledModel;
import org.costate.model.Observer;
import org.costate.model.Solution;
import org.costate.ode.Step;

/**
 * The work arrays for solving one compiled model. All the experiments that a thread takes share
 * them.
 */
final class SolveWorkspace {
  /** What is done with each step of a solution that is not stored. */
  interface StepAction {
    void passed(Step step, double from, double to);
  }

  final Solution solution;
  final Tape tape;
  final LossSums sums;
  final Step step;
  final double[] adjoint;
  final HeldEquilibration held = new HeldEquilibration();

  SolveWorkspace(CompiledModel model, long maxBytes) {
    int size = model.states().size();
    solution = new Solution(model);
    tape = new Tape(solution, size, maxBytes);
    sums = new LossSums(size);
    step = new Step(size);
    adjoint = new double[size];
  }

  /** Runs the solution, which has begun, to its end. */
  void run(Observer observer) {
    boolean more = true;
    while (more) {
      more = solution.advance(observer);
    }
  }

  void stream(StepAction action) {
    run(
        new Observer() {
          @Override
          public Step blankStep() {
            return step;
          }

          @Override
          public void passed(Step passed, double from, double to) {
            action.passed(passed, from, to);
          }
        });
  }
}
