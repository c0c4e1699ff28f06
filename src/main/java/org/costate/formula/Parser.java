package org.costate.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.formula.Lexer.Kind;
import org.costate.formula.Lexer.Token;

/** Recursive descent, from the loosest binding ({@code or}) to the tightest ({@code ^}). */
final class Parser {
  /** A token can be as long as its formula, so a message quotes only its start. */
  private static final int LONGEST_QUOTE = 60;

  private static final Map<String, Operator> COMPARISONS =
      Map.of(
          "<", Operator.LESS,
          "<=", Operator.LESS_OR_EQUAL,
          ">", Operator.GREATER,
          ">=", Operator.GREATER_OR_EQUAL,
          "==", Operator.EQUAL,
          "!=", Operator.NOT_EQUAL);

  private final List<Token> tokens;
  private final int maxDepth;
  private final Vocabulary vocabulary;
  private int position;
  private int depth;

  Parser(String text, int maxDepth, Vocabulary vocabulary) {
    this.vocabulary = vocabulary;
    this.tokens = Lexer.tokens(text);
    this.maxDepth = maxDepth;
  }

  Formula parse() {
    Formula formula = disjunction();
    if (peek().kind() != Kind.END) {
      throw unexpected("");
    }
    return formula;
  }

  private Formula disjunction() {
    List<Formula> parts = new ArrayList<>();
    do {
      parts.add(conjunction());
    } while (accept("or"));
    return joined(Operator.OR, parts);
  }

  private Formula conjunction() {
    List<Formula> parts = new ArrayList<>();
    do {
      parts.add(negation());
    } while (accept("and"));
    return joined(Operator.AND, parts);
  }

  // "not" is an operator only before an operand, so that it can also be a user's name.
  private Formula negation() {
    if (peek().is("not") && startsOperand(tokens.get(position + 1))) {
      position++;
      return call(Operator.NOT, nested(this::negation));
    }
    return comparison();
  }

  /** A chain such as {@code 0 < t < 1} holds when each of its links does. */
  private Formula comparison() {
    Formula left = sum();
    List<Formula> links = new ArrayList<>();
    for (Operator link = COMPARISONS.get(peek().text());
        link != null;
        link = COMPARISONS.get(peek().text())) {
      Token token = tokens.get(position++);
      // The middle operand of a chain is used twice, so nested chains would double the tree at each
      // level.
      if (!links.isEmpty() && holdsConjunction(left)) {
        throw new FormulaException(
            "chained comparisons are nested", token.column(), "Join them with \"and\".");
      }
      Formula right = sum();
      links.add(new Formula.Call(link, List.of(left, right)));
      left = right;
    }
    return links.isEmpty() ? left : joined(Operator.AND, links);
  }

  private static boolean holdsConjunction(Formula formula) {
    return formula instanceof Formula.Call call
        && (call.operator() == Operator.AND
            || call.arguments().stream().anyMatch(Parser::holdsConjunction));
  }

  private Formula sum() {
    List<Formula> terms = new ArrayList<>(List.of(product()));
    while (peek().is("+") || peek().is("-")) {
      boolean minus = tokens.get(position++).is("-");
      terms.add(minus ? call(Operator.NEGATE, product()) : product());
    }
    return joined(Operator.ADD, terms);
  }

  private Formula product() {
    List<Formula> factors = new ArrayList<>(List.of(signed()));
    while (peek().is("*") || peek().is("/")) {
      boolean divides = tokens.get(position++).is("/");
      factors.add(divides ? call(Operator.RECIPROCAL, signed()) : signed());
    }
    return joined(Operator.MULTIPLY, factors);
  }

  private Formula signed() {
    if (accept("-")) {
      return call(Operator.NEGATE, nested(this::signed));
    }
    if (accept("+")) {
      return nested(this::signed);
    }
    if (isEuler(peek()) && tokens.get(position + 1).is("^")) {
      position += 2;
      return call(Operator.EXP, nested(this::signed));
    }
    Formula base = operand();
    return accept("^") ? new Formula.Call(Operator.POW, List.of(base, nested(this::signed))) : base;
  }

