package org.costate.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.model.doses.DosePlan;

/**
 * Ties a setup to its compiled model: which slot each known, unknown and derived quantity fills.
 * Unknowns are numbered by their position in the experiment's own list. One thread uses it at a
 * time.
 */
public final class Binding {
  /** One listed time of a timed event, with the slots of that time and of its period. */
  record Schedule(
      Event.Timed event, Assignment assignment, int timeSlot, int everySlot, boolean moves) {}

  record Trigger(Event.Triggered event, Assignment assignment) {}

  final CompiledModel model;
  final Setup setup;
  final List<Schedule> schedules = new ArrayList<>();
  final List<Trigger> triggers = new ArrayList<>();
  final DosePlan doses;
  final Piecewise[] inputs;

  /** Whether it matters to one triggered event that another fires at the very same moment. */
  final boolean triggersInterplay;

  final int slotCount;

  /** The states that start from the steady state of an equilibration. */
  final BitSet carried = new BitSet();

  private final double[] known;
  private final int[] unknownSlots;
  private final int[] unknownPositions;
  private final SlotFunction.Runner derived;
  private final BitSet dynamic = new BitSet();
  private final List<Quantity> dynamicQuantities;

  /**
   * Compiles a setup, apart from its equilibration.
   *
   * @param unknowns the experiment's unknowns, increasing
   * @param active the parameters that are not plain numbers in some experiment
   * @param watched formulas outside the equations at whose switches a solve must stop as well
   */
  public Binding(Setup setup, int[] unknowns, Set<String> active, List<Formula> watched) {
    this.setup = setup;
    model = CompiledModel.of(setup, active, watched);
    inputs = model.slots.inputs.stream().map(setup.inputs()::get).toArray(Piecewise[]::new);
    BitSet dynamicSlots = (BitSet) model.dynamicSlots.clone();
    List<Quantity> bySlot = quantitiesBySlot();
    addEvents(bySlot, dynamicSlots);
    doses = new DosePlan(setup.dosing(), model.doseLayout, model::doseFormula, bySlot);
    dynamicSlots.or(doses.reads());
    slotCount = bySlot.size();
    int[] setters = new int[model.states().size()];
    triggers.forEach(
        trigger -> Arrays.stream(trigger.assignment.targets()).forEach(state -> setters[state]++));
    triggersInterplay =
        triggers.size() > 1
            && triggers.stream().anyMatch(trigger -> dependsOnAnother(trigger, setters));
    known = new double[slotCount];
    Map<Integer, Formula> formulas = new TreeMap<>();
    Map<Integer, Integer> positions = new TreeMap<>();
    for (int slot = 0; slot < slotCount; slot++) {
      Quantity quantity = bySlot.get(slot);
      if (quantity instanceof Quantity.Known number) {
        known[slot] = number.value();
      } else if (quantity instanceof Quantity.Unknown unknown) {
        positions.put(slot, Arrays.binarySearch(unknowns, unknown.index()));
      } else {
        formulas.put(slot, ((Quantity.Derived) quantity).formula());
      }
    }
    unknownSlots = positions.keySet().stream().mapToInt(Integer::intValue).toArray();
    unknownPositions = positions.values().stream().mapToInt(Integer::intValue).toArray();
    DerivedQuantities derivation = model.derivation(formulas);
    derived = derivation.function.new Runner();
    dynamicSlots.set(Slots.START);
    // Even a step that only the loss reads needs a tangent for its time.
    model.slots.movingLags().forEach(dynamicSlots::set);
    dynamicSlots.set(model.slots.initial(0), model.slots.fixed());
    dynamicSlots.set(model.slotCount, slotCount);
    derivation.addSources(dynamicSlots);
    dynamicQuantities = dynamicSlots.stream().mapToObj(bySlot::get).toList();
    positions.forEach(
        (slot, position) -> dynamic.set(position, dynamic.get(position) || dynamicSlots.get(slot)));
  }

  /** Every quantity of a setup, apart from its equilibration. */
  public static Stream<Quantity> quantities(Setup setup) {
    Stream<Quantity> times =
        setup.events().stream()
            .flatMap(
                event ->
                    event instanceof Event.Timed timed
                        ? Stream.concat(timed.times().stream(), Stream.of(timed.every()))
                        : Stream.empty());
    return Stream.of(
            setup.parameters().values().stream(),
            setup.initial().values().stream(),
            Stream.of(setup.t0()),
            times,
            setup.dosing().quantities())
        .flatMap(each -> each);
  }

  private List<Quantity> quantitiesBySlot() {
    Slots slots = model.slots;
    Quantity[] bySlot = new Quantity[model.slotCount];
    Arrays.fill(bySlot, new Quantity.Known(0));
    bySlot[Slots.START] = setup.t0();
    setup
        .parameters()
        .forEach((name, quantity) -> bySlot[slots.parameter(slots.position(name))] = quantity);
    carried.set(0, slots.states.size());
    setup
        .initial()
        .forEach(
            (name, quantity) -> {
              bySlot[slots.initial(slots.position(name))] = quantity;
              carried.clear(slots.position(name));
            });
    if (!carried.isEmpty()) {
      Objects.requireNonNull(setup.equilibration(), "A state has no initial value");
    }
    return new ArrayList<>(Arrays.asList(bySlot));
  }

