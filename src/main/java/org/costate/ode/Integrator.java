package org.costate.ode;

import java.util.Arrays;
import java.util.List;

/**
 * Takes steps under error control, one at a time, and changes to the stiff stepper when it must.
 * Its tangents are under error control too: where the state rests, they alone keep the steps short
 * enough for the derivatives to be right. One thread uses it, for any number of solves.
 */
public final class Integrator {
  /** A moment from which a solve can go on exactly as it did. */
  public static final class Memento {
    private final double time;
    private final StepControl control;
    private final Stepper stepper;
    private final boolean stiffByPlan;
    private final double[][] vectors;

    private Memento(
        double time,
        StepControl control,
        Stepper stepper,
        boolean stiffByPlan,
        double[][] vectors) {
      this.time = time;
      this.control = control;
      this.stepper = stepper;
      this.stiffByPlan = stiffByPlan;
      this.vectors = vectors;
    }
  }

  /** So many rejections shorten a step by far more than the range of the numbers. */
  private static final int MAX_REJECTIONS = 120;

  /** A step may be this much longer than proposed, if it then lands on its stop. */
  private static final double STRETCH = 1.05;

  private final OdeSystem system;
  private final int size;
  private final double normScale;
  private final double[] floors;

  private final Steppers steppers;
  private final Tracks tracks;
  private Stepper stepper;
  private final MultistepTally tally = new MultistepTally();
  private StepControl control = new StepControl();
  private Settings settings;
  private double time;

  /** A step that ends by this time cannot pass over a pulse. */
  private double smoothUntil;

  /** Whether a plan chose the stiff stepper, and so may choose the explicit one again. */
  private boolean stiffByPlan;

  /** Whether the multistep method was taken before any step had shown stiffness. */
  private boolean stiffOnTrial;

  public Integrator(OdeSystem system) {
    this(system, Steppers.STANDARD);
  }

  Integrator(OdeSystem system, List<StepperType> types) {
    this.system = system;
    size = system.size();
    // Between the root mean square, which lets one state of many go wrong, and the maximum.
    normScale = Math.sqrt(Math.max(1, size));
    floors = new double[size];
    steppers = new Steppers(types, system, floors);
    settings = new Settings(Method.AUTO, 1, floors, 0, 0, false, false);
    stepper = steppers.explicit(settings);
    tracks = new Tracks(Steppers.highestDegree(types), floors);
  }

  /** About how much memory a tangent takes. */
  public static long bytesPerTangent(int size) {
    return (2 * Step.MAX_DEGREE + 8) * (16 + 8L * size);
  }

  /** Starts a solve. The caller then fills {@link #state()} and each {@link #tangent}. */
  public void begin(double start, Settings newSettings) {
    settings = newSettings;
    time = start;
    tracks.begin(settings);
    steppers.allowsMultistep = false;
    control.reset(start);
    tally.reset(settings.rtol());
    stiffOnTrial = false;
    stiffByPlan = false;
    stepper = steppers.explicit(settings);
    restart();
  }

  /**
   * Lets the solve, which has just begun, use a multistep method where it is stiff. That is much
   * quicker with tangents, but its error is near the tolerance and not far below it.
   *
   * @param atOnce whether to start with it, if the method is free, before any step shows stiffness
   */
  public void allowMultistep(boolean atOnce) {
    steppers.allowsMultistep = true;
    if (atOnce && settings.method() == Method.AUTO && Bdf.TYPE.suits().test(settings)) {
      stiffOnTrial = becomeStiff();
    }
  }

  public double time() {
    return time;
  }

  /**
   * The present state. It is another array after each step; call {@link #restart} after a change.
   */
  public double[] state() {
    return tracks.state.now;
  }

  public double[] tangent(int direction) {
    tracks.refresh();
    return tracks.all[1 + direction].now;
  }

  /** A tangent's dense output over the last step, laid out as {@link Step#coefficients()}. */
  public double[][] tangentCoefficients(int direction) {
    return tracks.polynomial(direction);
  }

  /**
   * Adds to {@code out}, for each tangent, the weighted sum of one state's coefficients over the
   * step that has just passed. It is much quicker than reading {@link #tangentCoefficients}.
   */
  public void addTangents(Step step, int state, double[] weightsByPower, double[] out) {
    tracks.add(step, state, weightsByPower, out);
  }

  /** The largest magnitude that each state has had at the start of a step. */
  public double[] peaks() {
    return tracks.state.peak;
  }

