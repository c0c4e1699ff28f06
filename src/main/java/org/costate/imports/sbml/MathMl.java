package org.costate.imports.sbml;

import static org.costate.formula.Formula.number;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.costate.formula.Formula;
import org.costate.internal.CallBudget;
import org.jspecify.annotations.Nullable;

/** Translates one model's MathML, writing out its function definitions where they are called. */
final class MathMl {
  /** The size of all formulas together. Functions that call each other can double it each time. */
  private static final int MAX_TERMS = 2_000_000;

  /** The value that SBML Level 3 fixes, which differs from that of the present SI. */
  private static final double AVOGADRO = 6.02214179e23;

  static final String SYMBOLS = "http://www.sbml.org/sbml/symbols/";

  private final Map<String, XmlElement> functions;
  private final Set<String> variables;
  private final Formula time;
  private final UnaryOperator<String> nameOfRate;
  private final Set<String> notes = new LinkedHashSet<>();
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

  /** What was assumed of names that the model uses and does not define. */
  Set<String> notes() {
    return notes;
  }

  /**
   * Whether a function definition stands for rateOf. COPASI and libSBML write one, with the body
   * NaN, into the versions of SBML that lack the csymbol.
   */
  static boolean standsForRateOf(XmlElement function) {
    XmlElement lambda = lambdaOf(function);
    return function.attribute("id").equals("rateOf")
        && lambda != null
        && lambda.children().size() == 2
        && lambda.children().get(1).name().equals("notanumber");
  }

  private static @Nullable XmlElement lambdaOf(XmlElement function) {
    XmlElement lambda = function;
    while (!lambda.name().equals("lambda") && lambda.children().size() == 1) {
      lambda = lambda.children().get(0);
    }
    return lambda.name().equals("lambda") && !lambda.children().isEmpty() ? lambda : null;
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
    CallBudget.poll();
    if (formula instanceof Formula.Call call) {
      for (Formula argument : call.arguments()) {
        measure(argument, level + 1);
      }
    }
  }

  /**
   * The methods that recurse hold little else. The first JIT gives a method that builds messages a
   * frame so large that the nesting limit would not protect the stack.
   */
  private Formula read(XmlElement element, Map<String, Formula> locals) {
    enter(element);
    Formula formula =
        switch (element.name()) {
          case "apply" -> apply(element, locals);
          case "piecewise" -> piecewise(element, locals);
          case "semantics" -> read(content(element), locals);
          default -> leaf(element, locals);
        };
    depth--;
    return formula;
  }

  private void enter(XmlElement element) {
    if (++visited > MAX_TERMS) {
      throw tooLarge();
    }
    if (++depth > XmlElement.MAX_DEPTH) {
      throw Refusal.of(
          element.place()
              + ("the formula passes the nesting limit of " + XmlElement.MAX_DEPTH)
              + ". Does a function call itself?");
    }
  }

  private Formula leaf(XmlElement element, Map<String, Formula> locals) {
    return switch (element.name()) {
      case "ci" -> identifier(element, locals);
      case "cn" -> number(MathNumbers.valueOf(element));
      case "csymbol" -> symbol(element);
      case "true" -> number(1);
      case "false" -> number(0);
      case "pi" -> number(Math.PI);
      case "exponentiale" -> number(Math.E);
      case "infinity" -> number(Double.POSITIVE_INFINITY);
      case "notanumber" -> number(Double.NaN);
      default -> throw notSbml(element);
    };
  }

  private Formula apply(XmlElement element, Map<String, Formula> locals) {
    XmlElement operator = operatorOf(element, locals);
    if (isValue(operator, locals)) {
      // Some tools wrap a finished formula in one more apply.
      return read(operator, locals);
    }
    List<Formula> arguments = new ArrayList<>();
    Formula qualifier = null;
    for (XmlElement child : element.children().subList(1, element.children().size())) {
      if (!qualifies(child, operator, qualifier)) {
        arguments.add(read(child, locals));
      } else if (!child.children().isEmpty() || !child.text().isEmpty()) {
        qualifier = read(content(child), locals);
      }
    }
    XmlElement lambda = lambdaCalledBy(operator);
    return lambda == null
        ? builtIn(operator, arguments, qualifier)
        : read(
            lambda.children().get(lambda.children().size() - 1), bind(operator, lambda, arguments));
  }

