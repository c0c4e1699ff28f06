package org.costate.model;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Hoisting;
import org.costate.formula.Locking;
import org.costate.formula.Port;
import org.costate.formula.Scope;
import org.costate.formula.bounds.FeatureGraph;
import org.costate.model.doses.DoseFormula;
import org.costate.model.doses.DoseLayout;
import org.costate.ode.Sparsity;
import org.jspecify.annotations.Nullable;

/** Equations as code, with their switches found. It holds no values, and is safe to share. */
public final class CompiledModel {
  /** All that the code depends on. The states are listed because maps are equal in any order. */
  record Key(
      Equations equations,
      List<String> states,
      List<String> parameters,
      Set<String> active,
      List<String> inputs,
      List<String> infused,
      boolean shifts,
      List<Formula> conditions,
      List<Formula> watched) {}

  private record Analysis(Optional<Sparsity> sparsity) {}

  private record PartKey(Class<?> kind, Object source) {}

  /** Soft values let a few very large models give way before the heap does. */
  private static final Cache<Key, CompiledModel> CACHE =
      Caffeine.newBuilder()
          .maximumWeight(600_000)
          .weigher((Key key, CompiledModel model) -> 3_000 + model.nodes)
          .softValues()
          .executor(Runnable::run)
          .build();

  private static final int MAX_PARTS = 4096;

  final Slots slots;
  final DoseLayout doseLayout;
  final Differentiable rates;
  final SlotFunction hoisted;
  final List<Locking.Switch> switches;

  /** Each switch's function, followed by each one's slope in time. */
  final Differentiable switchFunctions;

  /** The truth of each triggered event's condition. */
  final Differentiable conditions;

  /** The slots that the solution depends on, beside its start and its events. */
  final BitSet dynamicSlots;

  /** Whether the model follows the time in a way that cannot be timed ahead. */
  final boolean forced;

  final Clocks clocks;

  /** What could make a narrow pulse in the rates or in a switch's function, if anything can. */
  final @Nullable FeatureGraph features;

  final int slotCount;
  private final int nodes;
  private volatile @Nullable Analysis analysis;
  private final Map<PartKey, Object> parts = new ConcurrentHashMap<>();

  private CompiledModel(Key key) {
    slots =
        new Slots(key.equations, key.parameters, key.active, key.inputs, key.infused, key.shifts);
    doseLayout =
        new DoseLayout(
            slots.states,
            slots.inputs,
            slots.infused,
            Slots.SHIFT,
            slots.initial(0),
            slots.inflow(0),
            slots.active);
    int size = key.states.size();
    Graph graph = new Graph();
    Scope scope = slots.scope(graph);
    Locking locking = new Locking(graph, slots.fixed(), slots.release(), slots.firstLevel());
    int[] written = key.equations.rates().values().stream().mapToInt(scope::node).toArray();
    for (int k = 0; k < key.infused.size(); k++) {
      int state = slots.position(key.infused.get(k));
      written[state] = graph.add(written[state], graph.input(Port.SLOTS, slots.inflow(k)));
    }
    int[] locked = locking.lock(written);
    int[] truths =
        locking.lock(key.conditions.stream().mapToInt(scope::node).map(graph::truth).toArray());
    locking.lock(key.watched.stream().mapToInt(scope::node).toArray());
    switches = locking.switches(slots.active);
    int[] functions =
        IntStream.concat(
                switches.stream().mapToInt(Locking.Switch::function),
                switches.stream()
                    .mapToInt(found -> found.isTimed() ? found.slope() : graph.constant(0)))
            .toArray();
    int[] searched =
        switches.stream()
            .filter(found -> !found.isTimed())
            .mapToInt(Locking.Switch::function)
            .toArray();
    forced =
        graph.inputsOf(Port.SLOTS, locked).get(Slots.SHIFT)
            || graph.inputsOf(Port.SLOTS, searched).get(Slots.SHIFT);
    clocks = Clocks.of(graph, locked);
    int[] stepped = IntStream.concat(IntStream.of(locked), IntStream.of(searched)).toArray();
    features =
        forced || !clocks.running().isEmpty()
            ? FeatureGraph.of(graph, stepped, clocks::roleOf, slots.active::get).orElse(null)
            : null;
    dynamicSlots = graph.inputsOf(Port.SLOTS, locked);
    dynamicSlots.or(graph.inputsOf(Port.SLOTS, functions));

    int firstHoisted = slots.firstLevel() + switches.size();
    Hoisting hoisting =
        new Hoisting(graph, locking.releasable(locked), slots.fixed(), firstHoisted);
    int[] moved = hoisting.hoisted();
    slotCount = firstHoisted + moved.length;
    BitSet active = (BitSet) slots.active.clone();
    BitSet varies = graph.readers(Port.SLOTS, slots.active);
    for (int k = 0; k < moved.length; k++) {
      active.set(firstHoisted + k, varies.get(moved[k]));
    }
    hoisted =
        new SlotFunction(
            IntStream.range(firstHoisted, slotCount).toArray(),
            new Differentiable(graph, moved, 0, slots.active));
    rates = new Differentiable(graph, hoisting.roots(), size, active);
    switchFunctions = new Differentiable(graph, functions, size, slots.activeAndTime());
    conditions = new Differentiable(graph, truths, size, new BitSet());
    nodes = graph.size();
  }

