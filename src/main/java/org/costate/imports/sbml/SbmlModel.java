package org.costate.imports.sbml;

import static org.costate.formula.Formula.number;
import static org.costate.formula.Formula.variable;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.costate.formula.Formula;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.Compartment;
import org.sbml.jsbml.Event;
import org.sbml.jsbml.EventAssignment;
import org.sbml.jsbml.ExplicitRule;
import org.sbml.jsbml.InitialAssignment;
import org.sbml.jsbml.LocalParameter;
import org.sbml.jsbml.MathContainer;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.Parameter;
import org.sbml.jsbml.Reaction;
import org.sbml.jsbml.Rule;
import org.sbml.jsbml.Species;
import org.sbml.jsbml.SpeciesReference;
import org.sbml.jsbml.Trigger;

/**
 * What an SBML file says about each id, as formulas in which ids have their SBML meaning. The PEtab
 * importer builds on it; it is not part of the library's stable interface.
 */
public final class SbmlModel {
  /** An event, whose assignments are to ids and not yet to states. */
  record Reset(
      @Nullable String name,
      Formula trigger,
      boolean fireAtStart,
      boolean valuesAtTrigger,
      boolean persistent,
      Map<String, Formula> assignments) {}

  /** Every name that has a value, in the file's order. */
  final Set<String> variables = new LinkedHashSet<>();

  /** Values at the start, from attributes and initial assignments. */
  final Map<String, Formula> starts = new HashMap<>();

  /** Values at all times: assignment rules and kinetic laws. */
  final Map<String, Formula> rules = new HashMap<>();

  final Map<String, Formula> rateRules = new HashMap<>();

  /** The terms by which reactions change each species' amount. */
  final Map<String, List<Formula>> fluxes = new HashMap<>();

  /** The compartment of each species whose id means a concentration. */
  final Map<String, String> compartments = new LinkedHashMap<>();

  /** The name that stands for rateOf(id). */
  final Map<String, String> rateNames = new LinkedHashMap<>();

  final List<Reset> events = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  final FreshNames names;
  final String timeName;

  private final Map<String, String> localNames = new HashMap<>();
  private final Set<String> initiallyAssigned = new HashSet<>();
  private final SbmlFile file;
  private final Model model;
  private final MathMl mathMl;

  /** Reads a file. No generated name will be one of the reserved ones. */
  public SbmlModel(byte[] xml, Set<String> reserved) {
    this(new SbmlDocuments(xml), reserved);
  }

  /**
   * Reads a file of an archive, from which it may take external model definitions.
   *
   * @param files gives the content at a path of the archive, or throws an {@code InvalidRequest}
   */
  public SbmlModel(String path, Function<String, byte[]> files, Set<String> reserved) {
    this(new SbmlDocuments(path, files), reserved);
  }

  private SbmlModel(SbmlDocuments documents, Set<String> reserved) {
    file = new SbmlFile(documents);
    notes.addAll(file.notes());
    model = file.model();
    Set<String> taken = new HashSet<>(reserved);
    taken.addAll(file.ids());
    names = new FreshNames(taken);
    timeName = names.fresh(taken.contains("t") ? "time" : "t");
    mathMl =
        new MathMl(
            file.functions(),
            variables,
            timeName,
            id -> rateNames.computeIfAbsent(id, key -> names.fresh(key + "_rate")));
    declareVariables();
    model.getListOfInitialAssignments().forEach(this::readInitialAssignment);
    model.getListOfRules().forEach(this::readRule);
    model.getListOfReactions().forEach(this::readReaction);
    model.getListOfEvents().forEach(this::readEvent);
    for (Compartment compartment : model.getListOfCompartments()) {
      String id = compartment.getId();
      if (!rules.containsKey(id) && starts.putIfAbsent(id, number(1)) == null) {
        notes.add("The compartment " + id + " has no size, and is given size 1.");
      }
    }
    notes.addAll(mathMl.notes());
    if (file.hasConstraints()) {
      notes.add("The model's constraints change no value, and are not checked.");
    }
  }

  /** The model's name, or else its id; may be empty. */
  public String title() {
    return file.title();
  }

