package org.costate.ode;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.costate.ode.SolveFailure.Reason;

/** Words each way in which a solve can end: when, at what state, and what to do. */
public final class Failures {
  private final OdeSystem system;

  public Failures(OdeSystem system) {
    this.system = system;
  }

  /** A number with four digits, as people write it. */
  public static String show(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded =
        new BigDecimal(value)
            .round(new MathContext(Math.abs(value) >= 1e3 && Math.abs(value) < 1e6 ? 6 : 4))
            .stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
    return plain
        ? rounded.toPlainString()
        : rounded.toString().toLowerCase(Locale.ROOT).replace("+", "");
  }

  /** "{@code what} near t = … (x = …). {@code remedy}", naming one state first. */
  public SolveFailure of(
      Reason reason, String what, double time, double[] state, int first, String remedy) {
    StringBuilder values = new StringBuilder();
    for (int k = 0; k < Math.min(state.length, 4); k++) {
      int i = k == 0 ? first : k <= first ? k - 1 : k;
      values
          .append(k == 0 ? " (" : ", ")
          .append(system.stateName(i))
          .append(" = ")
          .append(show(state[i]));
    }
    values.append(state.length == 0 ? "" : state.length > 4 ? ", …)" : ")");
    double shown = system.shownTime(time);
    return new SolveFailure(
        reason, shown, what + " near t = " + show(shown) + values + ". " + remedy);
  }

  /** No step could be taken: tells apart the causes by the state and its rates. */
  SolveFailure stuck(double time, double[] state, double[] floors, boolean notANumber) {
    double[] rates = new double[state.length];
    system.rates(time, state, rates);
    int largest = 0;
    int fastest = 0;
    for (int i = 0; i < state.length; i++) {
      largest =
          Math.abs(state[i]) / floors[i] > Math.abs(state[largest]) / floors[largest] ? i : largest;
      double speed = Math.abs(rates[i]) / (Math.abs(state[i]) + floors[i]);
      boolean faster =
          !(speed <= Math.abs(rates[fastest]) / (Math.abs(state[fastest]) + floors[fastest]));
      fastest = faster && Double.isFinite(rates[fastest]) ? i : fastest;
    }
    if (state.length > 0
        && Math.abs(state[largest]) > 1e9 * floors[largest]
        && (rates[largest] / state[largest] * Math.abs(time) > 1e6
            || Math.abs(state[largest]) > 1e100
            || Double.isInfinite(rates[largest]))) {
      return of(
          Reason.BLOW_UP,
          "The solution grew without bound",
          time,
          state,
          largest,
          "Check the signs in the equations, and try other guesses or tighter bounds for the rates.");
    }
    if (notANumber) {
      boolean known = state.length > 0 && !Double.isFinite(rates[fastest]);
      String subject =
          known ? "The rate of " + system.stateName(fastest) : "A rate or its derivative";
      return of(
          Reason.NOT_A_NUMBER,
          subject + " is not a finite number",
          time,
          state,
          fastest,
          "Look for a division by zero, or a log, root or power of a negative number, and try other guesses or bounds.");
    }
    return of(
        Reason.STEP_TOO_SMALL,
        "No step was small enough to meet the tolerance",
        time,
        state,
        fastest,
        "The equations may be singular there. Check the denominators, and try other guesses or a larger solver.rtol.");
  }

  SolveFailure tooManySteps(double time, double[] state, long limit, Method method) {
    String remedy =
        method == Method.EXPLICIT
            ? "The equations may be stiff: leave solver.method on auto."
            : "The solution changes very fast for so long a span. Try smaller rates, a shorter span or a larger solver.rtol.";
    return of(
        Reason.TOO_MANY_STEPS,
        "The solve needs more than the limit of "
            + limit
            + " solver steps (costate.limits.solver-steps), and was stopped",
        time,
        state,
        0,
        remedy);
  }

  SolveFailure jacobianTooLarge(double time, double[] state) {
    return of(
        Reason.TOO_LARGE,
        "The Jacobian is too large and dense for the stiff solver",
        time,
        state,
        0,
        "Set solver.method to explicit, or make a sum that all equations share a state of its own.");
  }

  SolveFailure adjointDiverged(double time) {
    return of(
        Reason.ADJOINT_FAILED,
        "The adjoint of a stiff step could not be solved",
        time,
        new double[0],
        0,
        "Set solver.gradient to forward.");
  }
}
