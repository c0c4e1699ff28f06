package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A third stepper, with an interpolant of a higher degree than any that is shipped. */
class PluggedStepperTest {
  private static final int DEGREE = 14;
  private static final StepperType TAYLOR =
      new StepperType(
          false,
          DEGREE,
          DEGREE + 1,
          settings -> settings.rtol() < 1e-9,
          (system, floors) -> Optional.of(new Taylor()));
  private static final OdeSystem DECAY =
      Systems.of(1, (t, x) -> new double[] {-x[0]}, x -> new double[][] {{-1}});

  /** The Taylor series of x′ = −x. */
  private static final class Taylor implements Stepper {
    @Override
    public StepperType type() {
      return TAYLOR;
    }

    @Override
    public void restart() {}

    @Override
    public double attempt(Step step, Track[] tracks, int count, boolean dense, double limit) {
      Track state = tracks[0];
      double term = state.now[0];
      state.next[0] = 0;
      for (int k = 0; k <= DEGREE; k++) {
        step.rows[k][0] = term;
        state.next[0] += term;
        term *= -step.length / (k + 1);
      }
      return Math.pow(term / state.allowed(0, state.now[0], state.next[0]), 2);
    }

    @Override
    public void accepted(Step step) {}

    @Override
    public int errorOrder() {
      return DEGREE + 1;
    }

    @Override
    public double stiffness(Step step) {
      return 0;
    }

    @Override
    public double maxGrowth() {
      return 8;
    }

    @Override
    public void reverse(Step step, double[] adjoint, double @Nullable [][] cotangents) {
      adjoint[0] *= Step.component(step.rows, DEGREE, 0, 1) / step.rows[0][0];
    }
  }

  private final Integrator integrator =
      new Integrator(DECAY, List.of(TAYLOR, DormandPrince.TYPE, Radau.TYPE));

  private List<Step> solve(double rtol) {
    integrator.state()[0] = 1;
    integrator.begin(0, new Settings(Method.AUTO, rtol, new double[] {1e-4}, 999, 0, false, false));
    List<Step> steps = new ArrayList<>();
    while (integrator.time() < 5) {
      steps.add(new Step(1));
      integrator.step(steps.get(steps.size() - 1), 5, 5, 5);
    }
    return steps;
  }

  @Test
  void itsOwnInterpolantAndItsOwnReverseStepAreUsed() {
    List<Step> steps = solve(1e-12);
    double[] adjoint = {1};
    double[] inside = new double[1];

    for (int k = steps.size() - 1; k >= 0; k--) {
      Step step = steps.get(k);
      double middle = (step.start() + step.end()) / 2;
      step.stateAt(middle, inside);
      assertThat(step.degree()).isEqualTo(DEGREE);
      assertThat(inside[0]).isCloseTo(Math.exp(-middle), withinPercentage(1e-9));
      integrator.reverse(step, adjoint, new double[DEGREE + 1][1], false);
    }

    assertThat(adjoint[0]).isCloseTo(Math.exp(-5), withinPercentage(1e-9));
  }

  @Test
  void aSolveThatItDoesNotSuitGoesToTheNextInTheList() {
    assertThat(solve(1e-6)).allMatch(step -> step.degree() == DormandPrince.TYPE.degree());
  }
}