  public long steps() {
    return control.steps();
  }

  /** Whether a stiff stepper is in use, and not just because it is quick with many tangents. */
  public boolean isStiff() {
    return isImplicit() && (!stiffOnTrial || tally.showsStiffness());
  }

  private boolean isImplicit() {
    return stepper.type().stiff();
  }

  /** To be called after a jump in the state, in a tangent or in the equations. */
  public void restart() {
    tracks.refresh();
    stepper.restart();
    tally.countRestart();
    smoothUntil = Double.NEGATIVE_INFINITY;
  }

  /** Moves the clock over a gap that is no more than rounding. */
  public void skipTo(double later) {
    time = later;
  }

  /**
   * Takes one step toward {@code stop}, and lands on it exactly if it gets there.
   *
   * @param horizon where the whole solve ends; may be infinite
   */
  public void step(Step step, double stop, double horizon, double maxLength) {
    if (control.isSpent(time, horizon, settings.maxSteps())) {
      throw new Failures(system)
          .tooManySteps(time, state(), settings.maxSteps(), settings.method());
    }
    // A steady state is out of the explicit stepper's reach, whatever the user chose.
    boolean wantsStiff = settings.method() == Method.STIFF || horizon == Double.POSITIVE_INFINITY;
    if (stepper.isMultistep()) {
      reconsiderMultistep(wantsStiff);
    }
    if (!isImplicit() && wantsStiff && !becomeStiff() && settings.method() == Method.STIFF) {
      throw new Failures(system).jacobianTooLarge(time, state());
    }
    if (!control.hasProposal()) {
      control.propose(firstLength(horizon));
    }
    stopShortOfPulses(Math.min(stop, time + STRETCH * Math.min(control.proposal(), maxLength)));

    boolean mayChange = !isImplicit() && settings.method() == Method.AUTO;
    boolean measures = mayChange && control.wantsStiffness();
    stepper.measureStiffness(measures);
    tracks.raiseStatePeaks();
    if (!stepper.isMultistep()) {
      tracks.setTangentTolerances();
    }
    if (settings.probing() && tracks.count > 1 && !isImplicit()) {
      tracks.disturbProbe();
    }
    attemptUntilAccepted(step, stop, maxLength, mayChange);
    tracks.accept(stepper);
    stepper.accepted(step);
    if (stepper.isMultistep()) {
      tally.countStep(stepper.stiffness(step));
    }
    time = step.end;
    if (measures
        && !step.isStiff()
        && control.findsStiff(stepper.stiffness(step), horizon - time, settings.rtol())) {
      becomeStiff();
    }
  }

  private void reconsiderMultistep(boolean wantsStiff) {
    if (stiffOnTrial && !wantsStiff && tally.favoursExplicit()) {
      stiffOnTrial = false;
      stepper = steppers.explicit(settings);
      restart();
      tally.reset(settings.rtol());
    } else if (tally.favoursOneStep()) {
      giveUpMultistep();
    }
  }

  private boolean giveUpMultistep() {
    steppers.allowsMultistep = false;
    stiffOnTrial = false;
    return becomeStiff();
  }

  /** As {@link #step}, but tries the step of a plan, and takes none longer. */
  public void follow(StepPlan plan, Step step, double stop, double horizon) {
    if (plan.isStiffAt(time)) {
      stiffByPlan |= !isImplicit() && becomeStiff();
    } else if (stiffByPlan && settings.method() != Method.STIFF) {
      stiffByPlan = false;
      stepper = steppers.explicit(settings);
      restart();
    }
    double end = Math.min(stop, plan.endAfter(time));
    control.propose(end - time);
    step(step, end, horizon, Double.POSITIVE_INFINITY);
  }

  private void stopShortOfPulses(double wanted) {
    if (wanted > smoothUntil) {
      smoothUntil = system.smoothUntil(time, state(), wanted);
      if (smoothUntil < wanted) {
        control.propose((smoothUntil - time) / STRETCH);
      }
    }
  }

