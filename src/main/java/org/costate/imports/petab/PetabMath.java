package org.costate.imports.petab;

import static org.costate.formula.Formula.number;
import static org.costate.imports.sbml.Maths.call;
import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.imports.sbml.Maths;
import org.costate.request.InvalidRequest;

/**
 * Parses a formula in a table's cell. PEtab's grammar is not ours: {@code !} binds as tightly as a
 * sign, {@code &&} no more tightly than {@code ||}, and comparisons do not chain.
 */
final class PetabMath {
  private static final Pattern TOKEN =
      Pattern.compile(TsvRow.UNSIGNED + "|" + TsvRow.ID + "|\\*\\*|[<>=!]=|&&|\\|\\||\\S");
  private static final Map<String, Operator> LOGIC = Map.of("&&", Operator.AND, "||", Operator.OR);
  private static final Map<String, Operator> COMPARISONS =
      Map.of(
          "==", Operator.EQUAL,
          "!=", Operator.NOT_EQUAL,
          "<=", Operator.LESS_OR_EQUAL,
          ">=", Operator.GREATER_OR_EQUAL,
          "<", Operator.LESS,
          ">", Operator.GREATER);
  private static final Map<String, Operator> UNARY =
      Map.of(
          "log", Operator.LOG,
          "log2", Operator.LOG2,
          "log10", Operator.LOG10,
          "sqrt", Operator.SQRT,
          "sign", Operator.SIGN,
          "ceil", Operator.CEIL);

  /** SymPy, which read the formulas of version 1, writes asinh for MathML's arcsinh. */
  private static final Pattern SHORT_INVERSE =
      Pattern.compile("^a(?=(sin|cos|tan|cot|sec|csc)h?$)");

  private final TsvRow row;
  private final String column;
  private final Function<String, Formula> meaning;
  private final Matcher tokens;
  private String token = "";
  private int depth;

  private PetabMath(TsvRow row, String column, Function<String, Formula> meaning) {
    this.row = row;
    this.column = column;
    this.meaning = meaning;
    this.tokens = TOKEN.matcher(row.required(column));
  }

  /** The formula in a cell, with each name replaced by its meaning. */
  static Formula parse(TsvRow row, String column, Function<String, Formula> meaning) {
    PetabMath parser = new PetabMath(row, column, meaning);
    parser.advance();
    Formula formula = parser.logic();
    if (!parser.token.isEmpty()) {
      throw parser.unexpected();
    }
    return formula;
  }

  private Formula logic() {
    return leftToRight(LOGIC, () -> leftToRight(COMPARISONS, this::sum));
  }

  private Formula leftToRight(Map<String, Operator> operators, Supplier<Formula> operand) {
    int outerDepth = depth;
    Formula left = operand.get();
    for (Operator next = operators.get(token); next != null; next = operators.get(token)) {
      advance();
      deepen();
      left = call(next, left, operand.get());
    }
    depth = outerDepth;
    return left;
  }

  private Formula sum() {
    List<Formula> terms = new ArrayList<>(List.of(product()));
    while (token.equals("+") || token.equals("-")) {
      terms.add(advance().equals("-") ? Maths.negate(product()) : product());
    }
    return Maths.sum(terms);
  }

  private Formula product() {
    List<Formula> factors = new ArrayList<>(List.of(signed()));
    while (token.equals("*") || token.equals("/")) {
      factors.add(advance().equals("/") ? call(Operator.RECIPROCAL, signed()) : signed());
    }
    return Maths.product(factors);
  }

  private Formula signed() {
    deepen();
    Formula formula;
    if (accept("-")) {
      Formula operand = signed();
      formula = operand instanceof Formula.Literal n ? number(-n.value()) : Maths.negate(operand);
    } else if (accept("+")) {
      formula = signed();
    } else if (accept("!")) {
      formula = call(Operator.NOT, signed());
    } else {
      Formula base = operand();
      formula = accept("^") || accept("**") ? call(Operator.POW, base, signed()) : base;
    }
    depth--;
    return formula;
  }

  private Formula operand() {
    if (TsvRow.UNSIGNED.matcher(token).matches()) {
      return number(Double.parseDouble(advance()));
    }
    if (TsvRow.ID.matcher(token).matches()) {
      String name = advance();
      return accept("(") ? function(name, arguments()) : meaning.apply(name);
    }
    expect("(");
    Formula inner = logic();
    expect(")");
    return inner;
  }

  private List<Formula> arguments() {
    List<Formula> arguments = new ArrayList<>();
    do {
      arguments.add(logic());
    } while (accept(","));
    expect(")");
    return arguments;
  }

  private Formula function(String written, List<Formula> given) {
    String name = written.toLowerCase(Locale.ROOT);
    int count = given.size();
    if (name.equals("min") || name.equals("max")) {
      return new Formula.Call(name.equals("min") ? Operator.MIN : Operator.MAX, given);
    }
    if (name.equals("piecewise") && count % 2 == 1) {
      List<Formula> values = new ArrayList<>();
      List<Formula> conditions = new ArrayList<>();
      for (int i = 0; i + 1 < count; i += 2) {
        values.add(given.get(i));
        conditions.add(given.get(i + 1));
      }
      return Maths.piecewise(values, conditions, given.get(count - 1));
    }
    if (count == 2 && (name.equals("pow") || name.equals("power"))) {
      return new Formula.Call(Operator.POW, given);
    }
    if (count == 2 && name.equals("log")) {
      return Maths.logarithm(given.get(0), given.get(1));
    }
    if (count == 1 && UNARY.containsKey(name)) {
      return new Formula.Call(UNARY.get(name), given);
    }
    return Maths.function(SHORT_INVERSE.matcher(name).replaceFirst("arc"))
        .filter(function -> count == 1)
        .orElseThrow(
            () ->
                row.fault(
                    column,
                    "PEtab has no function "
                        + quote(written)
                        + " of "
                        + count
                        + (count == 1 ? " argument." : " arguments.")))
        .apply(given.get(0));
  }

  private void deepen() {
    if (++depth > Formula.DEFAULT_MAX_DEPTH) {
      throw row.fault(
          column, "the formula passes the nesting limit of " + Formula.DEFAULT_MAX_DEPTH + ".");
    }
  }

  /** Moves on, and returns the token left behind. The end is the empty token. */
  private String advance() {
    String passed = token;
    token = tokens.find() ? tokens.group() : "";
    return passed;
  }

  private boolean accept(String symbol) {
    boolean found = token.equals(symbol);
    if (found) {
      advance();
    }
    return found;
  }

  private void expect(String symbol) {
    if (!accept(symbol)) {
      throw unexpected();
    }
  }

  private InvalidRequest unexpected() {
    return row.fault(
        column,
        token.isEmpty()
            ? "the formula ends too early."
            : "unexpected " + quote(token) + " at character " + (tokens.start() + 1) + ".");
  }
}
