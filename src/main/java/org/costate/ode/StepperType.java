package org.costate.ode;

import java.util.Optional;
import java.util.function.Predicate;

/**
 * A method that the integrator can be given. To add one, implement {@link Stepper} and list its
 * type in {@link Steppers#STANDARD}.
 *
 * @param stiff whether its steps are free of a stability limit
 * @param degree that of the polynomial with which it interpolates a step
 * @param rows how many vectors it keeps in a {@link Step}, the polynomial's coefficients included
 * @param suits whether it is the one to use for a solve
 */
record StepperType(
    boolean stiff, int degree, int rows, Predicate<Settings> suits, Factory factory) {
  /** Makes the stepper for one system. */
  interface Factory {
    /**
     * Empty if the system lacks what the method needs, such as a Jacobian.
     *
     * @param floors as in {@link Settings}; the integrator refills the array for each solve
     */
    Optional<Stepper> create(OdeSystem system, double[] floors);
  }
}
