package org.costate.imports.petab;

import java.util.List;
import java.util.stream.Stream;

/** The kinds of PEtab table, with the columns that are read from each. */
enum TableKind {
  PARAMETERS(
      "parameter",
      "parameterId estimate",
      "parameterScale lowerBound upperBound nominalValue initializationPriorType"
          + " objectivePriorType objectivePriorParameters priorDistribution priorParameters"),
  MEASUREMENTS(
      "measurement",
      "observableId time measurement",
      "simulationConditionId preequilibrationConditionId experimentId observableParameters"
          + " noiseParameters"),
  OBSERVABLES(
      "observable",
      "observableId observableFormula noiseFormula",
      "observableTransformation noiseDistribution observablePlaceholders noisePlaceholders"),
  CONDITIONS_OF_VERSION_1("condition", "conditionId", "conditionName"),
  CONDITIONS("condition", "conditionId targetId targetValue", ""),
  EXPERIMENTS("experiment", "experimentId time conditionId", ""),
  MAPPING("mapping", "petabEntityId", "modelEntityId");

  private final String key;
  private final String required;
  private final String optional;

  TableKind(String key, String required, String optional) {
    this.key = key;
    this.required = required;
    this.optional = optional;
  }

  /** The start of the YAML key that lists the files. */
  String key() {
    return key;
  }

  List<String> required() {
    return List.of(required.split(" ", -1));
  }

  /**
   * PEtab's spelling of a header. Without this, a header in the wrong letter case would pass for an
   * extra column and be ignored.
   */
  String spelling(String header) {
    return Stream.of((required + " " + optional).split(" ", -1))
        .filter(header::equalsIgnoreCase)
        .findFirst()
        .orElse(header);
  }
}
