package org.costate.model;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Port;
import org.costate.formula.Scope;
import org.costate.model.doses.DoseFormula;
import org.costate.model.inputs.DelayedInputs;

/**
 * Lays out the one array that holds all that compiled code reads beside the time and the state.
 * Parameters' values stay out of the code, so one compilation serves every guess and experiment.
 */
final class Slots {
  /**
   * The model time less the solver's time: t0 on the relative clock, else 0. The solver thus works
   * in measurement time, and a derivative by this slot is a derivative by time.
   */
  static final int SHIFT = 0;

  static final int START = 1;

  /** An input's present piece: its knot and four coefficients. */
  static final int PER_INPUT = 5;

  /** The lag slot of an input that has none. */
  static final int NO_LAG = -1;

  private static final int FIRST_PARAMETER = 2;

  final Equations equations;
  final List<String> states;
  final List<String> parameters;
  final List<String> inputs;

  /** The states that have an inflow, which infusions set. */
  final List<String> infused;

  /** The slots that may depend on an unknown. */
  final BitSet active = new BitSet();

  private final Map<String, Integer> positions = new HashMap<>();
  private final Set<String> parameterNames;
  private final int[] lags;

  Slots(
      Equations equations,
      List<String> parameters,
      Set<String> activeParameters,
      List<String> inputs,
      List<String> infused,
      boolean shifts) {
    this.equations = equations;
    this.states = List.copyOf(equations.rates().keySet());
    this.parameters = parameters;
    this.inputs = inputs;
    this.infused = infused;
    parameterNames = Set.copyOf(parameters);
    for (List<String> names : List.of(states, parameters, inputs)) {
      for (int i = 0; i < names.size(); i++) {
        positions.put(names.get(i), i);
      }
    }
    for (int i = 0; i < parameters.size(); i++) {
      active.set(parameter(i), activeParameters.contains(parameters.get(i)));
    }
    lags =
        inputs.stream()
            .map(DelayedInputs::lagName)
            .mapToInt(name -> parameterNames.contains(name) ? parameter(position(name)) : NO_LAG)
            .toArray();
    active.set(SHIFT, shifts);
    active.set(inflow(0), inflow(infused.size()));
  }

  int parameter(int index) {
    return FIRST_PARAMETER + index;
  }

  int initial(int state) {
    return FIRST_PARAMETER + parameters.size() + state;
  }

  /** The slots below this one keep their values through a solve. */
  int fixed() {
    return initial(states.size());
  }

  /** Not 0 while the switches are released; see {@link ModelSystem#widenDomain}. */
  int release() {
    return fixed();
  }

  /** Not 0 while a state that has strayed just below 0 counts as 0. */
  int strays() {
    return release() + 1;
  }

  int inflow(int index) {
    return strays() + 1 + index;
  }

  int input(int index) {
    return inflow(infused.size()) + PER_INPUT * index;
  }

  /** The slot of the parameter that delays an input, or {@link #NO_LAG}. */
  int lag(int input) {
    return lags[input];
  }

  /** The same, but only if that parameter may depend on an unknown. */
  int movingLag(int input) {
    return lags[input] != NO_LAG && active.get(lags[input]) ? lags[input] : NO_LAG;
  }

  IntStream movingLags() {
    return IntStream.range(0, lags.length).map(this::movingLag).filter(slot -> slot != NO_LAG);
  }

  /** An input's lag, from the values of all slots. */
  double lagIn(double[] values, int input) {
    return lags[input] == NO_LAG ? 0 : values[lags[input]];
  }

  int firstLevel() {
    return input(inputs.size());
  }

  int position(String name) {
    return Objects.requireNonNull(positions.get(name), () -> "Undeclared name " + name);
  }

  BitSet activeAndTime() {
    BitSet both = (BitSet) active.clone();
    both.set(SHIFT);
    return both;
  }

  /**
   * A scope in which states and slots have their own indices. Data, if any, read {@link Port#SEED}.
   */
  Scope scope(Graph graph) {
    return scope(graph, i -> i, i -> i, key -> 0);
  }

  /** A scope that renumbers states, slots and data keys. */
  Scope scope(
      Graph graph,
      IntUnaryOperator stateIndex,
      IntUnaryOperator slotIndex,
      ToIntFunction<String> dataIndex) {
    IntUnaryOperator slot = index -> graph.input(Port.SLOTS, slotIndex.applyAsInt(index));
    ToIntFunction<String> leaves =
        name ->
            equations.rates().containsKey(name)
                ? graph.input(Port.STATE, stateIndex.applyAsInt(position(name)))
                : leaf(graph, name, slot);
    return new Scope(
        graph,
        equations.definitions()::get,
        leaves,
        key -> graph.input(Port.SEED, dataIndex.applyAsInt(key)));
  }

  /** A dose's formula, which reads each input as the state of its number. */
  DoseFormula doseFormula(Formula formula) {
    Graph graph = new Graph();
    Scope scope =
        new Scope(
            graph,
            equations.definitions()::get,
            name ->
                inputs.contains(name)
                    ? graph.input(Port.STATE, position(name))
                    : leaf(graph, name, slot -> graph.input(Port.SLOTS, slot)),
            key -> graph.constant(Double.NaN));
    int[] root = {scope.node(formula)};
    return new DoseFormula(
        new Differentiable(graph, root, inputs.size(), active), graph.inputsOf(Port.SLOTS, root));
  }

  int leaf(Graph graph, String name, IntUnaryOperator slot) {
    if (parameterNames.contains(name)) {
      return slot.applyAsInt(parameter(position(name)));
    }
    if (name.equals("pi") && !positions.containsKey(name) && !name.equals(equations.timeName())) {
      return graph.constant(Math.PI);
    }
    int time = graph.add(graph.time(), slot.applyAsInt(SHIFT));
    if (name.equals(equations.timeName())) {
      return time;
    }
    int first = input(position(name));
    int lag = lag(position(name));
    int knot = slot.applyAsInt(first);
    int sinceKnot =
        graph.subtract(time, lag == NO_LAG ? knot : graph.add(knot, slot.applyAsInt(lag)));
    int value = slot.applyAsInt(first + 4);
    for (int k = 3; k >= 1; k--) {
      value = graph.add(graph.multiply(value, sinceKnot), slot.applyAsInt(first + k));
    }
    return value;
  }
}
