package org.costate.imports.sbml;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes small SBML files. Formulas are in prefix form, as in {@code (times k S)}: @time
 * and @rateOf are csymbols, #pi is a MathML constant, and $f calls a function definition.
 */
public final class Sbml {
  private static final String COMP = "http://www.sbml.org/sbml/level3/version1/comp/version1";

  private static final Set<String> CONTAINERS =
      Set.of("piecewise", "piece", "otherwise", "degree", "logbase", "lambda", "bvar");

  private final Map<String, StringBuilder> lists = new LinkedHashMap<>();
  private final StringBuilder inModel = new StringBuilder();
  private final StringBuilder definitions = new StringBuilder();
  private final StringBuilder externals = new StringBuilder();
  private String edition =
      "xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'";
  private String modelAttributes = "";

  public Sbml levelTwo() {
    edition = "xmlns='http://www.sbml.org/sbml/level2/version4' level='2' version='4'";
    return this;
  }

  public Sbml rootAttributes(String attributes) {
    edition += " " + attributes;
    return this;
  }

  public Sbml modelAttributes(String attributes) {
    modelAttributes = attributes;
    return this;
  }

  /** Adds XML to a list such as "Rules". */
  public Sbml add(String list, String xml) {
    lists.computeIfAbsent(list, key -> new StringBuilder()).append(xml).append('\n');
    return this;
  }

  public Sbml compartment(String id, double size) {
    return add("Compartments", "<compartment id='" + id + "' size='" + size + "'/>");
  }

  public Sbml species(String id, String compartment, String attributes) {
    return add(
        "Species", "<species id='%s' compartment='%s' %s/>".formatted(id, compartment, attributes));
  }

  public Sbml parameter(String id, double value) {
    return add("Parameters", "<parameter id='" + id + "' value='" + value + "'/>");
  }

  /** A parameter with replacements inside it. */
  public Sbml parameter(String id, double value, String content) {
    return add(
        "Parameters",
        "<parameter id='%s' value='%s' constant='true'>%s</parameter>"
            .formatted(id, value, content));
  }

  public Sbml function(String id, String lambda) {
    return add("FunctionDefinitions", holding("functionDefinition", "id", id, lambda));
  }

  public Sbml initially(String id, String formula) {
    return add("InitialAssignments", holding("initialAssignment", "symbol", id, formula));
  }

  public Sbml rule(String id, String formula) {
    return add("Rules", holding("assignmentRule", "variable", id, formula));
  }

  public Sbml rate(String id, String formula) {
    return add("Rules", holding("rateRule", "variable", id, formula));
  }

  /** A reaction that consumes one of a species. */
  public Sbml removal(String id, String species, String law) {
    return reaction(
        id,
        "<listOfReactants><speciesReference species='" + species + "'/></listOfReactants>",
        math(law));
  }

  public Sbml reaction(String id, String participants, String kineticLaw) {
    return add(
        "Reactions",
        "<reaction id='%s'>%s<kineticLaw>%s</kineticLaw></reaction>"
            .formatted(id, participants, kineticLaw));
  }

  /** An event; the assignments are an id and a formula in turn. */
  public Sbml event(
      String attributes, String triggerAttributes, String trigger, String... assignments) {
    StringBuilder list = new StringBuilder();
    for (int i = 0; i < assignments.length; i += 2) {
      list.append(holding("eventAssignment", "variable", assignments[i], assignments[i + 1]));
    }
    return add(
        "Events",
        "<event %s><trigger %s>%s</trigger><listOfEventAssignments>%s</listOfEventAssignments></event>"
            .formatted(attributes, triggerAttributes, math(trigger), list));
  }

  /** Adds XML to the model, beside its lists. */
  public Sbml inModel(String xml) {
    inModel.append(xml);
    return this;
  }

  /** Instantiates a definition. The prefix of comp is c, and the content holds deletions. */
  public Sbml submodel(String id, String model, String attributes, String content) {
    return add(
        "c:Submodels",
        "<c:submodel c:id='%s' c:modelRef='%s' %s>%s</c:submodel>"
            .formatted(id, model, attributes, content));
  }

  public Sbml submodel(String id, String model) {
    return submodel(id, model, "", "");
  }

  public Sbml port(String id, String pointer, String content) {
    return add("c:Ports", "<c:port c:id='%s' %s>%s</c:port>".formatted(id, pointer, content));
  }

