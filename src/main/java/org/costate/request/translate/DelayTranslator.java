package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.quote;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.formula.FormulaException;
import org.costate.formula.Operator;
import org.costate.model.Dosing;
import org.costate.model.Piecewise;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.model.inputs.DelayedInputs;
import org.costate.request.check.FaultCollector;

/**
 * Reads each delay(INPUT, lag), and gives every run the {@link DelayedInputs} that it stands for.
 */
final class DelayTranslator {
  static final String FUNCTION = "delay";

  private static final int MOST_DELAYS = 100;

  /** Before a steady start, each knot that an unknown lag can reach is a branch of a formula. */
  private static final int MOST_EARLIER_KNOTS = 2000;

  private static final Formula PAST = Formula.parse("now - if(lag < 0, 0, lag)");
  private static final Formula CUBIC =
      Formula.parse("c0 + (x - knot)*(c1 + (x - knot)*(c2 + (x - knot)*c3))");

  private record Delay(String input, Formula lag) {}

  private final SymbolTable names;
  private final FaultCollector faults;
  private final Map<Delay, String> namesByDelay = new LinkedHashMap<>();

  /**
   * By the name of each delayed input: its lag as first written, and the first place of its use.
   */
  private final Map<String, Formula> lags = new HashMap<>();

  private final Map<String, String> places = new HashMap<>();

  DelayTranslator(SymbolTable names, FaultCollector faults) {
    this.names = names;
    this.faults = faults;
  }

  /** What stands for a call in its formula. */
  Formula call(Formula.Name function, List<Formula> arguments) {
    if (arguments.size() != 2 || !arguments.get(1).dataUses().isEmpty()) {
      throw new FormulaException(
          "delay takes an input and a lag", function.column(), "Write delay(INPUT, LAG).");
    }
    if (!(arguments.get(0) instanceof Formula.Name input)
        || (names.kind(input.name()) != SymbolTable.Kind.INPUT
            && names.kind(input.name()) != null)) {
      throw new FormulaException(
          "delay needs the name of a recorded input",
          function.column(),
          "To delay a formula of the time, write %s - lag in it. A state cannot be delayed; a chain of compartments comes close."
              .formatted(names.time()));
    }
    Formula lag = arguments.get(1);
    Map<String, Formula> unplaced = new HashMap<>();
    lag.names().forEach(use -> unplaced.put(use.name(), Formula.variable(use.name())));
    Delay delay = new Delay(input.name(), lag.substitute(unplaced));
    if (namesByDelay.size() == MOST_DELAYS && !namesByDelay.containsKey(delay)) {
      throw new FormulaException(
          "there are more than " + MOST_DELAYS + " different delays", function.column(), "");
    }
    String name = "delay(%s, #%d)".formatted(input.name(), namesByDelay.size() + 1);
    name = Objects.requireNonNullElse(namesByDelay.putIfAbsent(delay, name), name);
    lags.putIfAbsent(name, lag);
    // The branch that is never taken shows every reader of the formula what its value depends on.
    return new Formula.Call(
        Operator.IF,
        List.of(
            Formula.number(1),
            new Formula.Name(name, function.column()),
            new Formula.Call(Operator.ADD, arguments)));
  }

  /** Whether the name is of a delayed input, whose use at that place is then noted. */
  boolean noteUse(String name, String at) {
    if (lags.containsKey(name)) {
      places.putIfAbsent(name, at);
    }
    return lags.containsKey(name);
  }

  /** A run's draft with the delayed inputs for which it has all that they read. */
  DraftSetup addedTo(DraftSetup draft, Predicate<String> varies) {
    if (namesByDelay.isEmpty()) {
      return draft;
    }
    Setup setup = draft.setup();
    Map<String, Piecewise> inputs = new LinkedHashMap<>(setup.inputs());
    Map<String, Quantity> parameters = new LinkedHashMap<>();
    namesByDelay.forEach(
        (delay, name) -> {
          String at = places.getOrDefault(name, "/model");
          requireConstant(Objects.requireNonNull(lags.get(name)), at, varies);
          Piecewise input = setup.inputs().get(delay.input);
          boolean complete =
              delay.lag.names().stream()
                  .allMatch(
                      use ->
                          !names.isLocal(use.name()) || setup.parameters().containsKey(use.name()));
          if (input != null && complete && faults.count() == 0) {
            inputs.put(name, input);
            parameters.put(DelayedInputs.lagName(name), lag(delay, draft, at));
          }
        });
    return draft.with(parameters, inputs);
  }

