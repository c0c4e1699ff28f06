package org.costate.imports.sbml;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.XMLEvent;
import javax.xml.stream.util.EventReaderDelegate;
import org.costate.internal.CallBudget;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.MathContainer;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.xml.stax.SBMLReader;
import org.slf4j.LoggerFactory;

/**
 * An SBML file, checked and then read by JSBML.
 *
 * <p>JSBML logs what it cannot read and carries on, so it is shown only a copy that holds checked
 * elements and attributes. The MathML stays here, and the copy holds an index in place of each
 * formula, because JSBML keeps integers in 32 bits and forgets which argument is a degree or a
 * base.
 */
final class SbmlFile {
  private static final Set<String> LEVEL_THREE_ATTRIBUTES =
      Set.of("conversionFactor", "initialValue", "persistent");

  // JSBML drops what the declared version lacks, so the copy declares the version of its level that
  // has the most attributes.
  private static final String LEVEL_TWO =
      "<sbml xmlns='http://www.sbml.org/sbml/level2/version4' level='2' version='4'>";
  private static final String LEVEL_THREE =
      "<sbml xmlns='http://www.sbml.org/sbml/level3/version1/core' level='3' version='1'>";

  /**
   * The heap that JSBML takes for an element outside MathML, and our translation for any element.
   */
  private static final int HEAP_PER_PART = 700;

  private static final int HEAP_PER_ELEMENT = 170;

  private final StringBuilder copy = new StringBuilder();
  private final List<XmlElement> formulas = new ArrayList<>();
  private final Map<String, XmlElement> functions = new HashMap<>();
  private final Set<String> ids = new HashSet<>();
  private final List<String> notes = new ArrayList<>();
  private final XmlElement root;
  private final XmlElement source;
  private final boolean levelTwo;
  private final Model model;

  SbmlFile(SbmlDocuments documents) {
    SbmlPackages packages = new SbmlPackages(CompFlattener.flatten(documents));
    root = packages.core();
    List<String> unsupported = new ArrayList<>(packages.refusals());
    unsupported.addAll(UnsupportedFeatures.in(root));
    if (!unsupported.isEmpty()) {
      throw Refusal.of(unsupported);
    }
    CallBudget.require(heapFor(root));
    notes.addAll(documents.notes());
    notes.addAll(packages.notes());
    source = root.children("model").get(0);
    levelTwo = root.attribute("level").equals("2");
    copy.append(levelTwo ? LEVEL_TWO : LEVEL_THREE);
    copyChildren(root, "sbml", false, ids);
    model = readWithJsbml(copy.append("</sbml>").toString());
  }

  Model model() {
    return model;
  }

  /** The model's name, or else its id; may be empty. */
  String title() {
    return source.attribute(source.attribute("name").isEmpty() ? "id" : "name");
  }

  /** The display name of each species that has one other than its id. */
  Map<String, String> speciesNames() {
    Map<String, String> names = new LinkedHashMap<>();
    for (XmlElement list : source.children("listOfSpecies")) {
      for (XmlElement species : list.children("species")) {
        String name = species.attribute("name");
        if (!name.isEmpty() && !name.equals(species.attribute("id"))) {
          names.put(species.attribute("id"), name);
        }
      }
    }
    return names;
  }

  String edition() {
    return "SBML Level " + root.attribute("level") + " Version " + root.attribute("version");
  }

  /** What the user should know of the files and their packages, as sentences. */
  List<String> notes() {
    return notes;
  }

  boolean hasConstraints() {
    return source.children().stream()
        .anyMatch(list -> list.name().equals("listOfConstraints") && !list.children().isEmpty());
  }

  /** Every id of the model's own scope. */
  Set<String> ids() {
    return ids;
  }

  /** Each function definition, by its id. */
  Map<String, XmlElement> functions() {
    return functions;
  }

  /** The content of a part's math element. Level 3 Version 2 lets any of them be missing. */
  Optional<XmlElement> math(@Nullable MathContainer part) {
    return part != null && part.isSetMath()
        ? Optional.of(formulas.get(part.getMath().getInteger()))
        : Optional.empty();
  }

  private static long heapFor(XmlElement element) {
    if (element.name().equals("math")) {
      return HEAP_PER_PART + (long) HEAP_PER_ELEMENT * element.size();
    }
    long heap = HEAP_PER_PART + HEAP_PER_ELEMENT;
    for (XmlElement child : element.children()) {
      heap += heapFor(child);
    }
    return heap;
  }

