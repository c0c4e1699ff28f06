package org.costate.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** A parsed formula. It can name numbers and do arithmetic, and reach nothing else. */
public sealed interface Formula {

  /** The nesting that {@link #parse(String)} allows. */
  int DEFAULT_MAX_DEPTH = 200;

  /** A number. */
  record Literal(double value) implements Formula {}

  /** A name, with the column (from 1) at which it was written, or 0 if it was not written. */
  record Name(String name, int column) implements Formula {}

  /** {@code data(KEY)}: the measured value in the column of that key. */
  record Data(String key, int column) implements Formula {}

  /** An operator or function with its arguments. */
  record Call(Operator operator, List<Formula> arguments) implements Formula {
    public Call {
      arguments = List.copyOf(arguments);
    }
  }

  /**
   * Parses a formula.
   *
   * @throws FormulaException with the column and the cause
   */
  static Formula parse(String text) {
    return parse(text, DEFAULT_MAX_DEPTH);
  }

  /** Parses a formula that nests at most {@code maxDepth} deep. A long sum is not nesting. */
  static Formula parse(String text, int maxDepth) {
    return parse(text, maxDepth, name -> true);
  }

  /** Parses a formula in which {@code e}, unless it is declared, is Euler's number. */
  static Formula parse(String text, int maxDepth, Vocabulary vocabulary) {
    return new Parser(text, maxDepth, vocabulary).parse();
  }

  static Formula number(double value) {
    return new Literal(value);
  }

  static Formula variable(String name) {
    return new Name(name, 0);
  }

  static Formula data(String key) {
    return new Data(key, 0);
  }

  /** Whether the text can stand as a name in a formula. */
  static boolean isName(String text) {
    return Lexer.isName(text);
  }

  /** Every use of a name, in reading order. The time and {@code pi} are names too. */
  default List<Name> names() {
    return leaves(Name.class);
  }

  /** Every use of {@code data(KEY)}, in reading order. */
  default List<Data> dataUses() {
    return leaves(Data.class);
  }

  /** This formula with the given names replaced, all at once. */
  default Formula substitute(Map<String, Formula> replacements) {
    if (this instanceof Name name) {
      return replacements.getOrDefault(name.name(), this);
    }
    if (this instanceof Call call) {
      List<Formula> arguments = new ArrayList<>(call.arguments().size());
      for (Formula argument : call.arguments()) {
        arguments.add(argument.substitute(replacements));
      }
      return new Call(call.operator(), arguments);
    }
    return this;
  }

  /** The value, by walking the tree: for checks, not for loops. Data has no value here (NaN). */
  default double evaluate(ToDoubleFunction<String> valueOfName) {
    return Lowering.evaluate(this, valueOfName);
  }

  /** This formula of one variable (and {@code pi}), compiled. The result is safe to share. */
  default DoubleUnaryOperator compile(String variable) {
    return Lowering.compile(this, variable, false);
  }

  /** As {@link #compile}, but the exact derivative by the variable. */
  default DoubleUnaryOperator compileDerivative(String variable) {
    return Lowering.compile(this, variable, true);
  }

  private <T extends Formula> List<T> leaves(Class<T> kind) {
    List<T> found = new ArrayList<>();
    visit(
        part -> {
          if (kind.isInstance(part)) {
            found.add(kind.cast(part));
          }
        });
    return found;
  }

  private void visit(Consumer<Formula> visitor) {
    visitor.accept(this);
    if (this instanceof Call call) {
      for (Formula argument : call.arguments()) {
        argument.visit(visitor);
      }
    }
  }
}
