package org.costate.gradient;

import java.util.IdentityHashMap;
import org.costate.model.CompiledModel;
import org.costate.model.Observer;
import org.costate.model.Solution;
import org.costate.ode.Step;

/**
 * The work arrays for solving one compiled model. All the experiments that a thread takes share
 * them.
 */
final class Workbench {
  /**
   * One thread's workbenches. An equilibration has its own, as its tape outlives the main solve.
   */
  static final class Lane {
    private static final int MAX_MODELS = 8;

    private final IdentityHashMap<CompiledModel, Workbench> main = new IdentityHashMap<>();
    private final IdentityHashMap<CompiledModel, Workbench> equilibrating = new IdentityHashMap<>();
    private final long maxBytes;

    Lane(long maxBytes) {
      this.maxBytes = maxBytes;
    }

    Workbench of(CompiledModel model, boolean equilibration) {
      IdentityHashMap<CompiledModel, Workbench> benches = equilibration ? equilibrating : main;
      Workbench bench = benches.get(model);
      if (bench == null) {
        if (benches.size() == MAX_MODELS) {
          benches.clear();
        }
        bench = new Workbench(model, maxBytes);
        benches.put(model, bench);
      }
      return bench;
    }
  }

  /** What is done with each step of a solution that is not stored. */
  interface StepAction {
    void passed(Step step, double from, double to);
  }

  final Solution solution;
  final Tape tape;
  final Sums sums;
  final Step step;
  final double[] adjoint;

  private Workbench(CompiledModel model, long maxBytes) {
    int size = model.states().size();
    solution = new Solution(model);
    tape = new Tape(solution, size, maxBytes);
    sums = new Sums(size);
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