  private void copyChildren(
      XmlElement parent, String parentName, boolean local, Set<String> scope) {
    Set<String> seen = new HashSet<>();
    for (XmlElement child : parent.children()) {
      CallBudget.poll();
      String name = local ? localName(child.name()) : child.name();
      boolean emptyList = name.startsWith("listOf") && child.children().isEmpty();
      if (emptyList || CoreGrammar.INERT.contains(name) || UnsupportedFeatures.isVoid(child)) {
        continue;
      }
      if (!CoreGrammar.CHILDREN.getOrDefault(parentName, Set.of()).contains(name)
          || (name.equals("stoichiometryMath") && !levelTwo)) {
        throw Refusal.of(
            child.place() + Refusal.quote(name) + " cannot stand in <" + parent.name() + ">.");
      }
      if (!seen.add(name) && !parent.name().startsWith("listOf")) {
        throw Refusal.of(child.place() + "<" + parent.name() + "> has a second <" + name + ">.");
      }
      if (name.equals("math")) {
        copyMath(child);
      } else if (name.equals("listOfFunctionDefinitions")) {
        keepFunctions(child);
      } else {
        copy.append('<').append(name).append(attributes(child, scope)).append('>');
        boolean law = name.equals("kineticLaw");
        copyChildren(child, name, local || law, law ? new HashSet<>() : scope);
        copy.append("</").append(name).append('>');
      }
    }
  }

  /** Converters leave a kinetic law's parameters under the names of the other level. */
  private String localName(String name) {
    return switch (name) {
      case "listOfParameters", "listOfLocalParameters" ->
          levelTwo ? "listOfParameters" : "listOfLocalParameters";
      case "parameter", "localParameter" -> levelTwo ? "parameter" : "localParameter";
      default -> name;
    };
  }

  private void keepFunctions(XmlElement list) {
    for (XmlElement function : list.children()) {
      attributes(function, ids);
      functions.put(function.attribute("id"), function);
    }
  }

  private void copyMath(XmlElement math) {
    if (math.children().size() > 1 || !math.text().isEmpty()) {
      throw Refusal.of(math.place() + "<math> must hold one MathML formula.");
    }
    if (!math.children().isEmpty()) {
      copy.append("<math xmlns='http://www.w3.org/1998/Math/MathML'><cn type='integer'>")
          .append(formulas.size())
          .append("</cn></math>");
      formulas.add(math.children().get(0));
    }
  }

  private String attributes(XmlElement element, Set<String> scope) {
    String key = CoreGrammar.KEYS.get(element.name());
    if (key != null && element.attribute(key).isEmpty()) {
      throw Refusal.of(element.place() + "<" + element.name() + "> has no " + key + ".");
    }
    refuseLevelOne(element);
    boolean named =
        "id".equals(key) || Set.of("speciesReference", "event").contains(element.name());
    StringBuilder text = new StringBuilder();
    CoreGrammar.ATTRIBUTES.forEach(
        (name, form) -> {
          String written = element.attribute(name);
          String value =
              form.equals(CoreGrammar.NUMBER) ? CoreGrammar.standardNumber(written) : written;
          if (value.isEmpty() || (name.equals("id") && !named)) {
            return;
          }
          if (!form.matcher(value).matches()) {
            throw Refusal.of(
                element.place() + Refusal.quote(value) + " is not a valid " + name + ".");
          }
          if (levelTwo && LEVEL_THREE_ATTRIBUTES.contains(name)) {
            throw Refusal.of(element.place() + "SBML Level 2 has no " + name + ".");
          }
          text.append(' ').append(name).append("='").append(value).append('\'');
        });
    String id = element.attribute("id");
    if (named && !id.isEmpty() && !scope.add(id)) {
      throw Refusal.of(element.place() + "the id " + Refusal.quote(id) + " is used twice.");
    }
    return text.toString();
  }

  private static void refuseLevelOne(XmlElement element) {
    String old = CoreGrammar.LEVEL_ONE.getOrDefault(element.name(), "");
    String value = element.attribute(old);
    boolean superseded =
        switch (old) {
          case "volume" -> !element.attribute("size").isEmpty();
          case "formula" -> !element.children("math").isEmpty();
          default -> value.equals("1");
        };
    if (!value.isEmpty() && !superseded) {
      throw element.fault(
          "the attribute " + Refusal.quote(old) + " of SBML Level 1 is not supported.");
    }
  }

  private static Model readWithJsbml(String xml) {
    // JSBML logs a line for most elements, and whatever matters is in our own messages.
    if (LoggerFactory.getLogger("org.sbml") instanceof ch.qos.logback.classic.Logger logger) {
      logger.setLevel(ch.qos.logback.classic.Level.OFF);
    }
    try {
      // JSBML's own parser, an old Woodstox, fails beside the StAX API that XLSX files need.
      XMLInputFactory parsers = XMLInputFactory.newDefaultFactory();
      XMLEventReader events =
          new EventReaderDelegate(parsers.createXMLEventReader(new StringReader(xml))) {
            @Override
            public XMLEvent nextEvent() throws XMLStreamException {
              CallBudget.poll();
              return super.nextEvent();
            }
          };
      return new SBMLReader().readSBML(events).getModel();
    } catch (CallBudget.Exceeded exceeded) {
      throw exceeded;
    } catch (XMLStreamException | RuntimeException e) {
      throw Refusal.of("The file is not valid SBML: " + e.getMessage());
    }
  }
}
