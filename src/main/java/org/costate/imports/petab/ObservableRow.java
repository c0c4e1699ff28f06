package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.formula.Formula;

/**
 * A row of the observable table. In its formulas a placeholder is a name that starts with #.
 *
 * @param noiseFactor converts the table's noise to the sd of our loss, which is ln 10 times as
 *     large for a log10 scale
 */
record ObservableRow(
    TsvRow row,
    Formula formula,
    Formula noise,
    List<String> placeholders,
    List<String> noisePlaceholders,
    String lossType,
    double noiseFactor) {

  /** Stands for the observable in its own noise formula. */
  static final String SELF = "#";

  /** Gives the meaning of an id in a cell. */
  interface Meaning {
    Formula of(String id, TsvRow row, String column);
  }

  static ObservableRow parse(TsvRow row, int version, Meaning meaning) {
    List<String> placeholders = placeholders(row, "observable", version);
    List<String> noisePlaceholders = placeholders(row, "noise", version);
    List<Formula> formulas = new ArrayList<>();
    for (String column : List.of("observableFormula", "noiseFormula")) {
      formulas.add(
          PetabMath.parse(
              row,
              column,
              id ->
                  placeholders.contains(id) || noisePlaceholders.contains(id)
                      ? Formula.variable(SELF + id)
                      : meaning.of(id, row, column)));
    }
    String distribution = row.keyword("noiseDistribution");
    String transformation = row.keyword("observableTransformation");
    if (!distribution.matches("|(log-|log10-)?(normal|laplace)")) {
      throw row.fault(
          "noiseDistribution", "the distribution " + quote(distribution) + " is not supported.");
    }
    if (!transformation.matches(distribution.contains("-") ? "|lin" : "|lin|log|log10")) {
      throw row.fault(
          "observableTransformation",
          "the transformation " + quote(transformation) + " is not supported here.");
    }
    String scale = distribution.contains("-") ? distribution.split("-", 2)[0] : transformation;
    boolean logarithmic = scale.startsWith("log");
    String lossType =
        distribution.endsWith("laplace")
            ? (logarithmic ? "log-laplace" : "laplace")
            : (logarithmic ? "lognormal" : "gaussian");
    double factor = scale.equals("log10") ? Math.log(10) : 1;
    return new ObservableRow(
        row, formulas.get(0), formulas.get(1), placeholders, noisePlaceholders, lossType, factor);
  }

  static boolean isPlaceholder(String name) {
    return name.startsWith(SELF);
  }

  boolean hasPlaceholders() {
    return !placeholders.isEmpty() || !noisePlaceholders.isEmpty();
  }

  boolean readsNoisePlaceholders() {
    return formula.names().stream()
        .anyMatch(
            name ->
                isPlaceholder(name.name()) && noisePlaceholders.contains(name.name().substring(1)));
  }

  /** What to put for each placeholder, given one measurement's overrides. */
  Map<String, Formula> fill(List<Formula> overrides, List<Formula> noiseOverrides) {
    Map<String, Formula> fillings = new HashMap<>();
    for (int i = 0; i < overrides.size(); i++) {
      fillings.put(SELF + placeholders.get(i), overrides.get(i));
    }
    for (int i = 0; i < noiseOverrides.size(); i++) {
      fillings.put(SELF + noisePlaceholders.get(i), noiseOverrides.get(i));
    }
    return fillings;
  }

  /** Version 2 lists the placeholders, and version 1 numbers them in the formulas. */
  private static List<String> placeholders(TsvRow row, String kind, int version) {
    if (version > 1) {
      return row.list(kind + "Placeholders");
    }
    String id = row.id("observableId");
    Matcher numbered =
        Pattern.compile("\\b" + kind + "Parameter(\\d{1,3})_" + id + "\\b")
            .matcher(row.text("observableFormula") + " " + row.text("noiseFormula"));
    int count =
        numbered.results().mapToInt(found -> Integer.parseInt(found.group(1))).max().orElse(0);
    return IntStream.rangeClosed(1, count)
        .mapToObj(n -> kind + "Parameter" + n + "_" + id)
        .toList();
  }
}
