package org.costate.model;

import org.costate.ode.Integrator;
import org.costate.ode.Step;

/** Takes the adjoint back through what a {@link ForwardRun} passed, and onto the unknowns. */
final class AdjointSweep {
  private final ModelSystem system;
  private final Integrator integrator;
  private final SlotFunction.Runner hoisted;

  AdjointSweep(ModelSystem system, Integrator integrator, SlotFunction.Runner hoisted) {
    this.system = system;
    this.integrator = integrator;
    this.hoisted = hoisted;
  }

  void throughStep(Step step, double[] adjoint, double[][] cotangents, boolean seeded) {
    integrator.reverse(step, adjoint, cotangents, seeded);
  }

  void throughJump(Jump jump, double[] adjoint) {
    jump.reverse(adjoint, system.slots, system.cotangents);
  }

  /** A state that an equilibration set keeps its adjoint, which goes on through that solve. */
  void throughStart(Binding binding, double[] adjoint) {
    for (int i = 0; i < adjoint.length; i++) {
      int slot = system.model.slots.initial(i);
      if (binding.carried.get(i)) {
        // A restart goes back to the initial value, and so has given its slot a derivative.
        adjoint[i] += system.cotangents[slot];
        system.cotangents[slot] = 0;
      } else {
        system.cotangents[slot] += adjoint[i];
        adjoint[i] = 0;
      }
    }
  }

  void ontoUnknowns(Binding binding, double[] cotangents, double[] gradient) {
    hoisted.reverse(system.slots, cotangents);
    binding.addGradient(system.slots, cotangents, gradient);
  }
}