  private Formula operand() {
    Token token = peek();
    if (!startsOperand(token)) {
      throw unexpected("A number, a name or \"(\" should stand there.");
    }
    position++;
    if (token.kind() == Kind.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw new FormulaException("the number is too large", token.column(), "");
      }
      return new Formula.Literal(value);
    }
    if (token.kind() == Kind.WORD) {
      return accept("(") ? function(token) : name(token);
    }
    Formula inner = nested(this::disjunction);
    close(token.is("[") ? "]" : ")");
    return inner;
  }

  private Formula name(Token word) {
    if (isEuler(word)) {
      vocabulary.tookEuler();
      return new Formula.Literal(Math.E);
    }
    // Leibniz's dx/dt is the state x' of a second-order equation.
    if (isDifferential(word) && peek().is("/") && isDifferential(tokens.get(position + 1))) {
      String velocity = word.text().substring(1) + "'";
      if (vocabulary.declares(velocity)) {
        position += 2;
        return new Formula.Name(velocity, word.column());
      }
    }
    return new Formula.Name(word.text(), word.column());
  }

  private boolean isEuler(Token token) {
    return token.is("e") && !vocabulary.declares("e");
  }

  private boolean isDifferential(Token token) {
    return token.text().startsWith("d")
        && !vocabulary.declares(token.text())
        && vocabulary.declares(token.text().substring(1));
  }

  private Formula function(Token name) {
    List<Formula> arguments = new ArrayList<>();
    if (!peek().is(")")) {
      do {
        arguments.add(nested(this::disjunction));
      } while (accept(","));
    }
    close(")");
    if (name.is("data")) {
      if (arguments.size() == 1 && arguments.get(0) instanceof Formula.Name measured) {
        return new Formula.Data(measured.name(), measured.column());
      }
      throw new FormulaException("data(...) takes one measured name", name.column(), "");
    }
    Operator operator = Operator.function(name.text()).orElse(null);
    if (operator == null) {
      return Optional.ofNullable(
              vocabulary.call(new Formula.Name(name.text(), name.column()), arguments))
          .orElseThrow(() -> unknownFunction(name));
    }
    if (!operator.takes(arguments.size())) {
      int wanted = operator.fewestArguments();
      throw new FormulaException(
          name.text()
              + " takes "
              + wanted
              + (wanted == 1 ? " argument" : " arguments")
              + " but has "
              + arguments.size(),
          name.column(),
          "");
    }
    return new Formula.Call(operator, arguments);
  }

  private FormulaException unknownFunction(Token name) {
    List<String> known = new ArrayList<>(Operator.functionNames());
    known.addAll(vocabulary.functions());
    String near = Spelling.suggestion(name.text(), known);
    return new FormulaException(
        "unknown function " + quoted(name),
        name.column(),
        near.isEmpty() ? "For a product, write * before the bracket." : near);
  }

  private Formula nested(Supplier<Formula> rule) {
    if (++depth > maxDepth) {
      throw new FormulaException(
          "the formula passes the nesting limit of " + maxDepth,
          peek().column(),
          "Move a part of it into a definition.");
    }
    Formula formula = rule.get();
    depth--;
    return formula;
  }

  private void close(String bracket) {
    if (!accept(bracket)) {
      throw unexpected("A \"" + bracket + "\" is missing.");
    }
  }

  private FormulaException unexpected(String remedy) {
    Token token = peek();
    if (token.kind() == Kind.END) {
      return new FormulaException("the formula ends too early", token.column(), remedy);
    }
    return new FormulaException(
        "unexpected " + quoted(token),
        token.column(),
        startsOperand(token) ? "Is an operator such as * missing before it?" : remedy);
  }

  private static String quoted(Token token) {
    String text = token.text();
    return "\""
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text)
        + "\"";
  }

  private static boolean startsOperand(Token token) {
    return token.kind() == Kind.NUMBER
        || token.kind() == Kind.WORD
        || token.is("(")
        || token.is("[");
  }

  private Token peek() {
    return tokens.get(position);
  }

  private boolean accept(String text) {
    boolean found = peek().is(text);
    if (found) {
      position++;
    }
    return found;
  }

  private static Formula call(Operator operator, Formula argument) {
    return new Formula.Call(operator, List.of(argument));
  }

  private static Formula joined(Operator operator, List<Formula> parts) {
    return parts.size() == 1 ? parts.get(0) : new Formula.Call(operator, parts);
  }
}
