package org.costate.model.doses;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import org.costate.formula.Formula;
import org.costate.model.Dosing;
import org.costate.model.Quantity;

/** One experiment's doses, tied to slots. One thread uses it at a time. */
public final class DosePlan {
  /** A {@link Dosing.Restart} as the slots of its time and of its period. */
  public static final class BoundRestart {
    final Dosing.Restart source;
    final int order;
    final int at;
    final int period;
    final List<DoseTrain> regimens;

    private BoundRestart(
        Dosing.Restart source, int order, int at, int period, List<DoseTrain> regimens) {
      this.source = source;
      this.order = order;
      this.at = at;
      this.period = period;
      this.regimens = regimens;
    }
  }

  private record SlotKey(Quantity quantity, Map<String, Double> covariates) {}

  final DoseLayout layout;
  final List<DoseTrain> trains = new ArrayList<>();
  final List<BoundRestart> restarts = new ArrayList<>();
  private final BitSet varying = new BitSet();
  private final BitSet reads = new BitSet();
  private final List<DoseFormula.Runner> formulas = new ArrayList<>();
  private final List<DoseFormula.Runner> varyingFormulas = new ArrayList<>();

  /** Appends the quantities of the doses to {@code bySlot}. A formula's slot is filled here. */
  public DosePlan(
      Dosing dosing,
      DoseLayout layout,
      Function<Formula, DoseFormula> compiler,
      List<Quantity> bySlot) {
    this.layout = layout;
    varying.set(layout.shift(), layout.active().get(layout.shift()));
    Map<SlotKey, Integer> numbered = new HashMap<>();
    ToIntBiFunction<Quantity, Map<String, Double>> slotOf =
        (quantity, covariates) ->
            numbered.computeIfAbsent(
                new SlotKey(quantity, quantity instanceof Quantity.Derived ? covariates : Map.of()),
                key -> append(key, compiler, bySlot));
    int order = 0;
    for (Dosing.Entry entry : dosing.entries()) {
      List<DoseTrain> own = new ArrayList<>();
      for (Dosing.Dose dose : entry.doses()) {
        own.add(train(dose, order, quantity -> slotOf.applyAsInt(quantity, dose.covariates())));
      }
      if (entry instanceof Dosing.Restart restart) {
        int at = slotOf.applyAsInt(restart.at(), Map.of());
        restarts.add(
            new BoundRestart(
                restart, order, at, slotOf.applyAsInt(restart.period(), Map.of()), own));
      } else {
        trains.addAll(own);
      }
      order++;
    }
  }

  private int append(SlotKey key, Function<Formula, DoseFormula> compiler, List<Quantity> bySlot) {
    int slot = bySlot.size();
    if (!(key.quantity instanceof Quantity.Derived derived)) {
      bySlot.add(key.quantity);
      varying.set(slot, key.quantity instanceof Quantity.Unknown);
      return slot;
    }
    bySlot.add(new Quantity.Known(0));
    DoseFormula formula = compiler.apply(derived.formula());
    double[] covariates =
        layout.inputs().stream()
            .mapToDouble(name -> key.covariates.getOrDefault(name, Double.NaN))
            .toArray();
    DoseFormula.Runner runner = formula.new Runner(slot, covariates);
    formulas.add(runner);
    reads.or(formula.reads());
    if (formula.reads().intersects(layout.active())) {
      varying.set(slot);
      varyingFormulas.add(runner);
    }
    return slot;
  }

  private DoseTrain train(Dosing.Dose dose, int order, ToIntFunction<Quantity> slotOf) {
    return new DoseTrain(
        dose,
        order,
        layout.states().indexOf(dose.into()),
        layout.firstInflow() + layout.infused().indexOf(dose.into()),
        slotOf.applyAsInt(dose.at()),
        slotOf.applyAsInt(dose.every()),
        slotOf.applyAsInt(dose.amount()),
        slotOf.applyAsInt(dose.pace()),
        slotOf.applyAsInt(dose.lag()),
        slotOf.applyAsInt(dose.fraction()),
        layout.shift(),
        varying);
  }

  /** The slots that the doses' formulas read. */
  public BitSet reads() {
    return reads;
  }

  /** Whether every dose starts and ends at the same time, whatever the unknowns are. */
  public boolean hasFixedTimes() {
    return trains.stream().allMatch(DoseTrain::hasFixedTimes)
        && restarts.stream()
            .allMatch(
                restart ->
                    !varying.get(restart.at)
                        && restart.regimens.stream().allMatch(DoseTrain::hasFixedTimes));
  }

  /**
   * The initial values, with each empty state at the size of its smallest dose. The solver's error
   * floors then follow the unit of the doses, as they would if the first were an initial value.
   */
  public double[] sizes(double[] initial, double[] slots) {
    if (trains.isEmpty() && restarts.isEmpty()) {
      return initial;
    }
    double[] sizes = initial.clone();
    Consumer<DoseTrain> note =
        train -> {
          int i = train.state();
          double size = Math.abs(train.arriving(slots));
          if (initial[i] == 0 && size > 0 && Double.isFinite(size)) {
            sizes[i] = sizes[i] == 0 ? size : Math.min(sizes[i], size);
          }
        };
    trains.forEach(note);
    restarts.forEach(restart -> restart.regimens.forEach(note));
    return sizes;
  }

  /** The solver's time so many periods before a restart. */
  public double timeBefore(BoundRestart restart, int periods, double[] slots) {
    return slots[restart.at] - slots[layout.shift()] - periods * slots[restart.period];
  }

  /** The change of {@link #timeBefore}. */
  public SlotSum timeChangeBefore(BoundRestart restart, int periods) {
    SlotSum own = SlotSum.ZERO.plus(1, restart.at, varying).plus(-1, layout.shift(), varying);
    return periods == 0 ? own : own.plus(-periods, restart.period, varying);
  }

  /** Fills the slots of the formulas, once the parameters' are filled. */
  public void apply(double[] slots) {
    for (DoseFormula.Runner formula : formulas) {
      formula.apply(slots);
    }
  }

  public void tangent(double[] slots, double[] direction) {
    for (DoseFormula.Runner formula : varyingFormulas) {
      formula.tangent(slots, direction);
    }
  }

  public void reverse(double[] slots, double[] cotangents) {
    for (DoseFormula.Runner formula : varyingFormulas) {
      formula.reverse(slots, cotangents);
    }
  }
}