  private void requireConstant(Formula lag, String at, Predicate<String> varies) {
    lag.names().stream()
        .filter(use -> varies.test(use.name()))
        .findFirst()
        .ifPresent(
            use ->
                faults.add(
                    at,
                    FormulaChecker.place(use)
                        + " changes with time, but a lag is a formula of parameters."));
  }

  private Quantity lag(Delay delay, DraftSetup draft, String at) {
    Quantity lag = new Quantity.Derived(delay.lag);
    DraftSetup.Estimate estimate = draft.estimate(lag);
    if (estimate.known() && !(estimate.value() >= 0 && Double.isFinite(estimate.value()))) {
      faults.add(
          at,
          "the lag of %s is %s, but it must be 0 or more: delay(u, 2) is u as it was 2 ago."
              .formatted(quote(delay.input), FaultCollector.number(estimate.value())));
    }
    return estimate.known() ? new Quantity.Known(estimate.value()) : lag;
  }

  /**
   * The values that a setup's delayed inputs have at one time, as parameters for the way to its
   * steady state. A negative lag counts as 0 there.
   */
  static Map<String, Quantity> heldAt(double time, Setup setup, FaultCollector faults) {
    Map<String, Quantity> held = new LinkedHashMap<>();
    setup
        .inputs()
        .forEach(
            (name, input) -> {
              Quantity lag = setup.parameters().get(DelayedInputs.lagName(name));
              int last = input.pieceAt(time);
              if (lag instanceof Quantity.Known known) {
                held.put(name, new Quantity.Known(input.at(time - known.value())));
              } else if (lag instanceof Quantity.Derived derived) {
                if (last >= MOST_EARLIER_KNOTS) {
                  throw faults.fatal(
                      "/steadyState",
                      "before a steady start, an input with an unknown lag may have at most %d times up to t0. Leave out the earliest."
                          .formatted(MOST_EARLIER_KNOTS));
                }
                Formula then =
                    PAST.substitute(Map.of("now", Formula.number(time), "lag", derived.formula()));
                held.put(name, new Quantity.Derived(valueAt(then, input, -1, last)));
              }
            });
    return held;
  }

  /** The input at a time that lies in one of these pieces, as a search among them by halves. */
  private static Formula valueAt(Formula time, Piecewise input, int first, int last) {
    if (first < last) {
      int middle = first + (last - first + 1) / 2;
      Formula earlier =
          new Formula.Call(Operator.LESS, List.of(time, Formula.number(input.knots()[middle])));
      return new Formula.Call(
          Operator.IF,
          List.of(
              earlier,
              valueAt(time, input, first, middle - 1),
              valueAt(time, input, middle, last)));
    }
    if (first < 0) {
      return Formula.number(input.coefficients()[0]);
    }
    Map<String, Formula> parts =
        new HashMap<>(Map.of("x", time, "knot", Formula.number(input.knots()[first])));
    for (int power = 0; power < 4; power++) {
      parts.put("c" + power, Formula.number(input.coefficients()[4 * first + power]));
    }
    return CUBIC.substitute(parts);
  }

  /** Refuses what doses cannot do with a delayed input. */
  void checkDoses(Setup setup) {
    if (namesByDelay.isEmpty() || faults.count() > 0) {
      return;
    }
    List<Formula> read =
        setup
            .dosing()
            .quantities()
            .flatMap(
                quantity ->
                    quantity instanceof Quantity.Derived derived
                        ? Stream.of(derived.formula())
                        : Stream.empty())
            .distinct()
            .toList();
    Set<String> reached = new HashSet<>();
    read.forEach(formula -> formula.names().forEach(use -> reached.add(use.name())));
    new DependencyOrder(setup.equations().definitions(), Map.of(), faults)
        .order(List.copyOf(reached), name -> "/model")
        .values()
        .forEach(formula -> formula.names().forEach(use -> reached.add(use.name())));
    boolean steady =
        setup.dosing().entries().stream()
            .anyMatch(
                entry -> entry instanceof Dosing.Restart restart && !restart.doses().isEmpty());
    places.forEach(
        (name, at) -> {
          Piecewise input = setup.inputs().get(name);
          if (reached.contains(name)) {
            faults.add(at, "a dose cannot read delay(...). Use the input itself there.");
          } else if (steady
              && input != null
              && hasSlope(input)
              && setup.parameters().get(DelayedInputs.lagName(name)) instanceof Quantity.Derived) {
            faults.add(
                at,
                "beside a steady regimen, delay(...) with an unknown lag needs an input with \"interpolation\": \"previous\". Use that, or fix the lag.");
          }
        });
  }

  private static boolean hasSlope(Piecewise input) {
    double[] coefficients = input.coefficients();
    return IntStream.range(0, coefficients.length).anyMatch(c -> c % 4 > 0 && coefficients[c] != 0);
  }
}
