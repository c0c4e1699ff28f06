package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.costate.request.Value;
import org.jspecify.annotations.Nullable;

/** Turns the parameter table into the known and unknown parameters of a request. */
final class ParameterTable {
  /**
   * Version 2 leaves the scale to the tool. Bounds whose ratio is at least this are searched on a
   * log scale.
   */
  private static final double WIDE_BOUNDS = 1000;

  private ParameterTable() {}

  static Map<String, Value> read(Map<String, TsvRow> rows, int version, List<String> notes) {
    boolean anyPrior =
        rows.values().stream()
            .anyMatch(row -> isEstimated(row) && !row.keyword("priorDistribution").isEmpty());
    if (rows.values().stream()
        .map(row -> row.keyword("initializationPriorType"))
        .anyMatch(type -> !type.isEmpty() && !type.equals("parameterScaleUniform"))) {
      notes.add("Initialization priors are not used: starts are spread over the bounds.");
    }
    Map<String, Value> values = new LinkedHashMap<>();
    rows.forEach(
        (id, row) -> {
          double nominal = row.number("nominalValue");
          if (Double.isInfinite(nominal) || (Double.isNaN(nominal) && !isEstimated(row))) {
            throw row.fault("nominalValue", "a finite number is needed.");
          }
          values.put(id, isEstimated(row) ? unknown(row, version, anyPrior) : Value.of(nominal));
        });
    return values;
  }

  private static boolean isEstimated(TsvRow row) {
    String text = row.required("estimate").toLowerCase(Locale.ROOT);
    if (!text.matches("true|false|[01](\\.0*)?")) {
      throw row.fault("estimate", quote(text) + " is not 1, 0, true or false.");
    }
    return text.equals("true") || text.startsWith("1");
  }

  private static Value unknown(TsvRow row, int version, boolean anyPrior) {
    double nominal = row.number("nominalValue");
    double min = bound(row, "lowerBound", Double.NEGATIVE_INFINITY);
    double max = bound(row, "upperBound", Double.POSITIVE_INFINITY);
    String scale = row.keyword("parameterScale");
    if (scale.isEmpty()) {
      scale = version > 1 && min > 0 && max >= WIDE_BOUNDS * min ? "log10" : "lin";
    } else if (!Set.of("lin", "log", "log10").contains(scale)) {
      throw row.fault("parameterScale", quote(scale) + " is not lin, log or log10.");
    }
    String otherPrior = version == 1 ? "priorDistribution" : "objectivePriorType";
    if (!row.keyword(otherPrior).isEmpty()) {
      throw row.fault(otherPrior, "this column does not belong to PEtab " + version + ".");
    }
    PetabPriors.Belief belief =
        version == 1
            ? PetabPriors.ofVersion1(row, min, max, scale)
            : PetabPriors.ofVersion2(row, min, max, anyPrior);
    if (belief.lowest() > belief.highest()) {
      throw row.fault("lowerBound", "the bounds and the prior leave no value to choose.");
    }
    if (Double.isNaN(nominal) && !Double.isFinite(belief.highest() - belief.lowest())) {
      throw row.fault("nominalValue", "a value is needed where a bound is infinite.");
    }
    // A logarithmic search cannot start at 0, and the scale does not move the optimum.
    boolean linear =
        scale.equals("lin") || nominal <= 0 || (Double.isNaN(nominal) && belief.lowest() <= 0);
    return new Value.Unknown(
        finite(nominal),
        linear || belief.lowest() > 0 ? finite(belief.lowest()) : null,
        finite(belief.highest()),
        linear ? null : scale,
        belief.prior());
  }

  private static double bound(TsvRow row, String column, double none) {
    double bound = row.number(column);
    return Double.isNaN(bound) ? none : bound;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