  public Sbml define(String id, Sbml model) {
    definitions.append(
        "<c:modelDefinition id='%s' %s</c:modelDefinition>".formatted(id, model.body()));
    return this;
  }

  public Sbml external(String id, String attributes) {
    externals.append("<c:externalModelDefinition c:id='%s' %s/>".formatted(id, attributes));
    return this;
  }

  public String text() {
    String content = "<model id='m' " + body() + "</model>";
    if (!definitions.isEmpty()) {
      content += "<c:listOfModelDefinitions>" + definitions + "</c:listOfModelDefinitions>";
    }
    if (!externals.isEmpty()) {
      content +=
          "<c:listOfExternalModelDefinitions>" + externals + "</c:listOfExternalModelDefinitions>";
    }
    String comp = content.contains("<c:") ? " xmlns:c='" + COMP + "' c:required='true'" : "";
    return "<sbml " + edition + comp + ">\n" + content + "</sbml>";
  }

  private String body() {
    StringBuilder xml = new StringBuilder(modelAttributes + ">\n");
    lists.forEach(
        (list, items) -> {
          String tag = list.replaceFirst("^(c:)?", "$1listOf");
          xml.append("<%s>%s</%s>".formatted(tag, items, tag));
        });
    return xml.append(inModel).toString();
  }

  public byte[] bytes() {
    return text().getBytes(StandardCharsets.UTF_8);
  }

  /** Says that the enclosing element replaces one of a submodel. The path is as in {@link #ref}. */
  public static String replaces(String submodel, String path, String attributes) {
    return "<c:listOfReplacedElements>"
        + ref("replacedElement", "c:submodelRef='" + submodel + "' " + attributes, path)
        + "</c:listOfReplacedElements>";
  }

  public static String replaces(String submodel, String path) {
    return replaces(submodel, path, "");
  }

  public static String replacedBy(String submodel, String path) {
    return ref("replacedBy", "c:submodelRef='" + submodel + "'", path);
  }

  public static String deletes(String... paths) {
    return Stream.of(paths)
        .map(path -> ref("deletion", "", path))
        .collect(Collectors.joining("", "<c:listOfDeletions>", "</c:listOfDeletions>"));
  }

  /** A reference along a path such as {@code a/b}, in which :p is a port and #m a metaid. */
  private static String ref(String tag, String attributes, String path) {
    String[] steps = path.split("/", 2);
    String kind = path.startsWith(":") ? "portRef" : path.startsWith("#") ? "metaIdRef" : "idRef";
    String inner = steps.length > 1 ? ref("sBaseRef", "", steps[1]) : "";
    return "<c:%s %s c:%s='%s'>%s</c:%s>"
        .formatted(tag, attributes, kind, steps[0].replaceFirst("^[:#]", ""), inner, tag);
  }

  /** A math element. Text that starts with a tag is taken as MathML. */
  public static String math(String formula) {
    StringBuilder xml = new StringBuilder("<math xmlns='http://www.w3.org/1998/Math/MathML'>");
    if (formula.startsWith("<")) {
      return xml + formula + "</math>";
    }
    Deque<String> open = new ArrayDeque<>();
    Pattern.compile("\\(?[^\\s()]+|\\)")
        .matcher(formula)
        .results()
        .map(MatchResult::group)
        .forEach(
            token -> {
              String head = token.substring(1);
              if (token.equals(")")) {
                xml.append("</").append(open.pop()).append('>');
              } else if (!token.startsWith("(")) {
                xml.append(leaf(token));
              } else if (CONTAINERS.contains(head)) {
                open.push(head);
                xml.append('<').append(head).append('>');
              } else {
                open.push("apply");
                xml.append("<apply>").append(leaf(head.matches("[@$].*") ? head : "#" + head));
              }
            });
    return xml + "</math>";
  }

  private static String leaf(String token) {
    String rest = token.substring(1);
    return switch (token.charAt(0)) {
      case '@' ->
          "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/" + rest + "'>x</csymbol>";
      case '#' -> "<" + rest + "/>";
      case '$' -> "<ci>" + rest + "</ci>";
      default -> token.matches("-?\\d.*") ? "<cn>" + token + "</cn>" : "<ci> " + token + " </ci>";
    };
  }

  private static String holding(String element, String key, String id, String formula) {
    return "<%s %s='%s'>%s</%s>".formatted(element, key, id, math(formula), element);
  }
}