  /**
   * Compiles the model of a setup, or finds it compiled.
   *
   * @param active the parameters that depend on an unknown in any experiment
   * @param watched formulas outside the equations at whose switches a solve must stop as well
   */
  static CompiledModel of(Setup setup, Set<String> active, List<Formula> watched) {
    List<Formula> conditions =
        setup.events().stream()
            .filter(Event.Triggered.class::isInstance)
            .map(event -> ((Event.Triggered) event).condition())
            .toList();
    Key key =
        new Key(
            setup.equations(),
            List.copyOf(setup.equations().rates().keySet()),
            setup.parameters().keySet().stream().sorted().toList(),
            active,
            setup.inputs().keySet().stream().sorted().toList(),
            setup.dosing().infused().stream().sorted().toList(),
            setup.relativeClock() && !(setup.t0() instanceof Quantity.Known),
            conditions,
            watched);
    CompiledModel known = CACHE.getIfPresent(key);
    if (known == null) {
      // Outside the cache's lock, so that a large model holds up no other.
      known = new CompiledModel(key);
      CACHE.put(key, known);
    }
    return known;
  }

  public List<String> states() {
    return slots.states;
  }

  /** Formulas at one moment, over just the states and slots that they use. */
  public PointFunction pointFunction(List<Formula> formulas) {
    return part(
        PointFunction.class, formulas, () -> new PointFunction(slots, slots.active, formulas));
  }

  /** The same for one formula, with its derivative by the time too. */
  public PointFunction pointFunctionOfTime(Formula formula) {
    return part(
        PointFunction.class,
        formula,
        () -> new PointFunction(slots, slots.activeAndTime(), List.of(formula)));
  }

  /** Formulas over the whole state and all slots. */
  public Differentiable outputs(List<Formula> formulas) {
    return part(
        Differentiable.class,
        formulas,
        () -> {
          Graph graph = new Graph();
          int[] roots = formulas.stream().mapToInt(slots.scope(graph)::node).toArray();
          return new Differentiable(graph, roots, states().size(), slots.active);
        });
  }

  Assignment assignment(Map<String, Formula> formulas) {
    return part(Assignment.class, formulas, () -> Assignment.of(slots, formulas));
  }

  DoseFormula doseFormula(Formula formula) {
    return part(DoseFormula.class, formula, () -> slots.doseFormula(formula));
  }

  DerivedQuantities derivation(Map<Integer, Formula> formulasBySlot) {
    return part(
        DerivedQuantities.class,
        formulasBySlot,
        () -> new DerivedQuantities(slots, formulasBySlot));
  }

  Optional<Sparsity> sparsity() {
    Analysis known = analysis;
    if (known == null) {
      known =
          new Analysis(
              rates.jacobian().flatMap(found -> Sparsity.of(found.rowStarts(), found.columns())));
      analysis = known;
    }
    return known.sparsity;
  }

  /** Whether a step is so quick that it would not pay to look for a cancellation at each. */
  boolean isSmall() {
    return nodes < 2_000;
  }

  private <T> T part(Class<T> kind, Object source, Supplier<T> maker) {
    if (parts.size() > MAX_PARTS) {
      parts.clear();
    }
    return kind.cast(parts.computeIfAbsent(new PartKey(kind, source), key -> maker.get()));
  }
}
