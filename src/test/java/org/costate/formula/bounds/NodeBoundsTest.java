package org.costate.formula.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Operator;
import org.costate.formula.Port;
import org.costate.formula.Scope;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NodeBoundsTest {
  private static final LeafValues NO_LEAVES =
      new LeafValues() {
        @Override
        public double slot(int index) {
          return Double.NaN;
        }

        @Override
        public double state(int index, double time) {
          return Double.NaN;
        }
      };

  private static Optional<FeatureGraph> features(String formula) {
    Graph graph = new Graph();
    Scope scope =
        new Scope(
            graph,
            name -> null,
            name -> name.equals("t") ? graph.time() : graph.input(Port.STATE, 0),
            key -> graph.constant(0));
    int[] roots = {scope.node(Formula.parse(formula))};
    return FeatureGraph.of(graph, roots, state -> StateRole.FREE, slot -> false);
  }

  static Stream<String> everyOperation() {
    Stream<String> functions =
        Operator.functionNames().stream()
            .map(
                name ->
                    switch (name) {
                      case "if" -> "if(t, t, 1 - t)";
                      case "pow", "min", "max", "mod" -> name + "(t, 1.5 - t/3)";
                      default -> name + "(t)";
                    });
    return Stream.concat(
        functions,
        Stream.of(
            "t*(1 - t)",
            "-t*t",
            "(t + 1)/t",
            "t^17",
            "t^18",
            "t^(-17)",
            "t^(-18)",
            "t^(-1.5)",
            "t < 1 and t >= -1",
            "t > 1 or not (t > 0)",
            "floor(t) == 1"));
  }

  /** The compiled formula is the reference. The sine around it makes all its nodes count. */
  @ParameterizedTest
  @MethodSource("everyOperation")
  void boundsHoldEveryValueAndSamplesAreValues(String formula) {
    FeatureNode[] nodes = features("sin(" + formula + ")").orElseThrow().nodes;
    int inner = nodes[nodes.length - 1].a();
    NodeBounds bounds = new NodeBounds(nodes, NO_LEAVES);
    DoubleUnaryOperator compiled = Formula.parse(formula).compile("t");
    SplittableRandom random = new SplittableRandom(1);
    int defined = 0;
    for (int draw = 0; draw < 300; draw++) {
      double from = random.nextDouble(-4, 4);
      double to = from + Math.pow(10, random.nextDouble(-2, 1));
      bounds.cover(from, to);
      for (int k = 0; k < NodeSamples.COUNT; k++) {
        double value = compiled.applyAsDouble(NodeSamples.time(k, from, to));
        if (Double.isFinite(value)) {
          defined++;
          double rounding = 1e-12 * (1 + Math.abs(value));
          assertThat(value).isBetween(bounds.low[inner] - rounding, bounds.high[inner] + rounding);
          assertThat(bounds.samples(inner).values[k]).isBetween(value - rounding, value + rounding);
        }
      }
    }
    assertThat(defined).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exp(-x^2)/(1 + x)", "t*sin(x)", "(1 + t)^3*x - t/x"})
  void formulasThatCanMakeNoPulseNeedNoScan(String formula) {
    assertThat(features(formula)).isEmpty();
  }
}
