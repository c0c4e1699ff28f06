package org.costate.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.formula.Locking;
import org.costate.model.doses.DoseAgenda;
import org.costate.model.doses.DoseEffect;
import org.costate.model.doses.DosePlan;
import org.costate.model.doses.DosePlan.BoundRestart;
import org.costate.model.doses.PeriodicState;
import org.costate.model.doses.SlotSum;
import org.costate.ode.Failures;
import org.costate.ode.Integrator;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;

/**
 * Solves single periods of a steady regimen, for a solve that has come to its restart. It has work
 * arrays of its own, and the same compiled model and binding.
 */
final class PeriodSolver implements Observer {
  /** The fixed point magnifies a period's error, so periods are solved this much more finely. */
  private static final double FINER = 4;

  /** Two periods of a model that repeats itself differ by less than so many tolerances. */
  private static final double SAME_PERIOD = 30;

  /** A state's floor is about this share of its size. */
  private static final double FLOOR_SHARE = 1e-4;

  private final ModelSystem outer;
  private final ModelSystem system;
  private final Integrator integrator;
  private final ForwardRun run;
  private final SlotFunction.Runner hoisted;
  private final Step step;

  /** What all the periods of one search share. */
  private record Search(
      Binding binding, Course course, BoundRestart restart, double[][] directions) {}

  PeriodSolver(ModelSystem outer) {
    this.outer = outer;
    system = new ModelSystem(outer.model);
    integrator = new Integrator(system);
    run = new ForwardRun(system, integrator);
    hoisted = outer.model.hoisted.new Runner();
    step = new Step(outer.size());
  }

  /**
   * The state at the restart. Its derivatives by all unknowns are found together, because the
   * search needs a tangent for each state anyway. They serve the adjoint and sensitivities alike.
   */
  DoseEffect.AddedSteadyState steadyState(Binding binding, Course course, BoundRestart restart) {
    int size = system.size();
    int firstInitial = system.model.slots.initial(0);
    int[] sources = course.differentiates() ? binding.dynamicUnknownSlots() : new int[0];
    int[] free =
        IntStream.range(0, course.differentiates() ? size : 0)
            .filter(binding::startsFree)
            .toArray();
    double[] lengths =
        IntStream.of(sources)
            .mapToDouble(slot -> outer.slots[slot] == 0 ? 1 : Math.abs(outer.slots[slot]))
            .toArray();
    double[][] directions = new double[sources.length][];
    Arrays.setAll(directions, d -> direction(binding, sources[d], lengths[d]));
    system.makeRoom(binding.slotCount, sources.length + size);
    Search search = new Search(binding, course, restart, directions);
    PeriodicState.Found found = find(search, free);
    for (int d = 0; d < sources.length; d++) {
      for (int i = 0; i < size; i++) {
        found.columns()[d][i] /= lengths[d];
      }
    }
    return new DoseEffect.AddedSteadyState(
        found.state(),
        IntStream.concat(IntStream.of(sources), IntStream.of(free).map(i -> firstInitial + i))
            .toArray(),
        found.columns());
  }

  private double[] direction(Binding binding, int unknownSlot, double length) {
    double[] direction = new double[binding.slotCount];
    binding.fillTangent(outer.slots, binding.along(unknownSlot, length), direction);
    hoisted.tangent(outer.slots, direction);
    return direction;
  }

  private PeriodicState.Found find(Search search, int[] free) {
    Slots layout = system.model.slots;
    try {
      PeriodicState.Found found =
          new PeriodicState(
                  (state, tangents, driven) -> advance(search, 1, state, tangents, driven),
                  Arrays.copyOfRange(outer.slots, layout.initial(0), layout.fixed()),
                  search.directions.length,
                  free,
                  search.course.rtol(),
                  layout.states)
              .find(
                  Arrays.stream(search.course.scales().floors)
                      .map(floor -> floor / FLOOR_SHARE)
                      .toArray());
      if (system.model.forced || system.model.switches.stream().anyMatch(Locking.Switch::isTimed)) {
        requireRepeating(search, found);
      }
      return found;
    } catch (SolveFailure failure) {
      double time =
          outer.shownTime(search.binding.doses.timeBefore(search.restart, 0, outer.slots));
      String lead =
          failure.reason() == SolveFailure.Reason.NO_STEADY_STATE
              ? "The steady regimen at t = %s has no steady state: %s To give a limited number of doses instead, leave out \"steady\"."
              : "On the way to the steady state of the regimen at t = %s: %s";
      throw new SolveFailure(
          failure.reason(), time, lead.formatted(Failures.show(time), failure.getMessage()));
    }
  }

