package org.costate.model;

import org.costate.ode.Step;

/** Follows a solution as it is made. */
public interface Observer {
  /** A step for the solution to write into. */
  Step blankStep();

  /**
   * The step gives the state at the times in [from, to). These ranges follow each other from −∞,
   * and the last one holds +∞ too.
   */
  void passed(Step step, double from, double to);

  /** A discontinuity that matters to derivatives. The tangents are already across it. */
  default void jumped(Jump jump) {}

  /**
   * What the loss gains for each unit of time, with the density and the data just after {@code
   * dataTime}. A moving jump trades one side's rate for the other's.
   */
  default double lossRate(double dataTime, double time, double[] state) {
    return 0;
  }

  /** What such a trade adds to the loss along one tangent. */
  default void lossMoved(int direction, double amount) {}

  /** The curves whose means over intervals are wanted, in a new array. */
  default double[] averaged(double time, double[] state) {
    return ModelSystem.NOTHING;
  }

  /** How far a jump's time moves along one tangent, which changes those means. */
  default void jumpMoved(Jump jump, int direction, double delay) {}
}
