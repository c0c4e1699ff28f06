package org.costate.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;

class DifferentiableTest {
  private static final double[] NOTHING = {};
  private static final List<String> SHAPES =
      List.of(
          "%s + %s",
          "%s - %s", "%s*%s", "%s/(2 + sin(%s))", "tanh(%s)*cos(%s)", "(1.5 + sin(%s))^tanh(%s)");

  private final Graph graph = new Graph();

  /** The states are x0, x1, … and the slots p0, p1, …. */
  private static Differentiable compile(
      Graph graph, Map<String, Formula> definitions, List<String> outputs, int size) {
    Scope scope =
        new Scope(
            graph,
            definitions::get,
            name ->
                graph.input(
                    name.startsWith("x") ? Port.STATE : Port.SLOTS,
                    Integer.parseInt(name.substring(1))),
            key -> 0);
    BitSet active = new BitSet();
    active.set(0, size);
    return new Differentiable(
        graph, outputs.stream().map(Formula::parse).mapToInt(scope::node).toArray(), size, active);
  }

  private static double[] run(
      Program program,
      int size,
      double[] x,
      double[] p,
      double[] seed,
      double[] slotSeed,
      double[] sum) {
    double[] out = new double[size];
    program.newKernel().run(0, x, p, seed, slotSeed, out, sum);
    return out;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static double[] moved(double[] from, double by, double[] along) {
    return IntStream.range(0, from.length).mapToDouble(i -> from[i] + by * along[i]).toArray();
  }

  private static Differentiable randomFunction(SplittableRandom random, int size) {
    List<String> names = new ArrayList<>();
    IntStream.range(0, size).forEach(i -> names.addAll(List.of("x" + i, "p" + i)));
    Map<String, Formula> definitions = new HashMap<>();
    for (int k = 0; k < 6 * size; k++) {
      String shape = SHAPES.get(random.nextInt(SHAPES.size()));
      definitions.put(
          "d" + k,
          Formula.parse(
              shape.formatted(
                  names.get(random.nextInt(names.size())),
                  names.get(random.nextInt(names.size())))));
      names.add("d" + k);
    }
    return compile(
        new Graph(), definitions, names.subList(names.size() - size, names.size()), size);
  }

  /** Sizes up to 80 give programs of one part and of many. */
  @Property(tries = 40, seed = "1")
  void tangentReverseJacobianAndDifferencesAgree(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int n = random.nextInt(1, 80);
    Differentiable function = randomFunction(random, n);
    double[][] v =
        IntStream.range(0, 5)
            .mapToObj(k -> random.doubles(n, -1, 1).toArray())
            .toArray(double[][]::new);
    double[] x = v[0];
    double[] p = v[1];
    double[] weights = v[4];

    double slope = dot(weights, run(function.tangent(), n, x, p, v[2], v[3], NOTHING));
    double ahead =
        dot(
            weights,
            run(
                function.value(),
                n,
                moved(x, 1e-6, v[2]),
                moved(p, 1e-6, v[3]),
                NOTHING,
                NOTHING,
                NOTHING));
    double behind =
        dot(
            weights,
            run(
                function.value(),
                n,
                moved(x, -1e-6, v[2]),
                moved(p, -1e-6, v[3]),
                NOTHING,
                NOTHING,
                NOTHING));
    double[] bySlot = new double[n];
    double[] byState = run(function.reverse(), n, x, p, weights, NOTHING, bySlot);
    Differentiable.Jacobian jacobian = function.jacobian().orElseThrow();
    double[] entries =
        run(jacobian.values(), jacobian.columns().length, x, p, NOTHING, NOTHING, NOTHING);
    double[] product = new double[n];
    for (int i = 0; i < n; i++) {
      for (int e = jacobian.rowStarts()[i]; e < jacobian.rowStarts()[i + 1]; e++) {
        product[jacobian.columns()[e]] += weights[i] * entries[e];
      }
    }

    assertThat(slope).isCloseTo((ahead - behind) / 2e-6, within(1e-7));
    assertThat(dot(byState, v[2]) + dot(bySlot, v[3])).isCloseTo(slope, within(1e-11));
    assertThat(product).containsExactly(byState, within(1e-11));
  }

  @Test
  void aBranchThatIsNotTakenLeavesNoNaN() {
    Differentiable function =
        compile(
            graph,
            Map.of(),
            List.of("if(x0 > 0, p0*sqrt(x0)*log(x0), 2*x0) + 1/(1 + exp(-2000*x0*p0))"),
            1);
    double[] minusOne = {-1};
    double[] one = {1};
    double[] bySlot = new double[1];

    assertThat(run(function.reverse(), 1, minusOne, one, one, NOTHING, bySlot)).containsExactly(2);
    assertThat(bySlot).containsExactly(0);
    assertThat(run(function.tangent(), 1, minusOne, one, one, one, NOTHING)).containsExactly(2);
  }

  @Test
  void aFittedExponentOnAZeroBaseHasTheDerivativeZero() {
    Differentiable function = compile(graph, Map.of(), List.of("x0^p0"), 1);

    for (double exponent : new double[] {0.5, 1, 2.5}) {
      double[] bySlot = new double[1];
      double[] byState =
          run(
              function.reverse(),
              1,
              new double[] {0},
              new double[] {exponent},
              new double[] {1},
              NOTHING,
              bySlot);
      assertThat(bySlot).containsExactly(0);
      assertThat(byState).containsExactly(exponent == 1 ? 1 : 0);
    }
  }

  @Test
  void definitionsThatDoubleAtEachLevelCostOnlyTheirText() {
    Map<String, Formula> definitions = new HashMap<>(Map.of("d0", Formula.parse("x0")));
    for (int k = 1; k <= 5000; k++) {
      definitions.put("d" + k, Formula.parse("(d%d + d%<d)/2".formatted(k - 1)));
    }
    Differentiable function = compile(graph, definitions, List.of("d5000"), 1);

    assertThat(graph.size()).isLessThan(11_000);
    assertThat(
            run(
                function.reverse(),
                1,
                new double[] {3},
                new double[1],
                new double[] {1},
                NOTHING,
                new double[1]))
        .containsExactly(1);
  }

  @Test
  void noPartOfALongProgramPassesTheSizeThatHotSpotCompiles() {
    int size = 3000;
    int[] roots = new int[size];
    Arrays.setAll(
        roots,
        i ->
            graph.select(
                graph.input(Port.STATE, 40_000 + i),
                graph.input(Port.SLOTS, i),
                graph.constant(i + 0.5)));
    List<Program.Output> outputs =
        Program.outputs(
            graph,
            IntStream.range(0, size).map(i -> graph.add(roots[i], roots[size - 1 - i])).toArray());
    KernelSchedule schedule = new KernelSchedule(graph, outputs);

    assertThat(schedule.parts())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            part ->
                assertThat(codeLength(new BytecodeEmitter(graph, schedule, part).classFile()))
                    .isBetween(10, 8000));
  }

  /** All that follows the constant pool, which is the code and a few dozen bytes. */
  private static int codeLength(byte[] classFile) {
    return classFile.length - new ClassReader(classFile).header;
  }
}
