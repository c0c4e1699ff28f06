package org.costate.request.translate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.model.Dosing;
import org.costate.model.Event;
import org.costate.model.Piecewise;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/**
 * Shows from the formulas alone that a value is 0 at a measurement time, whatever the unknowns are
 * within their bounds. A state rests at its initial value for as long as its rate is surely 0 and
 * no event or dose can have changed it. A solve at the guesses could not tell a known lag from a
 * fitted one.
 *
 * <p>The setup may have faults, such as a circle of definitions: what cannot be worked out may be
 * any number.
 */
final class RestingStates {
  /** Deeper formulas and longer chains of definitions count as any number, to spare the stack. */
  private static final int DEEPEST = 400;

  /** The solver takes times that differ by this many last bits as one moment. */
  private static final int ROUNDING_BITS = 16;

  /** The solver's rounding at time 0, where a last bit is too small to calculate with. */
  private static final double LEAST_ROUNDING = 1e-100;

  private record Arrival(String state, double time, Dosing.Side side) {}

  private final Setup setup;
  private final List<Unknown> unknowns;
  private final Runnable watchdog;
  private final Map<String, ValueRange> resting = new LinkedHashMap<>();
  private final Map<String, Double> inputOnsets = new HashMap<>();
  private final List<Double> firstFirings = new ArrayList<>();
  private final ValueRange start;

  /** Whether the doses surely come in the order of their list. */
  private final boolean timesAreKnown;

  private final Map<String, ValueRange> initially;

  /** The doses before this entry have been given, or ended by a restart. */
  private int nextEntry;

  /** The states that a dose is on its way to, and when it can first change each. */
  private final List<Arrival> arrivals = new ArrayList<>();

  /** The model time of the present sample, and what counts as the same moment. */
  private ValueRange now = ValueRange.ANY;

  private double rounding;
  private double reached = Double.NEGATIVE_INFINITY;

  RestingStates(Setup setup, List<Unknown> unknowns, Runnable watchdog) {
    this.setup = setup;
    this.unknowns = unknowns;
    this.watchdog = watchdog;
    Setup settling = setup.equilibration();
    if (settling != null) {
      RestingStates steady = new RestingStates(settling, unknowns, watchdog);
      steady.wake(ValueRange.ANY, true);
      resting.putAll(steady.resting);
    }
    Valuation constants = new Valuation(ValueRange.ANY, Map.of());
    start = constants.of(setup.t0(), 0);
    timesAreKnown =
        setup.dosing().entries().stream().allMatch(entry -> constants.of(entry.at(), 0).isPoint());
    for (Event event : setup.events()) {
      List<Quantity> times = event instanceof Event.Timed timed ? timed.times() : List.of();
      firstFirings.add(
          times.stream()
              .mapToDouble(time -> constants.of(time, 0).low())
              .min()
              .orElse(Double.NEGATIVE_INFINITY));
    }
    setup.initial().forEach((state, value) -> resting.put(state, constants.of(value, 0)));
    initially = Map.copyOf(resting);
  }

  /** Goes on to a measurement time, which is no earlier than the last. */
  void advanceTo(double time) {
    if (time == reached) {
      return;
    }
    reached = time;
    double size = Math.abs(time) + (Double.isFinite(start.low()) ? Math.abs(start.low()) : 0);
    rounding = Double.isFinite(time) ? ROUNDING_BITS * Math.ulp(size) + LEAST_ROUNDING : 0;
    now =
        setup.relativeClock()
            ? ValueRange.between(start.low() + time, start.high() + time)
            : ValueRange.of(time);
    passDoses(false);
    if (setup.relativeClock() ? time > rounding : time - rounding > start.low()) {
      wake(ValueRange.between(start.low(), now.high() - rounding), true);
    }
    passDoses(true);
    if (!setup.samplesBeforeEvents()) {
      wake(ValueRange.between(Math.min(start.low(), now.low()), now.high() + rounding), false);
    }
  }

  /** Whether a formula is surely 0 at the present time, given some names' values and the data. */
  boolean isZero(Formula formula, Map<String, ValueRange> given) {
    return new Valuation(now, given).of(formula, 0).isZero();
  }

  /** The name under which {@link #isZero} takes the value of {@code data(key)}. */
  static String dataName(String key) {
    return "data " + key;
  }

  /** Passes the doses that can have come before the present moment, or also within it. */
  private void passDoses(boolean withMoment) {
    List<Dosing.Entry> entries = setup.dosing().entries();
    Valuation constants = new Valuation(ValueRange.ANY, Map.of());
    for (; nextEntry < entries.size(); nextEntry++) {
      Dosing.Entry entry = entries.get(nextEntry);
      ValueRange at = constants.of(entry.at(), 0);
      if (timesAreKnown && !precedesSample(at.low(), entry.side(), withMoment)) {
        break;
      }
      if (entry instanceof Dosing.Dose dose) {
        arrivals.add(arrival(dose, at));
      } else if (!entry.doses().isEmpty()) {
        resting.clear();
      } else if (timesAreKnown && now.isPoint()) {
        arrivals.clear();
        resting.putAll(initially);
      }
    }
    arrivals.removeIf(
        arrival -> {
          boolean hasCome = precedesSample(arrival.time, arrival.side, withMoment);
          if (hasCome) {
            resting.remove(arrival.state);
          }
          return hasCome;
        });
  }

