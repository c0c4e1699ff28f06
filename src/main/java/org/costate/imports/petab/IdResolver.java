package org.costate.imports.petab;

import static org.costate.formula.Formula.number;
import static org.costate.formula.Formula.variable;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.costate.formula.Formula;
import org.costate.imports.sbml.Refusal;
import org.costate.imports.sbml.SbmlModel;

/** What the ids in a problem's tables mean in the request. */
final class IdResolver {
  private final SbmlModel model;
  private final Set<String> parameterIds;
  private final Map<String, String> aliases = new HashMap<>();
  private final Set<String> conditionParameters = new LinkedHashSet<>();

  IdResolver(
      SbmlModel model, Set<String> parameterIds, TsvTable mapping, Set<String> conditionTargets) {
    this.model = model;
    this.parameterIds = parameterIds;
    mapping
        .byId("petabEntityId")
        .forEach(
            (alias, row) -> {
              String id = row.text("modelEntityId");
              if (id.isEmpty() || id.equals(alias)) {
                return;
              }
              if (model.nameOf(alias).isPresent()) {
                throw row.fault("petabEntityId", Refusal.quote(alias) + " is a model id already.");
              }
              aliases.put(
                  alias,
                  model
                      .nameOf(id)
                      .orElseThrow(
                          () ->
                              row.fault(
                                  "modelEntityId", Refusal.unknown("id", id, model.variables()))));
            });
    conditionTargets.stream()
        .filter(id -> inModel(id).isEmpty() && !parameterIds.contains(id))
        .forEach(conditionParameters::add);
  }

  /** The request's name for the part of the model that an id or an alias means. */
  Optional<String> inModel(String id) {
    return Optional.ofNullable(aliases.get(id)).or(() -> model.nameOf(id));
  }

  /** Ids that only the conditions bring in, for the observables to read. */
  Set<String> conditionParameters() {
    return conditionParameters;
  }

  /** Whether the model, the parameter table or a condition has this id. */
  boolean declares(String id) {
    return inModel(id).isPresent() || parameterIds.contains(id) || conditionParameters.contains(id);
  }

  Formula meaning(String id, TsvRow row, String column) {
    if (declares(id)) {
      return variable(inModel(id).orElse(id));
    }
    return switch (id.equals("T") ? id : id.toLowerCase(Locale.ROOT)) {
      case "time", "t" -> model.time();
      case "true" -> number(1);
      case "false" -> number(0);
      case "inf" -> number(Double.POSITIVE_INFINITY);
      case "pi" -> number(Math.PI);
      default -> throw row.fault(column, unknown(id));
    };
  }

  String unknown(String id) {
    Set<String> known = new HashSet<>(model.variables());
    known.removeAll(conditionParameters);
    known.addAll(parameterIds);
    known.addAll(aliases.keySet());
    String cause = parameterIds.isEmpty() ? " The problem has no parameter table with rows." : "";
    return Refusal.unknown("id", id, known) + cause;
  }
}
