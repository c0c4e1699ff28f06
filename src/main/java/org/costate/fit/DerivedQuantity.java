package org.costate.fit;

import java.util.List;
import java.util.Map;
import org.costate.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A function of the unknowns that the result reports with its error.
 *
 * @param experiment the experiment that it belongs to, or null when it is the same in all
 * @param formula of the model's constants, the features, and the quantities that are listed before
 *     this one and are shared or of the same experiment
 * @param features by the names that stand for them in the formula, each after those that it uses
 */
public record DerivedQuantity(
    @Nullable String experiment, String name, Formula formula, Map<String, CurveFeature> features) {

  /** Its place in the result's {@code derived}. */
  public List<String> path() {
    return experiment == null ? List.of(name) : List.of("experiments", experiment, name);
  }
}
