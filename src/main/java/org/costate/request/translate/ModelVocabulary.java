package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.quote;

import java.util.List;
import org.costate.formula.Formula;
import org.costate.formula.FormulaException;
import org.costate.formula.Vocabulary;
import org.costate.request.check.FaultCollector;
import org.jspecify.annotations.Nullable;

/**
 * Gives formulas delay(INPUT, lag), and N(t) for a name that changes with time, as books write it.
 */
record ModelVocabulary(SymbolTable names, DelayTranslator delays, FaultCollector faults)
    implements Vocabulary {
  @Override
  public boolean declares(String name) {
    return names.kind(name) != null;
  }

  @Override
  public List<String> functions() {
    return List.of(DelayTranslator.FUNCTION);
  }

  @Override
  public void tookEuler() {
    faults.warn(
        "A formula uses \"e\", which is taken as Euler's number, 2.718. If it is a parameter, declare it.");
  }

  @Override
  public @Nullable Formula call(Formula.Name function, List<Formula> arguments) {
    String name = function.name();
    if (name.equals(DelayTranslator.FUNCTION)) {
      return delays.call(function, arguments);
    }
    SymbolTable.Kind kind = names.kind(name);
    if (kind == null && DerivedTranslator.isFunction(name)) {
      throw new FormulaException(
          name + "(...) stands outside \"derived\"",
          function.column(),
          "It reads the fitted curve, so the model cannot use it.");
    }
    if (kind == null || arguments.size() != 1 || kind == SymbolTable.Kind.TIME) {
      return null;
    }
    if (kind == SymbolTable.Kind.PARAMETER) {
      throw new FormulaException(
          quote(name) + " is a parameter, not a function,",
          function.column(),
          "For a product, write * before the bracket.");
    }
    if (arguments.get(0) instanceof Formula.Name time && time.name().equals(names.time())) {
      return function;
    }
    throw new FormulaException(
        quote(name) + " is followed by a bracket that does not hold just " + names.time(),
        function.column(),
        "For a product, write * before the bracket. For its value at another time, use delay(INPUT,"
            + " LAG) in the model, or at(X, TIME) in \"derived\".");
  }
}
