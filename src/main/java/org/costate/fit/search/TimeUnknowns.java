package org.costate.fit.search;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.model.Dosing;
import org.costate.model.Event;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.model.inputs.DelayedInputs;

/**
 * Finds the unknowns that say when something happens in an experiment: the time of an event or a
 * dose, or what is compared with the time or taken from it, as in a switch, a lag or a pulse.
 */
final class TimeUnknowns {
  /** A longer chain of definitions is left unread, to bound the stack. */
  private static final int MOST_DEPTH = 300;

  /** A phase moves the curve smoothly, and its copies a period apart are of no interest. */
  private static final Set<Operator> PERIODIC =
      Set.of(Operator.SIN, Operator.COS, Operator.TAN, Operator.MOD);

  private static final Set<Operator> OFFSETS =
      Set.of(
          Operator.ADD,
          Operator.LESS,
          Operator.LESS_OR_EQUAL,
          Operator.GREATER,
          Operator.GREATER_OR_EQUAL,
          Operator.MIN,
          Operator.MAX);

  /**
   * What a formula reads.
   *
   * @param isClock whether it is the time, perhaps negated or shifted
   * @param varies whether it changes along the solution
   */
  private record Reads(boolean isClock, boolean varies, Set<Integer> unknowns) {
    static final Reads CONSTANT = new Reads(false, false, Set.of());
    static final Reads VARYING = new Reads(false, true, Set.of());
    static final Reads CLOCK = new Reads(true, true, Set.of());
  }

  private final Setup setup;
  private final Map<String, Reads> byName = new HashMap<>();
  private final Set<Integer> found = new TreeSet<>();

  private TimeUnknowns(Setup setup) {
    this.setup = setup;
  }

  static Set<Integer> of(Problem.Series experiment) {
    TimeUnknowns walk = new TimeUnknowns(experiment.setup());
    experiment.setup().equations().rates().values().forEach(rate -> walk.read(rate, 0));
    experiment.target().observations().terms().forEach(term -> walk.read(term.error(), 0));
    for (Event event : experiment.setup().events()) {
      if (event instanceof Event.Timed timed) {
        Stream.concat(timed.times().stream(), Stream.of(timed.every()))
            .forEach(time -> walk.found.addAll(walk.read(time, 0).unknowns));
      } else if (event instanceof Event.Triggered triggered) {
        walk.read(triggered.condition(), 0);
      }
    }
    experiment
        .setup()
        .dosing()
        .doses()
        .flatMap(Dosing.Dose::times)
        .forEach(time -> walk.found.addAll(walk.read(time, 0).unknowns));
    for (String input : experiment.setup().inputs().keySet()) {
      walk.found.addAll(walk.readName(DelayedInputs.lagName(input), 0).unknowns);
    }
    return walk.found;
  }

  private Reads read(Quantity quantity, int depth) {
    if (quantity instanceof Quantity.Unknown unknown) {
      return new Reads(false, false, Set.of(unknown.index()));
    }
    return quantity instanceof Quantity.Derived derived
        ? read(derived.formula(), depth)
        : Reads.CONSTANT;
  }

  private Reads read(Formula formula, int depth) {
    if (formula instanceof Formula.Literal) {
      return Reads.CONSTANT;
    }
    if (formula instanceof Formula.Name name && depth < MOST_DEPTH) {
      Reads known = byName.get(name.name());
      Reads reads = known == null ? readName(name.name(), depth + 1) : known;
      byName.put(name.name(), reads);
      return reads;
    }
    return formula instanceof Formula.Call call
            && depth < MOST_DEPTH
            && !PERIODIC.contains(call.operator())
        ? readCall(call, depth + 1)
        : Reads.VARYING;
  }

  private Reads readName(String name, int depth) {
    Quantity parameter = setup.parameters().get(name);
    Formula definition = setup.equations().definitions().get(name);
    if (parameter != null) {
      return read(parameter, depth);
    }
    if (definition != null) {
      return read(definition, depth);
    }
    if (Formula.number(1).equals(setup.equations().rates().get(name))
        || name.equals(setup.equations().timeName())) {
      return Reads.CLOCK;
    }
    return name.equals("pi") ? Reads.CONSTANT : Reads.VARYING;
  }

  private Reads readCall(Formula.Call call, int depth) {
    List<Reads> parts = call.arguments().stream().map(part -> read(part, depth)).toList();
    Set<Integer> unknowns =
        parts.stream().flatMap(part -> part.unknowns.stream()).collect(Collectors.toSet());
    if (parts.stream().noneMatch(Reads::varies)) {
      return new Reads(false, false, unknowns);
    }
    boolean onlyClock = parts.stream().allMatch(part -> part.isClock || !part.varies);
    if (onlyClock && OFFSETS.contains(call.operator())) {
      found.addAll(unknowns);
    }
    boolean shifts = call.operator() == Operator.ADD || call.operator() == Operator.NEGATE;
    return onlyClock && shifts ? Reads.CLOCK : Reads.VARYING;
  }
}