  Map<String, String> speciesNames() {
    return file.speciesNames();
  }

  String edition() {
    return file.edition();
  }

  /** What was assumed where the file is silent, as sentences. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  public Formula time() {
    return variable(timeName);
  }

  public Set<String> variables() {
    return Collections.unmodifiableSet(variables);
  }

  /**
   * Adds a parameter of value 0 under a reserved name, so that it can be set as the model's are.
   */
  public void addParameter(String id) {
    declare(id, true, 0);
  }

  /** The request's name for an id, or for a local parameter written {@code reaction.id}. */
  public Optional<String> nameOf(String id) {
    return variables.contains(id) ? Optional.of(id) : Optional.ofNullable(localNames.get(id));
  }

  public boolean isSpecies(String id) {
    return model.getSpecies(id) != null;
  }

  public boolean isCompartment(String id) {
    return model.getCompartment(id) != null;
  }

  /** Whether a rule or a kinetic law fixes the value at all times. */
  public boolean hasRule(String id) {
    return rules.containsKey(id);
  }

  /** The value that the model gives an id at the start. */
  public Optional<Formula> start(String id) {
    return Optional.ofNullable(starts.get(id));
  }

  private void declareVariables() {
    for (Compartment compartment : model.getListOfCompartments()) {
      declare(compartment.getId(), compartment.isSetSize(), compartment.getSize());
    }
    model.getListOfSpecies().forEach(this::declareSpecies);
    for (Parameter parameter : model.getListOfParameters()) {
      declare(parameter.getId(), parameter.isSetValue(), parameter.getValue());
    }
    for (Reaction reaction : model.getListOfReactions()) {
      variables.add(reaction.getId());
      for (var side : List.of(reaction.getListOfReactants(), reaction.getListOfProducts())) {
        for (SpeciesReference reference : side) {
          if (reference.isSetId()) {
            declare(reference.getId(), true, stoichiometry(reference));
          }
        }
      }
    }
  }

  private void declare(String id, boolean hasValue, double value) {
    variables.add(id);
    if (hasValue) {
      starts.put(id, number(value));
    }
  }

  private void declareSpecies(Species species) {
    String id = species.getId();
    Compartment home = model.getCompartment(species.getCompartment());
    if (home == null) {
      throw Refusal.of("The species " + Refusal.quote(id) + " is in no compartment of the model.");
    }
    Formula size = variable(home.getId());
    boolean isPoint = home.isSetSpatialDimensions() && home.getSpatialDimensions() == 0;
    boolean isAmount = species.getHasOnlySubstanceUnits() || isPoint;
    variables.add(id);
    if (!isAmount) {
      compartments.put(id, home.getId());
    }
    if (species.isSetInitialAmount()) {
      Formula amount = number(species.getInitialAmount());
      starts.put(id, isAmount || Maths.is(amount, 0) ? amount : Maths.over(amount, size));
    } else if (species.isSetInitialConcentration()) {
      Formula concentration = number(species.getInitialConcentration());
      starts.put(id, isAmount ? Maths.times(concentration, size) : concentration);
    }
  }

  private void readInitialAssignment(InitialAssignment assignment) {
    Optional<Formula> value = math(assignment);
    if (value.isPresent()) {
      String id = assignable(assignment.getVariable());
      Formula earlier = starts.put(id, value.get());
      if (!initiallyAssigned.add(id) && !value.get().equals(earlier)) {
        throw Refusal.of(Refusal.quote(id) + " has two initial assignments.");
      }
    }
  }

  private void readRule(Rule rule) {
    String id = assignable(((ExplicitRule) rule).getVariable());
    if (rules.containsKey(id) || rateRules.containsKey(id)) {
      throw Refusal.of(Refusal.quote(id) + " has two rules.");
    }
    math(rule).ifPresent(value -> (rule.isRate() ? rateRules : rules).put(id, value));
  }