  private Arrival arrival(Dosing.Dose dose, ValueRange at) {
    Map<String, ValueRange> covariates = new HashMap<>();
    dose.covariates().forEach((name, value) -> covariates.put(name, ValueRange.of(value)));
    double lag = Math.max(0, new Valuation(ValueRange.ANY, covariates).of(dose.lag(), 0).low());
    // An infusion has changed nothing yet at the moment when it starts.
    Dosing.Side side =
        dose.delivery() != Dosing.Delivery.BOLUS
            ? Dosing.Side.AFTER_SAMPLES
            : lag > 0 ? Dosing.Side.UNSTATED : dose.side();
    return new Arrival(dose.into(), at.low() + lag, side);
  }

  private boolean precedesSample(double time, Dosing.Side side, boolean withMoment) {
    boolean isFirst =
        side == Dosing.Side.BEFORE_SAMPLES
            || (side == Dosing.Side.UNSTATED && !setup.samplesBeforeEvents());
    return (withMoment && isFirst) ? time <= now.high() + rounding : time < now.high() - rounding;
  }

  /** Drops each state that an event, or also its rate, may have moved within these model times. */
  private void wake(ValueRange times, boolean byRates) {
    int before;
    do {
      watchdog.run();
      before = resting.size();
      Valuation values = new Valuation(times, Map.of());
      for (int k = 0; k < firstFirings.size() && !resting.isEmpty(); k++) {
        Event event = setup.events().get(k);
        boolean mayFire =
            event instanceof Event.Triggered triggered
                ? !values.of(triggered.condition(), 0).isZero()
                : firstFirings.get(k) <= times.high();
        if (mayFire) {
          event.assignments().forEach((state, value) -> assign(state, values.of(value, 0)));
        }
      }
      for (String state : byRates ? List.copyOf(resting.keySet()) : List.<String>of()) {
        Formula rate = setup.equations().rates().get(state);
        if (rate == null || !values.of(rate, 0).isZero()) {
          resting.remove(state);
        }
      }
    } while (resting.size() < before);
  }

  private void assign(String state, ValueRange value) {
    ValueRange held = resting.get(state);
    if (held != null && !(held.isPoint() && value.isPoint() && held.low() == value.low())) {
      resting.remove(state);
    }
  }

  /** The time of the first piece that is not 0 throughout. */
  private static double onset(Piecewise input) {
    double[] coefficients = input.coefficients();
    for (int c = 0; c < coefficients.length; c++) {
      if (coefficients[c] != 0) {
        return c == 0 ? Double.NEGATIVE_INFINITY : input.knots()[c / 4];
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The ranges of formulas over some model times. Each definition is worked out once. */
  private final class Valuation {
    private final ValueRange times;
    private final Map<String, ValueRange> known;

    Valuation(ValueRange times, Map<String, ValueRange> given) {
      this.times = times;
      this.known = new HashMap<>(given);
    }

    ValueRange of(Formula formula, int depth) {
      if (formula instanceof Formula.Literal literal) {
        return ValueRange.of(literal.value());
      }
      if (formula instanceof Formula.Data data) {
        return known.getOrDefault(dataName(data.key()), ValueRange.ANY);
      }
      if (depth > DEEPEST) {
        return ValueRange.ANY;
      }
      if (formula instanceof Formula.Call call) {
        List<ValueRange> arguments = new ArrayList<>();
        for (Formula argument : call.arguments()) {
          arguments.add(of(argument, depth + 1));
        }
        return ValueRange.apply(call.operator(), arguments);
      }
      return ofName(((Formula.Name) formula).name(), depth + 1);
    }

    ValueRange of(Quantity quantity, int depth) {
      if (quantity instanceof Quantity.Unknown fitted) {
        Unknown unknown = unknowns.get(fitted.index());
        double low = unknown.scale() == Scale.LINEAR ? unknown.min() : Math.max(0, unknown.min());
        return ValueRange.between(low, unknown.max());
      }
      return quantity instanceof Quantity.Derived derived
          ? of(derived.formula(), depth)
          : ValueRange.of(((Quantity.Known) quantity).value());
    }

    private ValueRange ofName(String name, int depth) {
      ValueRange found = known.get(name);
      if (found != null) {
        return found;
      }
      if (setup.equations().rates().containsKey(name)) {
        return resting.getOrDefault(name, ValueRange.ANY);
      }
      // This entry ends a circle of definitions.
      known.put(name, ValueRange.ANY);
      ValueRange value = lookUp(name, depth);
      known.put(name, value);
      return value;
    }

    private ValueRange lookUp(String name, int depth) {
      Formula definition = setup.equations().definitions().get(name);
      Quantity parameter = setup.parameters().get(name);
      Piecewise input = setup.inputs().get(name);
      if (definition != null) {
        return of(definition, depth);
      }
      if (parameter != null) {
        return of(parameter, depth);
      }
      if (input != null) {
        double onset = inputOnsets.computeIfAbsent(name, key -> onset(input));
        return times.high() + rounding / 2 < onset ? ValueRange.ZERO : ValueRange.ANY;
      }
      if (name.equals(setup.equations().timeName())) {
        return times;
      }
      return name.equals("pi") ? ValueRange.of(Math.PI) : ValueRange.ANY;
    }
  }
}
