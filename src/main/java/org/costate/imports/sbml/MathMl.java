package org.costate.imports.sbml;

import static org.costate.formula.Formula.number;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.costate.formula.Formula;

/** Translates one model's MathML, writing out its function definitions where they are called. */
final class MathMl {
  /** The size of all formulas together. Functions that call each other can double it each time. */
  private static final int MAX_TERMS = 2_000_000;

  /** The value that SBML Level 3 fixes, which differs from that of the present SI. */
  private static final double AVOGADRO = 6.02214179e23;

  private static final String SYMBOLS = "http://www.sbml.org/sbml/symbols/";

  private final Map<String, XmlElement> functions;
  private final Set<String> variables;
  private final Formula time;
  private final UnaryOperator<String> nameOfRate;
  private int visited;
  private int written;
  private int depth;

  MathMl(
      Map<String, XmlElement> functions,
      Set<String> variables,
      String timeName,
      UnaryOperator<String> nameOfRate) {
    this.functions = functions;
    this.variables = variables;
    this.time = Formula.variable(timeName);
    this.nameOfRate = nameOfRate;
  }

  /** The formula of a MathML element, in which the local names hide the model's. */
  Formula translate(XmlElement element, Map<String, Formula> locals) {
    Formula formula = read(element, locals);
    measure(formula, 0);
    return formula;
  }

  private static RuntimeException tooLarge() {
    return Refusal.of(
        "With its function definitions written out, the model passes the limit of "
            + MAX_TERMS
            + " terms.");
  }

  static RuntimeException notSbml(XmlElement element) {
    return Refusal.of(
        element.place()
            + "the MathML element "
            + Refusal.quote(element.name())
            + " is not supported here.");
  }

  /**
   * Counts the terms that the formula will have as text. A function's argument is one object
   * however often it is used, so only a walk over the tree shows that number.
   */
  private void measure(Formula formula, int level) {
    if (++written > MAX_TERMS) {
      throw tooLarge();
    }
    if (level > XmlElement.MAX_DEPTH) {
      throw Refusal.of("A formula passes the nesting limit of " + XmlElement.MAX_DEPTH + ".");
    }
    if (formula instanceof Formula.Call call) {
      for (Formula argument : call.arguments()) {
        measure(argument, level + 1);
      }
    }
  }

  private Formula read(XmlElement element, Map<String, Formula> locals) {
    if (++visited > MAX_TERMS) {
      throw tooLarge();
    }
    if (++depth > XmlElement.MAX_DEPTH) {
      throw Refusal.of(
          element.place()
              + ("the formula passes the nesting limit of " + XmlElement.MAX_DEPTH)
              + ". Does a function call itself?");
    }
    Formula formula =
        switch (element.name()) {
          case "apply" -> apply(element, locals);
          case "piecewise" -> piecewise(element, locals);
          case "semantics" -> read(content(element), locals);
          case "ci" -> identifier(element, locals);
          case "cn" -> number(numberIn(element));
          case "csymbol" -> symbol(element);
          case "true" -> number(1);
          case "false" -> number(0);
          case "pi" -> number(Math.PI);
          case "exponentiale" -> number(Math.E);
          case "infinity" -> number(Double.POSITIVE_INFINITY);
          case "notanumber" -> number(Double.NaN);
          default -> throw notSbml(element);
        };
    depth--;
    return formula;
  }

  private Formula apply(XmlElement element, Map<String, Formula> locals) {
    if (element.children().isEmpty()) {
      throw Refusal.of(element.place() + "<apply> has no operator.");
    }
    XmlElement operator = element.children().get(0);
    if (operator.name().equals("piecewise") && element.children().size() == 1) {
      // Some tools wrap a piecewise in an apply.
      return read(operator, locals);
    }
    List<Formula> arguments = new ArrayList<>();
    Formula qualifier = null;
    for (XmlElement child : element.children().subList(1, element.children().size())) {
      if ((operator.name().equals("root") && child.name().equals("degree"))
          || (operator.name().equals("log") && child.name().equals("logbase"))) {
        qualifier = read(content(child), locals);
      } else {
        arguments.add(read(child, locals));
      }
    }
    return switch (operator.name()) {
      case "ci" -> expand(operator, arguments);
      case "csymbol" -> rateOf(operator, arguments);
      default -> MathOperators.apply(operator, arguments, qualifier);
    };
  }

