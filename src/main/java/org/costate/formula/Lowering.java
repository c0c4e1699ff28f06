package org.costate.formula;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;

/** Turns formulas into graph nodes. */
final class Lowering {
  private static final double[] NOTHING = {};

  private final Graph graph;
  private final ToIntFunction<String> names;
  private final ToIntFunction<String> data;

  Lowering(Graph graph, ToIntFunction<String> names, ToIntFunction<String> data) {
    this.graph = graph;
    this.names = names;
    this.data = data;
  }

  static double evaluate(Formula formula, ToDoubleFunction<String> valueOfName) {
    Graph graph = new Graph();
    Lowering lowering =
        new Lowering(
            graph,
            name -> graph.constant(valueOfName.applyAsDouble(name)),
            key -> graph.constant(Double.NaN));
    return graph.value(lowering.lower(formula));
  }

  static DoubleUnaryOperator compile(Formula formula, String variable, boolean derivative) {
    Graph graph = new Graph();
    ToIntFunction<String> names =
        name ->
            name.equals(variable)
                ? graph.time()
                : graph.constant(name.equals("pi") ? Math.PI : Double.NaN);
    int root = new Lowering(graph, names, key -> graph.constant(Double.NaN)).lower(formula);
    int[] roots = {root};
    if (derivative) {
      roots =
          new Derivatives(graph)
              .forward(roots, leaf -> graph.op(leaf) == Op.TIME ? graph.constant(1) : Graph.NONE);
    }
    Program program = Program.setting(graph, roots);
    Kernel shared = program.newKernel();
    return time -> {
      double[] out = new double[1];
      (program.isStateless() ? shared : program.newKernel())
          .run(time, NOTHING, NOTHING, NOTHING, NOTHING, out, NOTHING);
      return out[0];
    };
  }

  int lower(Formula formula) {
    if (formula instanceof Formula.Literal literal) {
      return graph.constant(literal.value());
    }
    if (formula instanceof Formula.Name name) {
      return names.applyAsInt(name.name());
    }
    if (formula instanceof Formula.Data column) {
      return data.applyAsInt(column.key());
    }
    Formula.Call call = (Formula.Call) formula;
    List<Formula> arguments = call.arguments();
    if (call.operator() == Operator.MULTIPLY) {
      return product(arguments);
    }
    int[] operands = new int[arguments.size()];
    for (int k = 0; k < operands.length; k++) {
      operands[k] = lower(arguments.get(k));
    }
    return apply(call.operator(), operands);
  }

  private int product(List<Formula> factors) {
    int result = graph.constant(1);
    for (Formula factor : factors) {
      result =
          factor instanceof Formula.Call call && call.operator() == Operator.RECIPROCAL
              ? graph.divide(result, lower(call.arguments().get(0)))
              : graph.multiply(result, lower(factor));
    }
    return result;
  }

  private int apply(Operator operator, int[] operands) {
    int a = operands[0];
    int b = operands[operands.length > 1 ? 1 : 0];
    return switch (operator) {
      case ADD, AND, OR, MIN, MAX -> fold(operator, operands);
      case NEGATE -> graph.negate(a);
      case RECIPROCAL -> graph.divide(graph.constant(1), a);
      case LESS -> graph.apply(Op.LESS, a, b);
      case GREATER -> graph.apply(Op.LESS, b, a);
      case LESS_OR_EQUAL -> graph.apply(Op.ATMOST, a, b);
      case GREATER_OR_EQUAL -> graph.apply(Op.ATMOST, b, a);
      case EQUAL -> graph.apply(Op.EQUAL, a, b);
      case NOT_EQUAL -> graph.apply(Op.NOT, graph.apply(Op.EQUAL, a, b));
      case NOT -> graph.apply(Op.NOT, graph.truth(a));
      case IF -> graph.select(graph.truth(a), b, operands[2]);
      case POW -> graph.power(a, b);
      case MOD -> graph.subtract(a, graph.multiply(b, graph.apply(Op.FLOOR, graph.divide(a, b))));
      case CEIL -> graph.negate(graph.apply(Op.FLOOR, graph.negate(a)));
      case LOG2 -> graph.divide(graph.apply(Op.LOG, a), graph.constant(Math.log(2)));
      default -> graph.apply(Op.valueOf(operator.name()), a);
    };
  }

  private int fold(Operator operator, int[] operands) {
    boolean logical = operator == Operator.AND || operator == Operator.OR;
    int result = logical ? graph.truth(operands[0]) : operands[0];
    for (int k = 1; k < operands.length; k++) {
      int next = logical ? graph.truth(operands[k]) : operands[k];
      result =
          operator == Operator.ADD
              ? graph.add(result, next)
              : graph.apply(Op.valueOf(operator.name()), result, next);
    }
    return result;
  }
}
