package org.costate.model;

import java.util.BitSet;
import org.costate.formula.Graph;
import org.costate.formula.Port;
import org.costate.formula.bounds.StateRole;

/**
 * The states that stand for the time, such as s with s′ = 1 or a phase with φ′ = ω.
 *
 * @param running the states whose rates are not 0, and read only states that are running or held
 * @param straight the states, running or not, that are exactly straight lines between
 *     discontinuities
 */
record Clocks(BitSet running, BitSet straight) {
  /** Each further integration of a clock costs a pass over the graph, and few models have three. */
  private static final int MAX_DEPTH = 8;

  /** Reads rates whose switches are locked. */
  static Clocks of(Graph graph, int[] rates) {
    int zero = graph.constant(0);
    BitSet changing = new BitSet();
    for (int i = 0; i < rates.length; i++) {
      changing.set(i, rates[i] != zero);
    }
    BitSet shift = new BitSet();
    shift.set(Slots.SHIFT);
    BitSet onState = graph.readers(Port.STATE, changing);
    BitSet onTime = graph.readers(Port.SLOTS, shift);
    BitSet straight = new BitSet();
    for (int i = 0; i < rates.length; i++) {
      straight.set(i, !onState.get(rates[i]) && !onTime.get(rates[i]));
    }
    BitSet running = new BitSet();
    BitSet others = (BitSet) changing.clone();
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
      BitSet onOthers = depth == 0 ? onState : graph.readers(Port.STATE, others);
      others.stream().filter(i -> !onOthers.get(rates[i])).forEach(running::set);
      if (!others.intersects(running)) {
        break;
      }
      others.andNot(running);
    }
    return new Clocks(running, straight);
  }

  /** A negative index stands for the data, of which a solve knows nothing. */
  StateRole roleOf(int state) {
    if (state >= 0 && running.get(state)) {
      return StateRole.CLOCK;
    }
    return state >= 0 && straight.get(state) ? StateRole.HELD : StateRole.FREE;
  }
}