  private void addEvents(List<Quantity> bySlot, BitSet dynamicSlots) {
    for (Event event : setup.events()) {
      Assignment assignment = model.assignment(event.assignments());
      dynamicSlots.or(assignment.reads());
      if (event instanceof Event.Timed timed) {
        int everySlot = bySlot.size();
        bySlot.add(timed.count() > 1 ? timed.every() : new Quantity.Known(0));
        for (Quantity time : timed.times()) {
          boolean fixed =
              time instanceof Quantity.Known && bySlot.get(everySlot) instanceof Quantity.Known;
          schedules.add(
              new Schedule(timed, assignment, bySlot.size(), everySlot, !fixed || shifts()));
          bySlot.add(time);
        }
      } else {
        triggers.add(new Trigger((Event.Triggered) event, assignment));
      }
    }
  }

  /** Whether another event could change the trigger's condition, or the values that it has kept. */
  private boolean dependsOnAnother(Trigger trigger, int[] setters) {
    Stream<Formula> kept =
        trigger.event.valuesAtTrigger()
            ? trigger.event.assignments().values().stream()
            : Stream.empty();
    int[] read =
        model
            .pointFunction(Stream.concat(Stream.of(trigger.event.condition()), kept).toList())
            .states();
    return Arrays.stream(read)
        .anyMatch(
            state ->
                setters[state]
                    > (trigger.event.assignments().containsKey(model.states().get(state)) ? 1 : 0));
  }

  public int slotCount() {
    return slotCount;
  }

  public CompiledModel model() {
    return model;
  }

  /** Whether the solution depends on the unknown at that position, and not only the loss. */
  public boolean isDynamic(int position) {
    return dynamic.get(position);
  }

  /** A key that is equal for bindings that have the same solution, whatever their losses read. */
  public Object solutionKey() {
    return List.of(
        model,
        dynamicQuantities,
        setup.events(),
        setup.dosing(),
        Arrays.asList(inputs),
        setup.relativeClock(),
        setup.samplesBeforeEvents());
  }

  /** Whether every discontinuity stays at its time, whatever the unknowns are. */
  public boolean hasFixedTimes() {
    return !shifts()
        && !startMoves()
        && triggers.isEmpty()
        && model.slots.movingLags().findAny().isEmpty()
        && doses.hasFixedTimes()
        && schedules.stream().noneMatch(Schedule::moves)
        && model.switches.stream().allMatch(found -> found.isTimed() && !found.moves());
  }

  /** Whether model time moves against measurement time with the unknowns. */
  boolean shifts() {
    return model.slots.active.get(Slots.SHIFT);
  }

  /** Whether the start moves against measurement time with the unknowns. */
  boolean startMoves() {
    return !setup.relativeClock() && !(setup.t0() instanceof Quantity.Known);
  }

  /** One slot for each unknown that the solution depends on. */
  int[] dynamicUnknownSlots() {
    BitSet met = new BitSet();
    IntStream.Builder slots = IntStream.builder();
    for (int k = 0; k < unknownSlots.length; k++) {
      if (dynamic.get(unknownPositions[k]) && !met.get(unknownPositions[k])) {
        met.set(unknownPositions[k]);
        slots.add(unknownSlots[k]);
      }
    }
    return slots.build().toArray();
  }

  /** The direction in which only the unknown of that slot changes. */
  double[] along(int unknownSlot, double length) {
    double[] direction = new double[Arrays.stream(unknownPositions).max().orElse(0) + 1];
    direction[unknownPositions[Arrays.binarySearch(unknownSlots, unknownSlot)]] = length;
    return direction;
  }

  /** Whether a state's initial value may depend on an unknown. */
  boolean startsFree(int state) {
    return !(setup.initial().get(model.states().get(state)) instanceof Quantity.Known);
  }

  void fill(double[] values, double[] slots) {
    System.arraycopy(known, 0, slots, 0, slotCount);
    scatter(values, slots);
    derived.apply(slots);
    doses.apply(slots);
    slots[Slots.SHIFT] = setup.relativeClock() ? slots[Slots.START] : 0;
  }

  void fillTangent(double[] slots, double[] direction, double[] slotTangent) {
    Arrays.fill(slotTangent, 0, slotCount, 0);
    scatter(direction, slotTangent);
    derived.tangent(slots, slotTangent);
    doses.tangent(slots, slotTangent);
    slotTangent[Slots.SHIFT] = shifts() ? slotTangent[Slots.START] : 0;
  }

  private void scatter(double[] values, double[] slots) {
    for (int k = 0; k < unknownSlots.length; k++) {
      slots[unknownSlots[k]] = values[unknownPositions[k]];
    }
  }

  void addGradient(double[] slots, double[] cotangents, double[] gradient) {
    cotangents[Slots.START] += shifts() ? cotangents[Slots.SHIFT] : 0;
    doses.reverse(slots, cotangents);
    derived.reverse(slots, cotangents);
    for (int k = 0; k < unknownSlots.length; k++) {
      gradient[unknownPositions[k]] += cotangents[unknownSlots[k]];
    }
  }
}
