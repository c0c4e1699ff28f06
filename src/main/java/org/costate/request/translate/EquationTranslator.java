package org.costate.request.translate;

import static org.costate.request.Fault.child;

import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.model.Equations;
import org.costate.request.ModelSpec;
import org.costate.request.check.FaultCollector;

/** Checks and translates a model's equations, definitions and observables. */
record EquationTranslator(FormulaChecker formulas, FaultCollector faults) {

  Equations translate(ModelSpec model) {
    Map<String, Formula> rates = new RateTranslator(formulas, faults).translate(model.equations());
    Map<String, Formula> definitions = parsed(model.definitions(), "/model/definitions");
    definitions.putAll(parsed(model.observables(), "/model/observables"));
    new DependencyOrder(definitions, Map.of(), faults)
        .order(definitions.keySet(), this::pointer)
        .forEach(formulas::classify);
    return new Equations(formulas.names().time(), rates, definitions);
  }

  private Map<String, Formula> parsed(Map<String, String> texts, String at) {
    Map<String, Formula> parsed = new LinkedHashMap<>();
    texts.forEach((name, text) -> parsed.put(name, formulas.ofModel(text, child(at, name))));
    return parsed;
  }

  /** Where the formula of a definition, an observable or a top-level parameter stands. */
  String pointer(String name) {
    SymbolTable.Kind kind = formulas.names().kind(name);
    String parent =
        kind == SymbolTable.Kind.DEFINITION
            ? "/model/definitions"
            : kind == SymbolTable.Kind.OBSERVABLE ? "/model/observables" : "/parameters";
    return child(parent, name);
  }
}
