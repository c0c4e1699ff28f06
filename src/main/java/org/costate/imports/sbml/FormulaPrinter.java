package org.costate.imports.sbml;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.request.Limits;
import org.costate.request.RequestTooLarge;

/** Writes a formula as text that parses back to the same value, with few brackets. */
final class FormulaPrinter {
  /** From here on Java writes an exponent, which is shorter than all the digits. */
  private static final double LARGEST_PLAIN = 1e7;

  private enum Binding {
    OR,
    AND,
    NOT,
    COMPARISON,
    SUM,
    PRODUCT,
    POWER,
    ATOM
  }

  private static final Map<Operator, String> COMPARISONS =
      Map.of(
          Operator.LESS, " < ",
          Operator.LESS_OR_EQUAL, " <= ",
          Operator.GREATER, " > ",
          Operator.GREATER_OR_EQUAL, " >= ",
          Operator.EQUAL, " == ",
          Operator.NOT_EQUAL, " != ");

  private final StringBuilder text = new StringBuilder();

  private final Limits limits;
  private long written;

  /** A writer for all the formulas of one request, which it keeps within their limit. */
  FormulaPrinter(Limits limits) {
    this.limits = limits;
  }

  String write(Formula formula) {
    text.setLength(0);
    write(formula, Binding.OR);
    written += text.length();
    return text.toString();
  }

  private void write(Formula formula, Binding needed) {
    if (written + text.length() > limits.totalFormulaLength()) {
      throw new RequestTooLarge(
          limits.breach("totalFormulaLength", "The model's formulas have too many characters"));
    }
    boolean bracketed = binding(formula).compareTo(needed) < 0;
    text.append(bracketed ? "(" : "");
    if (formula instanceof Formula.Call call) {
      writeCall(call.operator(), call.arguments());
    } else if (formula instanceof Formula.Literal literal) {
      text.append(number(literal.value()));
    } else if (formula instanceof Formula.Name name) {
      // A bare "not" before another word would be read as the operator.
      text.append(name.name().equals("not") ? "(not)" : name.name());
    } else {
      throw new IllegalArgumentException("An imported formula reads no data.");
    }
    text.append(bracketed ? ")" : "");
  }

  private void writeCall(Operator operator, List<Formula> arguments) {
    switch (operator) {
      case OR -> join(arguments, " or ", Binding.OR);
      case AND -> join(arguments, " and ", Binding.AND);
      case NOT -> prefix("not ", arguments.get(0), Binding.ATOM);
      case ADD -> chain(arguments, " + ", Operator.NEGATE, " - ", Binding.SUM, Binding.PRODUCT);
      case MULTIPLY ->
          chain(arguments, "*", Operator.RECIPROCAL, "/", Binding.PRODUCT, Binding.POWER);
      case NEGATE -> prefix("-", arguments.get(0), Binding.PRODUCT);
      case RECIPROCAL -> prefix("1/", arguments.get(0), Binding.POWER);
      case POW -> join(arguments, "^", Binding.ATOM);
      default -> {
        String comparison = COMPARISONS.get(operator);
        if (comparison != null) {
          join(arguments, comparison, Binding.SUM);
        } else {
          text.append(operator.name().toLowerCase(Locale.ROOT)).append('(');
          join(arguments, ", ", Binding.OR);
          text.append(')');
        }
      }
    }
  }

  private void prefix(String symbol, Formula operand, Binding needed) {
    text.append(symbol);
    write(operand, needed);
  }

  private void join(List<Formula> parts, String separator, Binding needed) {
    for (int i = 0; i < parts.size(); i++) {
      prefix(i == 0 ? "" : separator, parts.get(i), needed);
    }
  }

  /** A sum within a sum gets no brackets, as some tools write every long sum in pairs. */
  private void chain(
      List<Formula> parts,
      String symbol,
      Operator inverse,
      String inverseSymbol,
      Binding plain,
      Binding inverted) {
    write(parts.get(0), plain);
    for (Formula part : parts.subList(1, parts.size())) {
      if (part instanceof Formula.Call call && call.operator() == inverse) {
        prefix(inverseSymbol, call.arguments().get(0), inverted);
      } else {
        prefix(symbol, part, plain);
      }
    }
  }

  private static Binding binding(Formula formula) {
    if (formula instanceof Formula.Literal literal) {
      return Double.isFinite(literal.value()) && literal.value() >= 0 ? Binding.ATOM : Binding.SUM;
    }
    if (!(formula instanceof Formula.Call call)) {
      return Binding.ATOM;
    }
    return switch (call.operator()) {
      case OR -> Binding.OR;
      case AND -> Binding.AND;
      case NOT -> Binding.NOT;
      case ADD, NEGATE -> Binding.SUM;
      case MULTIPLY, RECIPROCAL -> Binding.PRODUCT;
      case POW -> Binding.POWER;
      default -> COMPARISONS.containsKey(call.operator()) ? Binding.COMPARISON : Binding.ATOM;
    };
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "0/0" : value > 0 ? "1/0" : "-1/0";
    }
    return Math.abs(value) < LARGEST_PLAIN && value == Math.rint(value)
        ? Long.toString((long) value)
        : Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }
}
