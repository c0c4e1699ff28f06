package org.costate.ode;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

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

  /** The error that a probing tangent may have, against the state's. */
  private static final double PROBE_SLACK = 4;

  /** A step may be this much longer than proposed, if it then lands on its stop. */
  private static final double STRETCH = 1.05;

  private final OdeSystem system;
  private final int size;
  private final double normScale;
  private final double[] floors;
  private final double[] disturbance;
  private final Steppers steppers;
  private final int degree;
  private Stepper stepper;
  private StepControl control = new StepControl();
  private Settings settings;
  private Track[] tracks;
  private int count = 1;
  private double time;

  /** A step that ends by this time cannot pass over a pulse. */
  private double smoothUntil;

  /** Whether a plan chose the stiff stepper, and so may choose the explicit one again. */
  private boolean stiffByPlan;

  public Integrator(OdeSystem system) {
    this(system, Steppers.STANDARD);
  }

  Integrator(OdeSystem system, List<StepperType> types) {
    this.system = system;
    size = system.size();
    // Between the root mean square, which lets one state of many go wrong, and the maximum.
    normScale = Math.sqrt(Math.max(1, size));
    floors = new double[size];
    disturbance =
        new SplittableRandom(1)
            .doubles(size, -1, 1)
            .map(u -> 0.02 * (u + Math.signum(u)))
            .toArray();
    steppers = new Steppers(types, system, floors);
    degree = Steppers.highestDegree(types);
    settings = new Settings(Method.AUTO, 1, floors, 0, 0, false, false);
    stepper = steppers.explicit(settings);
    tracks = new Track[] {new Track(Track.STATE, size, degree)};
  }

  /** About how much memory a tangent takes. */
  public static long bytesPerTangent(int size) {
    return (2 * Step.MAX_DEGREE + 8) * (16 + 8L * size);
  }

  /** Starts a solve. The caller then fills {@link #state()} and each {@link #tangent}. */
  public void begin(double start, Settings newSettings) {
    settings = newSettings;
    time = start;
    count = 1 + settings.tangents();
    if (tracks.length < count) {
      Track[] old = tracks;
      tracks = new Track[count];
      Arrays.setAll(tracks, k -> k < old.length ? old[k] : new Track(k - 1, size, degree));
    }
    for (int k = 0; k < count; k++) {
      Arrays.fill(tracks[k].peak, 0);
      tracks[k].relative = settings.rtol() * (k > 0 && settings.probing() ? PROBE_SLACK : 1);
    }
    for (int i = 0; i < size; i++) {
      floors[i] = settings.floors()[i];
      tracks[0].absolute[i] = settings.rtol() * floors[i];
    }
    control.reset(start);
    stiffByPlan = false;
    stepper = steppers.explicit(settings);
    restart();
  }

  public double time() {
    return time;
  }

  /**
   * The present state. It is another array after each step; call {@link #restart} after a change.
   */
  public double[] state() {
    return tracks[0].now;
  }

  public double[] tangent(int direction) {
    return tracks[1 + direction].now;
  }

  /** A tangent's dense output over the last step, laid out as {@link Step#coefficients()}. */
  public double[][] tangentCoefficients(int direction) {
    return tracks[1 + direction].accepted;
  }

  /** The largest magnitude that each state has had at the start of a step. */
  public double[] peaks() {
    return tracks[0].peak;
  }

  public long steps() {
    return control.steps();
  }

  public boolean isStiff() {
    return stepper.type().stiff();
  }

  /** To be called after a jump in the state, in a tangent or in the equations. */
  public void restart() {
    stepper.restart();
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
    if (!isStiff() && wantsStiff && !becomeStiff() && settings.method() == Method.STIFF) {
      throw new Failures(system).jacobianTooLarge(time, state());
    }
    if (!control.hasProposal()) {
      control.propose(firstLength(horizon));
    }
    stopShortOfPulses(Math.min(stop, time + STRETCH * Math.min(control.proposal(), maxLength)));

    boolean mayChange = !isStiff() && settings.method() == Method.AUTO;
    boolean measures = mayChange && control.wantsStiffness();
    stepper.measureStiffness(measures);
    setTangentTolerances();
    if (settings.probing() && count > 1 && !isStiff()) {
      disturb(tracks[1]);
    }
    attemptUntilAccepted(step, stop, maxLength, mayChange);
    for (int k = 0; k < count; k++) {
      tracks[k].accept();
    }
    stepper.accepted(step);
    time = step.end;
    if (measures
        && !step.isStiff()
        && control.findsStiff(stepper.stiffness(step), horizon - time, settings.rtol())) {
      becomeStiff();
    }
  }

  /** As {@link #step}, but tries the step of a plan, and takes none longer. */
  public void follow(StepPlan plan, Step step, double stop, double horizon) {
    if (plan.isStiffAt(time)) {
      stiffByPlan |= !isStiff() && becomeStiff();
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
      double error =
          stepper.attempt(step, tracks, count, settings.denseTangents(), normScale) / normScale;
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
      control.reject(step.length, error, stepper);
      if (step.length <= 8 * Math.ulp(time) || rejections >= MAX_REJECTIONS) {
        if (!(mayChange && !isStiff() && Double.isFinite(error) && becomeStiff())) {
          throw new Failures(system).stuck(time, state(), floors, Double.isNaN(error));
        }
      }
    }
  }

  /** A tangent is held to its own size, but not to less than the state's rounding allows. */
  private void setTangentTolerances() {
    double[] state = state();
    double[] statePeak = tracks[0].peak;
    for (int i = 0; i < size; i++) {
      statePeak[i] = Math.abs(state[i]) > statePeak[i] ? Math.abs(state[i]) : statePeak[i];
    }
    for (int k = 1; k < count; k++) {
      Track track = tracks[k];
      double ofState = Math.max(1e-3 * track.relative, Math.min(track.relative, 1e-11));
      for (int i = 0; i < size; i++) {
        track.peak[i] =
            Math.abs(track.now[i]) > track.peak[i] ? Math.abs(track.now[i]) : track.peak[i];
        double level = Math.abs(state[i]) + floors[i];
        // The share of its peak falls with the state, so that a tiny state keeps its digits.
        double own = 0.1 * track.peak[i] * level / (statePeak[i] + floors[i]);
        track.absolute[i] = track.relative * (own + floors[i] * 1e-2) + ofState * level;
      }
    }
  }

  /**
   * A fast mode that neither the state nor any unknown excites would let explicit steps grow past
   * their stability limit, and the adjoint, which does excite it, would explode. A disturbance well
   * within the tolerance lets the error control see every mode.
   */
  private void disturb(Track probe) {
    for (int i = 0; i < size; i++) {
      probe.now[i] += disturbance[i] * probe.allowed(i, probe.now[i], probe.now[i]);
    }
  }

  private double firstLength(double horizon) {
    double[] rates = tracks[0].nextRate;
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
      for (int k = 1; k < count; k++) {
        Step.evaluate(tracks[k].accepted, step.degree, step.fraction(at), tracks[k].now);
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

  /** How far the last step moved the state or a tangent, over what an error of that size may be. */
  public double lastChange(double relativeError) {
    double largest = 0;
    for (int k = 0; k < count; k++) {
      Track track = tracks[k];
      for (int i = 0; i < size; i++) {
        double allowed =
            track.allowed(i, track.now[i], track.next[i]) * relativeError / settings.rtol();
        largest = Math.max(largest, Math.abs(track.now[i] - track.next[i]) / allowed);
      }
    }
    return largest;
  }

  /** Restarts, so that going on from here and from the memento are the same to the bit. */
  public Memento save() {
    restart();
    double[][] vectors = new double[2 * count][];
    Arrays.setAll(vectors, k -> (k % 2 == 0 ? tracks[k / 2].now : tracks[k / 2].peak).clone());
    return new Memento(time, control.copy(), stepper, stiffByPlan, vectors);
  }

  /** Goes back to a moment of the present solve. */
  public void restore(Memento memento) {
    time = memento.time;
    control = memento.control.copy();
    stepper = memento.stepper;
    stiffByPlan = memento.stiffByPlan;
    for (int k = 0; k < 2 * count; k++) {
      System.arraycopy(
          memento.vectors[k], 0, k % 2 == 0 ? tracks[k / 2].now : tracks[k / 2].peak, 0, size);
    }
    restart();
  }
}
