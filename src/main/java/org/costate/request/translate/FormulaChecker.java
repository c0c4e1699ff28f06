package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.quote;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.formula.Formula;
import org.costate.formula.FormulaException;
import org.costate.formula.Operator;
import org.costate.formula.Vocabulary;
import org.costate.model.Quantity;
import org.costate.request.Limits;
import org.costate.request.check.FaultCollector;
import org.jspecify.annotations.Nullable;

/**
 * Parses the formulas of a request and checks the names in each against its place. A faulty one
 * comes back as a number, so that the checks can go on.
 */
final class FormulaChecker {
  private static final Formula STAND_IN = Formula.number(1);

  // As a formula, 2020-03-15 is the number 2002.
  private static final Pattern DATE =
      Pattern.compile("(?<![\\w.])(?:19|20)\\d\\d-(?:0[1-9]|1[0-2])-[0-3]\\d(?![\\d.])");

  private final SymbolTable names;
  private final FaultCollector faults;
  private final DelayTranslator delays;
  private final Vocabulary vocabulary;
  private final Map<String, Formula> parsed = new HashMap<>();
  private final IdentityHashMap<Formula, Integer> lengths = new IdentityHashMap<>();
  private final Set<String> varyingDefinitions = new HashSet<>();

  FormulaChecker(SymbolTable names, FaultCollector faults) {
    this.names = names;
    this.faults = faults;
    delays = new DelayTranslator(names, faults);
    vocabulary = new ModelVocabulary(names, delays, faults);
  }

  DelayTranslator delays() {
    return delays;
  }

  Vocabulary vocabulary() {
    return vocabulary;
  }

  SymbolTable names() {
    return names;
  }

  /** A formula of the time and of anything in the model. */
  Formula ofModel(String text, String at) {
    return withoutData(ofModelAndData(text, at), at);
  }

  /** A formula that may also read {@code data(KEY)}. The caller checks the keys. */
  Formula ofModelAndData(String text, String at) {
    Formula formula = parse(text, at);
    requireNames(formula, at);
    return formula;
  }

  /** A formula with functions of its own, whose names the caller checks. */
  Formula ofResult(String text, String at, Vocabulary own) {
    faults.spend("totalFormulaLength", text.length(), at, "characters in all formulas");
    Formula formula = parseAnew(text, at, own);
    if (formula == null) {
      names.missFormula();
      return STAND_IN;
    }
    return withoutData(formula, at);
  }

  /** Checks a part of a formula as {@link #ofModel} would. */
  void requireDeclared(Formula part, String at) {
    requireNames(withoutData(part, at), at);
  }

  private void requireNames(Formula formula, String at) {
    Set<String> reported = new HashSet<>();
    for (Formula.Name use : formula.names()) {
      String name = use.name();
      if (names.kind(name) != null) {
        names.use(name);
      } else if (!name.equals("pi") && !delays.noteUse(name, at) && reported.add(name)) {
        names.missFormula();
        faults.add(at, "unknown name " + place(use) + "." + names.remedy(name, names.all()));
      }
    }
  }

  /** A number, or a formula of parameters and of definitions that depend on those alone. */
  Quantity ofParameters(String text, String at) {
    Formula formula = ofModel(text, at);
    if (formula instanceof Formula.Literal literal) {
      return new Quantity.Known(literal.value());
    }
    for (Formula.Name use : formula.names()) {
      SymbolTable.Kind kind = names.kind(use.name());
      if (kind != null && varies(use.name())) {
        String what =
            varyingDefinitions.contains(use.name()) ? "changes with time" : "is " + kind.phrase;
        faults.add(at, place(use) + " " + what + ", but only parameters can stand here.");
        break;
      }
    }
    return new Quantity.Derived(formula);
  }

  /** A formula of the measurement time alone, in which that time is named {@code t}. */
  Formula ofTime(String text, String at) {
    Formula formula = withoutData(parse(text, at), at);
    for (Formula.Name use : formula.names()) {
      String name = use.name();
      boolean free = names.kind(name) == null && (name.equals("t") || name.equals("pi"));
      if (!free && !name.equals(names.time())) {
        faults.add(
            at,
            place(use) + " cannot stand here: this is a formula of " + names.time() + " alone.");
        return STAND_IN;
      }
    }
    return formula.substitute(Map.of(names.time(), Formula.variable("t")));
  }

  /** A formula of {@code value} alone. */
  Formula ofValue(String text, String at) {
    Formula formula = withoutData(parse(text, at), at);
    for (Formula.Name use : formula.names()) {
      if (!List.of("value", "pi").contains(use.name())) {
        faults.add(at, place(use) + " cannot stand here: a prior is a formula of \"value\" alone.");
        return STAND_IN;
      }
    }
    return formula;
  }

  /** Notes whether a definition changes with time. Those that it uses must be noted before. */
  void classify(String definition, Formula formula) {
    if (formula.names().stream().anyMatch(use -> varies(use.name()))) {
      varyingDefinitions.add(definition);
    }
  }

  /**
   * Counts a formula's text against the limit again, because the problem will hold one more copy of
   * it.
   */
  void copy(@Nullable Formula formula, String at) {
    long length = formula == null ? 0 : lengths.getOrDefault(formula, 0);
    faults.spend(
        "totalFormulaLength",
        length,
        at,
        "characters in all formulas, with the loss's counted for each measured name");
  }

  static String place(Formula.Name use) {
    return quote(use.name()) + " at column " + use.column();
  }

  boolean varies(String name) {
    SymbolTable.Kind kind = names.kind(name);
    return kind == SymbolTable.Kind.TIME
        || kind == SymbolTable.Kind.STATE
        || kind == SymbolTable.Kind.INPUT
        || varyingDefinitions.contains(name);
  }

  private Formula withoutData(Formula formula, String at) {
    List<Formula.Data> uses = formula.dataUses();
    if (uses.isEmpty()) {
      return formula;
    }
    faults.add(at, "data(...) at column " + uses.get(0).column() + " can stand only in the loss.");
    return STAND_IN;
  }

  private Formula parse(String text, String at) {
    Formula formula = parsed.get(text);
    if (formula == null) {
      formula = parseAnew(text, at, vocabulary);
    }
    if (!(formula instanceof Formula.Literal)) {
      faults.spend("totalFormulaLength", text.length(), at, "characters in all formulas");
    }
    if (formula == null) {
      names.missFormula();
      return STAND_IN;
    }
    parsed.put(text, formula);
    if (formula instanceof Formula.Call) {
      lengths.put(formula, text.length());
    }
    return formula;
  }

  private @Nullable Formula parseAnew(String text, String at, Vocabulary words) {
    Limits limits = faults.limits();
    faults.requireWithin("formulaLength", text.length(), at, "characters in the formula");
    try {
      Formula formula = Formula.parse(text, limits.formulaDepth(), words);
      Matcher date = DATE.matcher(text);
      if (date.find()) {
        faults.warn(
            "In %s, %s is read as a subtraction and not as a date. Write the time as a number, counted as those of the measurements are."
                .formatted(at, date.group()));
      }
      return formula instanceof Formula.Call call
              && call.operator() == Operator.NEGATE
              && call.arguments().get(0) instanceof Formula.Literal literal
          ? Formula.number(-literal.value())
          : formula;
    } catch (FormulaException e) {
      String detail = String.valueOf(e.getMessage());
      boolean deep = detail.contains("nesting limit");
      faults.add(
          at, deep ? detail + " The limit is " + Limits.property("formulaDepth") + "." : detail);
      return null;
    }
  }
}
