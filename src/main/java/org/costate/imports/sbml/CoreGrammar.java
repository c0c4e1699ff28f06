package org.costate.imports.sbml;

import static java.util.Map.entry;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The part of SBML core that bears on a model's values. */
final class CoreGrammar {
  static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+|-?INF|NaN");

  private static final Pattern ID = Pattern.compile("[A-Za-z_]\\w*+");

  private static final Pattern BOOLEAN = Pattern.compile("true|false|1|0");

  /** The form of each attribute that is read. */
  static final Map<String, Pattern> ATTRIBUTES =
      Map.ofEntries(
          entry("id", ID),
          entry("compartment", ID),
          entry("conversionFactor", ID),
          entry("species", ID),
          entry("symbol", ID),
          entry("variable", ID),
          entry("initialAmount", NUMBER),
          entry("initialConcentration", NUMBER),
          entry("size", NUMBER),
          entry("spatialDimensions", NUMBER),
          entry("stoichiometry", NUMBER),
          entry("value", NUMBER),
          entry("boundaryCondition", BOOLEAN),
          entry("constant", BOOLEAN),
          entry("fast", BOOLEAN),
          entry("hasOnlySubstanceUnits", BOOLEAN),
          entry("initialValue", BOOLEAN),
          entry("persistent", BOOLEAN),
          entry("useValuesFromTriggerTime", BOOLEAN));

  /** The attribute without which an element means nothing. */
  static final Map<String, String> KEYS =
      Map.ofEntries(
          entry("functionDefinition", "id"),
          entry("compartment", "id"),
          entry("species", "id"),
          entry("parameter", "id"),
          entry("localParameter", "id"),
          entry("reaction", "id"),
          entry("speciesReference", "species"),
          entry("initialAssignment", "symbol"),
          entry("assignmentRule", "variable"),
          entry("rateRule", "variable"),
          entry("eventAssignment", "variable"));

  /** Attributes of Level 1. To pass over one would change a value. */
  static final Map<String, String> LEVEL_ONE =
      Map.of("compartment", "volume", "speciesReference", "denominator", "kineticLaw", "formula");

  /** Elements that change no value. */
  static final Set<String> INERT =
      Set.of(
          "listOfUnitDefinitions",
          "listOfCompartmentTypes",
          "listOfSpeciesTypes",
          "listOfModifiers",
          "listOfConstraints");

  private static final Set<String> MATH = Set.of("math");

  /** What may stand in each element. */
  static final Map<String, Set<String>> CHILDREN =
      Map.ofEntries(
          entry("sbml", Set.of("model")),
          entry(
              "model",
              Set.of(
                  "listOfFunctionDefinitions",
                  "listOfCompartments",
                  "listOfSpecies",
                  "listOfParameters",
                  "listOfInitialAssignments",
                  "listOfRules",
                  "listOfReactions",
                  "listOfEvents")),
          entry("listOfFunctionDefinitions", Set.of("functionDefinition")),
          entry("listOfCompartments", Set.of("compartment")),
          entry("listOfSpecies", Set.of("species")),
          entry("listOfParameters", Set.of("parameter")),
          entry("listOfInitialAssignments", Set.of("initialAssignment")),
          entry("listOfRules", Set.of("assignmentRule", "rateRule")),
          entry("listOfReactions", Set.of("reaction")),
          entry("listOfEvents", Set.of("event")),
          entry("reaction", Set.of("listOfReactants", "listOfProducts", "kineticLaw")),
          entry("listOfReactants", Set.of("speciesReference")),
          entry("listOfProducts", Set.of("speciesReference")),
          entry("speciesReference", Set.of("stoichiometryMath")),
          entry("kineticLaw", Set.of("math", "listOfParameters", "listOfLocalParameters")),
          entry("listOfLocalParameters", Set.of("localParameter")),
          entry("event", Set.of("trigger", "listOfEventAssignments")),
          entry("listOfEventAssignments", Set.of("eventAssignment")),
          entry("functionDefinition", MATH),
          entry("initialAssignment", MATH),
          entry("assignmentRule", MATH),
          entry("rateRule", MATH),
          entry("stoichiometryMath", MATH),
          entry("trigger", MATH),
          entry("eventAssignment", MATH));

  private CoreGrammar() {}

  static boolean isTrue(String value) {
    return value.equals("true") || value.equals("1");
  }

  /** SBML's spelling of infinity and NaN, for those of C, Python, MATLAB and Java. */
  static String standardNumber(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity", "+infinity" -> "INF";
      case "-inf", "-infinity" -> "-INF";
      case "nan", "+nan", "-nan" -> "NaN";
      default -> text;
    };
  }
}