  private void readReaction(Reaction reaction) {
    String id = reaction.getId();
    Optional<XmlElement> law = file.math(reaction.getKineticLaw());
    if (law.isEmpty()) {
      notes.add("The reaction " + id + " has no kinetic law, and is given rate 0.");
    }
    rules.put(id, law.map(math -> mathMl.translate(math, locals(reaction))).orElse(number(0)));
    reaction.getListOfReactants().forEach(reference -> addFlux(reference, id, true));
    reaction.getListOfProducts().forEach(reference -> addFlux(reference, id, false));
  }

  private Map<String, Formula> locals(Reaction reaction) {
    Map<String, Formula> locals = new HashMap<>();
    for (LocalParameter local : reaction.getKineticLaw().getListOfLocalParameters()) {
      String name = names.fresh(reaction.getId() + "_" + local.getId());
      declare(name, local.isSetValue(), local.getValue());
      localNames.put(reaction.getId() + "." + local.getId(), name);
      locals.put(local.getId(), variable(name));
    }
    return locals;
  }

  private void addFlux(SpeciesReference reference, String reaction, boolean consumed) {
    Species species = model.getSpecies(reference.getSpecies());
    if (species == null) {
      throw Refusal.of(
          "The reaction "
              + Refusal.quote(reaction)
              + " names the unknown species "
              + Refusal.quote(reference.getSpecies())
              + ".");
    }
    @SuppressWarnings("deprecation") // Level 2 has no other way to vary a stoichiometry.
    Formula count = math(reference.getStoichiometryMath()).orElse(number(stoichiometry(reference)));
    if (reference.isSetId()) {
      if (!(count instanceof Formula.Literal) || model.getLevel() == 2) {
        rules.put(reference.getId(), count);
      }
      count = variable(reference.getId());
    }
    if (species.getBoundaryCondition() || species.getConstant()) {
      return;
    }
    String id = species.getId();
    if (rules.containsKey(id) || rateRules.containsKey(id)) {
      throw Refusal.of(
          "Both a rule and a reaction change the species "
              + Refusal.quote(id)
              + ". Make it a boundary species.");
    }
    Formula flux = Maths.product(List.of(conversionFactor(species), count, variable(reaction)));
    fluxes.computeIfAbsent(id, key -> new ArrayList<>()).add(consumed ? Maths.negate(flux) : flux);
  }

  private Formula conversionFactor(Species species) {
    if (species.isSetConversionFactor()) {
      return variable(known(species.getConversionFactor()));
    }
    return model.isSetConversionFactor() ? variable(known(model.getConversionFactor())) : number(1);
  }

  private static double stoichiometry(SpeciesReference reference) {
    return reference.isSetStoichiometry() ? reference.getStoichiometry() : 1;
  }

  private void readEvent(Event event) {
    Map<String, Formula> assignments = new LinkedHashMap<>();
    for (EventAssignment assignment : event.getListOfEventAssignments()) {
      String id = known(assignment.getVariable());
      Optional<Formula> value = math(assignment);
      if (value.isPresent()
          && (rules.containsKey(id) || assignments.put(id, value.get()) != null)) {
        throw Refusal.of(
            "An event sets " + Refusal.quote(id) + ", which a rule or the same event sets too.");
      }
    }
    Trigger trigger = event.getTrigger();
    Optional<Formula> condition = math(trigger);
    if (condition.isPresent() && !assignments.isEmpty()) {
      events.add(
          new Reset(
              event.isSetId() ? event.getId() : null,
              condition.get(),
              trigger.isSetInitialValue() && !trigger.getInitialValue(),
              !event.isSetUseValuesFromTriggerTime() || event.getUseValuesFromTriggerTime(),
              !trigger.isSetPersistent() || trigger.getPersistent(),
              assignments));
    }
  }

  private Optional<Formula> math(@Nullable MathContainer part) {
    return file.math(part).map(element -> mathMl.translate(element, Map.of()));
  }

  private String assignable(String id) {
    if (model.getReaction(id) != null) {
      throw Refusal.of("A rule or initial assignment sets the reaction " + Refusal.quote(id) + ".");
    }
    return known(id);
  }

  private String known(String id) {
    if (!variables.contains(id)) {
      throw Refusal.of("The model refers to an " + Refusal.unknown("id", id, variables));
    }
    return id;
  }
}