  /** Equations that read the time have a steady state only if the period before is the same. */
  private void requireRepeating(Search search, PeriodicState.Found found) {
    double[] state = found.state().clone();
    advance(search, 2, state, new double[0][], 0);
    for (int i = 0; i < state.length; i++) {
      if (Math.abs(state[i] - found.state()[i])
          > SAME_PERIOD * search.course.rtol() * found.sizes()[i]) {
        throw new SolveFailure(
            SolveFailure.Reason.NO_STEADY_STATE,
            Double.NaN,
            "the equations change with the time, so that "
                + system.stateName(i)
                + " differs from one interval to the next. If they have a rhythm, write the doses of"
                + " one whole cycle as steady regimens with that interval.");
      }
    }
  }

  /** See {@link PeriodMap#advance}. Both ends of the period may move with the unknowns. */
  private double[] advance(
      Search search, int back, double[] state, double[][] tangents, int driven) {
    DosePlan plan = search.binding.doses;
    int slotCount = search.binding.slotCount;
    System.arraycopy(outer.slots, 0, system.slots, 0, slotCount);
    for (int d = 0; d < tangents.length; d++) {
      Arrays.fill(system.slotTangents[d], 0);
      if (d < driven) {
        System.arraycopy(search.directions[d], 0, system.slotTangents[d], 0, slotCount);
      }
    }
    Course course =
        course(
            search.course,
            plan.timeBefore(search.restart, back - 1, system.slots),
            tangents.length);
    run.beginPeriod(search.binding, course, new DoseAgenda.Period(search.restart, back), state);
    moveAlongRates(-1, plan.timeChangeBefore(search.restart, back), tangents, driven);
    for (int d = 0; d < tangents.length; d++) {
      System.arraycopy(tangents[d], 0, integrator.tangent(d), 0, state.length);
    }
    boolean more = true;
    while (more) {
      more = run.advance(this);
    }
    for (int d = 0; d < tangents.length; d++) {
      System.arraycopy(integrator.tangent(d), 0, tangents[d], 0, state.length);
    }
    moveAlongRates(1, plan.timeChangeBefore(search.restart, back - 1), tangents, driven);
    System.arraycopy(integrator.state(), 0, state, 0, state.length);
    double[] sizes = new double[state.length];
    Arrays.setAll(
        sizes,
        i -> Math.max(integrator.peaks()[i], Math.abs(state[i])) + course.scales().floors[i]);
    return sizes;
  }

  private void moveAlongRates(int sign, SlotSum timeChange, double[][] tangents, int driven) {
    if (!timeChange.isZero()) {
      double[] rates = new double[system.size()];
      system.rates(integrator.time(), integrator.state(), rates);
      for (int d = 0; d < driven; d++) {
        Jump.addScaled(sign * timeChange.along(system.slotTangents[d]), rates, tangents[d]);
      }
    }
  }

  private static Course course(Course whole, double end, int tangents) {
    return new Course(
        end,
        false,
        ModelSystem.NOTHING,
        Double.POSITIVE_INFINITY,
        tangents,
        tangents > 0,
        false,
        whole.method(),
        whole.rtol() / FINER,
        whole.maxSteps(),
        whole.scales().copy(),
        null,
        whole.watchdog());
  }

  @Override
  public Step blankStep() {
    return step;
  }

  @Override
  public void passed(Step passed, double from, double to) {
    // Only the end of a period counts.
  }
}
