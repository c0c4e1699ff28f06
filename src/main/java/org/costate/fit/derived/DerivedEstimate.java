package org.costate.fit.derived;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.DerivedQuantity;
import org.costate.fit.Shapes;
import org.costate.fit.uncertainty.DeltaMethod.Spread;
import org.jspecify.annotations.Nullable;

/**
 * What a result says of one derived quantity.
 *
 * @param value null if it cannot be worked out
 * @param note why a number is missing, or what else to know of it
 * @param doubtful whether the note is of this quantity, and not of the fit as a whole
 */
public record DerivedEstimate(
    DerivedQuantity quantity,
    @Nullable Double value,
    @Nullable Spread spread,
    @Nullable Spread robust,
    @Nullable String note,
    boolean doubtful) {

  /** The result's field {@code derived}, in the plain maps that a stored result is read back as. */
  public static Map<String, Object> shape(List<DerivedEstimate> estimates) {
    return Shapes.nest(
        estimates.stream().map(estimate -> estimate.quantity.path()).toList(),
        estimates.stream().map(DerivedEstimate::fields).toList());
  }

  private Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (value != null) {
      fields.put("value", value);
      if (spread != null) {
        fields.putAll(interval(value, spread));
      }
      if (robust != null) {
        fields.put("robust", interval(value, robust));
      }
    }
    if (note != null) {
      fields.put("note", note);
    }
    return fields;
  }

  private static Map<String, Object> interval(double value, Spread spread) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("standardError", spread.error());
    fields.put("lower", value - spread.quantile() * spread.error());
    fields.put("upper", value + spread.quantile() * spread.error());
    return fields;
  }
}
