package org.costate.model;

import java.util.List;
import java.util.Map;
import org.costate.formula.Formula;

/**
 * A jump in the state. An event's formulas all see the state before it. Events at one moment act
 * one after another: timed ones in their order, then triggered ones in theirs.
 */
public sealed interface Event {
  /** The new value of each state that the event sets. */
  Map<String, Formula> assignments();

  /**
   * Fires at model times: at each of {@code times}, and again after each {@code every}, so that
   * each fires {@code count} times in all. A firing before t0 is left out.
   *
   * @param every ignored when {@code count} is 1
   * @param count {@link Integer#MAX_VALUE} repeats to the end of the solve
   * @param until no firing comes after this time; may be infinite
   */
  record Timed(
      List<Quantity> times,
      Quantity every,
      int count,
      double until,
      Map<String, Formula> assignments)
      implements Event {}

  /**
   * Fires each time the condition turns true.
   *
   * @param fireAtStart whether a condition that already holds at t0 fires there
   * @param valuesAtTrigger whether the formulas see the state as it was when the condition turned
   *     true, before any other event of that moment
   * @param persistent whether it fires even when an earlier event of that moment has made the
   *     condition false again
   */
  record Triggered(
      Formula condition,
      boolean fireAtStart,
      boolean valuesAtTrigger,
      boolean persistent,
      Map<String, Formula> assignments)
      implements Event {}
}