  private Formula expand(XmlElement name, List<Formula> arguments) {
    XmlElement lambda = functions.get(name.text());
    while (lambda != null && !lambda.name().equals("lambda") && lambda.children().size() == 1) {
      lambda = lambda.children().get(0);
    }
    if (lambda == null || !lambda.name().equals("lambda") || lambda.children().isEmpty()) {
      throw Refusal.of(
          name.place() + "the function " + Refusal.quote(name.text()) + " is not defined.");
    }
    int count = lambda.children().size() - 1;
    MathOperators.expect(name, name.text(), count, arguments);
    Map<String, Formula> bound = new HashMap<>();
    for (int i = 0; i < count; i++) {
      bound.put(content(lambda.children().get(i)).text(), arguments.get(i));
    }
    return read(lambda.children().get(count), bound);
  }

  private Formula rateOf(XmlElement symbol, List<Formula> arguments) {
    if (!symbol.attribute("definitionURL").equals(SYMBOLS + "rateOf")) {
      throw unknownSymbol(symbol);
    }
    MathOperators.expect(symbol, "rateOf", 1, arguments);
    if (arguments.get(0) instanceof Formula.Name name && !name.equals(time)) {
      return Formula.variable(nameOfRate.apply(name.name()));
    }
    throw Refusal.of(symbol.place() + "rateOf takes an id, not a formula.");
  }

  private Formula piecewise(XmlElement element, Map<String, Formula> locals) {
    List<Formula> values = new ArrayList<>();
    List<Formula> conditions = new ArrayList<>();
    Formula otherwise = number(Double.NaN);
    for (XmlElement part : element.children()) {
      if (part.name().equals("otherwise")) {
        otherwise = read(content(part), locals);
      } else if (part.name().equals("piece")) {
        MathOperators.expect(part, "piece", 2, part.children());
        values.add(read(part.children().get(0), locals));
        conditions.add(read(part.children().get(1), locals));
      } else {
        throw notSbml(part);
      }
    }
    return Maths.piecewise(values, conditions, otherwise);
  }

  private Formula identifier(XmlElement element, Map<String, Formula> locals) {
    Formula local = locals.get(element.text());
    if (local == null && !variables.contains(element.text())) {
      throw Refusal.of(element.place() + Refusal.unknown("id", element.text(), variables));
    }
    return local == null ? Formula.variable(element.text()) : local;
  }

  private Formula symbol(XmlElement element) {
    return switch (element.attribute("definitionURL")) {
      case SYMBOLS + "time" -> time;
      case SYMBOLS + "avogadro" -> number(AVOGADRO);
      default -> throw unknownSymbol(element);
    };
  }

  private static RuntimeException unknownSymbol(XmlElement element) {
    String url = Refusal.quote(element.attribute("definitionURL"));
    return Refusal.of(element.place() + "the csymbol " + url + " is not supported here.");
  }

  private static double numberIn(XmlElement element) {
    String type = element.attribute("type");
    String[] parts = element.text().split("\\s+", 3);
    boolean pair = type.equals("e-notation") || type.equals("rational");
    if (parts.length != (pair ? 2 : 1) || !Set.of("", "10").contains(element.attribute("base"))) {
      throw notANumber(element);
    }
    return switch (type) {
      case "rational" -> decimal(parts[0], element) / decimal(parts[1], element);
      case "e-notation" ->
          parts[0].matches(".*[eE].*")
              ? decimal(parts[0], element) * decimal("1e" + parts[1], element)
              : decimal(parts[0] + "e" + parts[1], element);
      case "", "real", "integer", "double" -> decimal(parts[0], element);
      default -> throw notANumber(element);
    };
  }

  private static double decimal(String text, XmlElement element) {
    if (!CoreGrammar.NUMBER.matcher(text).matches()) {
      throw notANumber(element);
    }
    return Double.parseDouble(text.replace("INF", "Infinity"));
  }

  private static RuntimeException notANumber(XmlElement element) {
    return Refusal.of(
        element.place() + Refusal.quote(element.text()) + " is not a decimal number.");
  }

  private static XmlElement content(XmlElement element) {
    MathOperators.expect(element, element.name(), 1, element.children());
    return element.children().get(0);
  }
}
