package org.costate.model;

import java.util.Map;
import org.costate.formula.Formula;

/**
 * The equations of a model, already checked: every name is declared and no definition is circular.
 * Experiments of one model should share one instance.
 *
 * @param timeName the name that means the model time, usually {@code t}
 * @param rates each state's right-hand side; the map's order is the order of the states
 * @param definitions named formulas in any order, observables among them
 */
public record Equations(
    String timeName, Map<String, Formula> rates, Map<String, Formula> definitions) {}
