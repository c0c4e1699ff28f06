package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StepPlanTest {
  private static final OdeSystem DECAY =
      Systems.of(1, (t, x) -> new double[] {-x[0]}, x -> new double[][] {{-1}});

  private static Integrator begin(Method method, double start) {
    Integrator integrator = new Integrator(DECAY);
    integrator.state()[0] = 1;
    integrator.begin(start, new Settings(method, 1e-6, new double[] {1e-4}, 1000, 0, false, false));
    return integrator;
  }

  /** One step of length 0.01 by each method in turn. */
  private static StepPlan planOf(Method... methods) {
    StepPlan plan = new StepPlan();
    for (int k = 0; k < methods.length; k++) {
      Step step = new Step(1);
      begin(methods[k], k / 100.0).step(step, (k + 1) / 100.0, 1, 1);
      plan.add(step);
    }
    return plan;
  }

  @Test
  void eachPlannedStepIsTakenByTheKindOfStepperThatTookItBefore() {
    StepPlan plan = planOf(Method.EXPLICIT, Method.STIFF, Method.EXPLICIT, Method.EXPLICIT);
    Integrator integrator = begin(Method.AUTO, 0);
    List<Boolean> stiff = new ArrayList<>();

    while (integrator.time() < 0.04) {
      integrator.follow(plan, new Step(1), 0.04, 0.04);
      stiff.add(integrator.isStiff());
    }

    assertThat(stiff).containsExactly(false, true, false, false);
    assertThat(integrator.state()[0]).isCloseTo(Math.exp(-0.04), within(1e-9));
  }

  @Test
  void aPlanDoesNotOverruleTheStiffMethod() {
    StepPlan plan = planOf(Method.STIFF, Method.EXPLICIT);
    Integrator integrator = begin(Method.STIFF, 0);

    integrator.follow(plan, new Step(1), 0.02, 0.02);
    integrator.follow(plan, new Step(1), 0.02, 0.02);

    assertThat(integrator.isStiff()).isTrue();
  }
}