  private void attemptUntilAccepted(Step step, double stop, double maxLength, boolean mayChange) {
    for (int rejections = 0; ; rejections++) {
      double wanted = Math.max(Math.min(control.proposal(), maxLength), 4 * Math.ulp(time));
      step.assignTo(stepper);
      step.start = time;
      step.end = time + STRETCH * wanted >= stop ? stop : time + wanted;
      step.length = step.end - time;
      tracks.leave();
      double error =
          stepper.attempt(step, tracks.all, tracks.count, settings.denseTangents(), normScale)
              / normScale;
      if (error <= 1) {
        double smoothEnd = system.smoothUntil(step);
        if (smoothEnd < step.end) {
          control.propose((smoothEnd - time) / STRETCH);
          continue;
        }
        control.accept(step.length, error, stepper, rejections > 0);
        return;
      }
      if (Double.isNaN(error) && system.widenDomain()) {
        restart();
        continue;
      }
      if (mayChange && rejections == 0) {
        control.noteFailure(stepper.stiffness(step));
      }
      control.reject(step.length, error, stepper);
      if (step.length <= 8 * Math.ulp(time) || rejections >= MAX_REJECTIONS) {
        if (stepper.isMultistep() && giveUpMultistep()) {
          // A method that starts at order 1 needs the shortest steps, so another may get through.
          tracks.setTangentTolerances();
          control.propose(firstLength(stop));
          rejections = 0;
        } else if (!(mayChange && !isImplicit() && Double.isFinite(error) && becomeStiff())) {
          throw new Failures(system).stuck(time, state(), floors, Double.isNaN(error));
        }
      }
    }
  }

  private double firstLength(double horizon) {
    double[] rates = tracks.state.nextRate;
    system.rates(time, state(), rates);
    double length = horizon == Double.POSITIVE_INFINITY ? 1 : horizon - time;
    for (int i = 0; i < size; i++) {
      double timeScale = (Math.abs(state()[i]) + 100 * floors[i]) / Math.abs(rates[i]);
      length = timeScale < length && timeScale > 0 ? timeScale : length;
    }
    return length * Math.pow(settings.rtol(), 0.2);
  }

  private boolean becomeStiff() {
    Stepper stiff = steppers.stiff(settings);
    if (stiff != null) {
      stepper = stiff;
      restart();
    }
    return stiff != null;
  }

  /** Ends the last step early, at a switch inside it. It needs dense tangents. */
  public void cut(Step step, double at) {
    if (at < step.end) {
      step.end = at;
      time = at;
      step.stateAt(at, state());
      for (int d = 0; d < settings.tangents(); d++) {
        Step.evaluate(tracks.polynomial(d), step.degree, step.fraction(at), tangent(d));
      }
    }
    restart();
  }

  /**
   * Takes the adjoint from the end of a step of this solve to its start.
   *
   * @param cotangents the loss's derivative by the step's coefficients; all 0 unless {@code
   *     seeded}. They are left all 0.
   */
  public void reverse(Step step, double[] adjoint, double[][] cotangents, boolean seeded) {
    // A cut step ends on its polynomial, so its adjoint enters through the coefficients.
    boolean isCut = step.degree > 0 && step.end - step.start < step.length;
    for (int i = 0; i < size && (isCut || step.degree == 0); i++) {
      for (int k = 0; k <= step.degree; k++) {
        cotangents[k][i] += adjoint[i];
        adjoint[i] *= step.fraction(step.end);
      }
      adjoint[i] = step.degree == 0 ? cotangents[0][i] : 0;
    }
    if (step.stepper != null) {
      step.stepper.reverse(step, adjoint, seeded || isCut ? cotangents : null);
    }
    for (int k = 0; k <= step.degree && (seeded || isCut || step.degree == 0); k++) {
      Arrays.fill(cotangents[k], 0);
    }
  }

  /**
   * How far the last step moved the state or a tangent, over what an error of that size may be. A
   * tangent is not judged more finely than it is solved.
   */
  public double lastChange(double relativeError) {
    return tracks.lastChange(relativeError);
  }

  /** Restarts, so that going on from here and from the memento are the same to the bit. */
  public Memento save() {
    restart();
    double[][] vectors = new double[2 * tracks.count][];
    Arrays.setAll(
        vectors, k -> (k % 2 == 0 ? tracks.all[k / 2].now : tracks.all[k / 2].peak).clone());
    return new Memento(time, control.copy(), stepper, stiffByPlan, vectors);
  }

  /** Goes back to a moment of the present solve. */
  public void restore(Memento memento) {
    tracks.refresh();
    time = memento.time;
    control = memento.control.copy();
    stepper = memento.stepper;
    stiffByPlan = memento.stiffByPlan;
    for (int k = 0; k < 2 * tracks.count; k++) {
      System.arraycopy(
          memento.vectors[k],
          0,
          k % 2 == 0 ? tracks.all[k / 2].now : tracks.all[k / 2].peak,
          0,
          size);
    }
    restart();
  }
}