  private XmlElement operatorOf(XmlElement apply, Map<String, Formula> locals) {
    if (apply.children().isEmpty()) {
      throw Refusal.of(apply.place() + "<apply> has no operator.");
    }
    XmlElement operator = unwrapped(apply.children().get(0));
    if (isValue(operator, locals)) {
      if (apply.children().size() > 1) {
        throw apply.fault(
            "<apply> begins with a value, <" + operator.name() + ">, where its operator belongs.");
      }
    } else if (!operator.name().equals("csymbol") && !operator.children().isEmpty()) {
      throw operator.fault(
          "the operator " + Refusal.quote(operator.name()) + " must be an empty element.");
    }
    return operator;
  }

  /** Whether the child is the degree of a root or the base of a logarithm, and no argument. */
  private static boolean qualifies(
      XmlElement child, XmlElement operator, @Nullable Formula earlier) {
    boolean qualifies =
        (operator.name().equals("root") && child.name().equals("degree"))
            || (operator.name().equals("log") && child.name().equals("logbase"));
    if (qualifies && earlier != null) {
      throw child.fault("<apply> has a second <" + child.name() + ">.");
    }
    return qualifies;
  }

  /** Whether the first element of an apply has a value of its own, and so is no operator. */
  private boolean isValue(XmlElement element, Map<String, Formula> locals) {
    return switch (element.name()) {
      case "apply", "piecewise", "cn" -> true;
      case "true", "false", "pi", "exponentiale", "infinity", "notanumber" -> true;
      case "csymbol" -> element.attribute("definitionURL").matches(".*/(time|avogadro)");
      case "ci" ->
          !functions.containsKey(element.text())
              && (locals.containsKey(element.text()) || variables.contains(element.text()));
      default -> false;
    };
  }

  /** Null unless the operator names a function that the model defines. */
  private @Nullable XmlElement lambdaCalledBy(XmlElement operator) {
    XmlElement function = operator.name().equals("ci") ? functions.get(operator.text()) : null;
    if (function == null || standsForRateOf(function)) {
      return null;
    }
    XmlElement lambda = lambdaOf(function);
    if (lambda == null) {
      throw operator.fault("the function " + Refusal.quote(operator.text()) + " has no formula.");
    }
    return lambda;
  }

  private static Map<String, Formula> bind(
      XmlElement name, XmlElement lambda, List<Formula> arguments) {
    int count = lambda.children().size() - 1;
    MathOperators.expect(name, name.text(), count, arguments);
    Map<String, Formula> bound = new HashMap<>();
    for (int i = 0; i < count; i++) {
      bound.put(content(lambda.children().get(i)).text(), arguments.get(i));
    }
    return bound;
  }

  private Formula builtIn(
      XmlElement operator, List<Formula> arguments, @Nullable Formula qualifier) {
    return switch (operator.name()) {
      case "ci" ->
          functions.containsKey(operator.text())
              ? rateOf(operator, arguments)
              : usual(operator, arguments);
      case "csymbol" -> {
        if (!operator.attribute("definitionURL").equals(SYMBOLS + "rateOf")) {
          throw unknownSymbol(operator);
        }
        yield rateOf(operator, arguments);
      }
      default -> MathOperators.apply(operator, arguments, qualifier);
    };
  }

  private Formula usual(XmlElement name, List<Formula> arguments) {
    Formula usual =
        MathOperators.usual(name, arguments)
            .orElseThrow(
                () ->
                    name.fault("the function " + Refusal.quote(name.text()) + " is not defined."));
    notes.add("The function " + name.text() + " is not defined, and has its usual meaning.");
    return usual;
  }

  private Formula rateOf(XmlElement symbol, List<Formula> arguments) {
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
    if (element.children("otherwise").size() > 1) {
      throw element.fault("<piecewise> has a second <otherwise>.");
    }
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
    if (local != null || variables.contains(element.text())) {
      return local == null ? Formula.variable(element.text()) : local;
    }
    // Tools that build MathML from text write these two as ids.
    boolean isTime = element.text().equalsIgnoreCase("time");
    if (!isTime && !element.text().equals("pi")) {
      throw element.fault(Refusal.unknown("id", element.text(), variables));
    }
    String meaning = isTime ? "the time." : "the number π.";
    notes.add("The id " + element.text() + " is not declared, and is read as " + meaning);
    return isTime ? time : number(Math.PI);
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

  /** The element inside any {@code semantics} around it. */
  static XmlElement unwrapped(XmlElement element) {
    XmlElement inner = element;
    while (inner.name().equals("semantics")) {
      inner = content(inner);
    }
    return inner;
  }

  private static XmlElement content(XmlElement element) {
    MathOperators.expect(element, element.name(), 1, element.children());
    return element.children().get(0);
  }
}
