package org.costate.fit.derived;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.DerivedQuantity;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Port;
import org.costate.formula.Scope;
import org.costate.ode.Failures;

/** The derived quantities of one experiment at one point, each worked out when first asked for. */
final class QuantityValues {
  private static final double[] NOTHING = {};

  private final SolvedCurves curves;
  private final Map<String, DerivedQuantity> quantities;
  private final Map<String, Linearised> byName = new HashMap<>();

  /** The quantities are those that the experiment can see, its own and the shared ones. */
  QuantityValues(SolvedCurves curves, Map<String, DerivedQuantity> quantities) {
    this.curves = curves;
    this.quantities = quantities;
  }

  /**
   * The quantity of this name.
   *
   * @throws NoValue or a {@link SolveFailure}, if it cannot be had
   */
  Linearised of(String name) {
    Linearised known = byName.get(name);
    if (known == null) {
      DerivedQuantity quantity = quantities.get(name);
      // A quantity may be just the model's constant of the same name.
      boolean ofModel =
          quantity == null
              || (quantity.formula() instanceof Formula.Name only && only.name().equals(name));
      known =
          quantity == null || ofModel
              ? curves.ofConstant(Formula.variable(name))
              : evaluate(quantity);
      byName.put(name, known);
    }
    return known;
  }

  private Linearised evaluate(DerivedQuantity quantity) {
    quantity
        .features()
        .forEach(
            (name, feature) -> {
              List<Linearised> times = feature.times().stream().map(this::evaluate).toList();
              byName.put(
                  name, new FeatureReader(curves, feature.curve()).read(feature.kind(), times));
            });
    Linearised number = evaluate(quantity.formula());
    if (!Double.isFinite(number.value())) {
      throw new NoValue(
          "Its formula gives " + Failures.show(number.value()) + " at the estimates.");
    }
    return number;
  }

  private Linearised evaluate(Formula formula) {
    List<String> names = formula.names().stream().map(Formula.Name::name).distinct().toList();
    List<Linearised> parts = new ArrayList<>();
    for (String name : names) {
      parts.add(of(name));
    }
    if (names.isEmpty() || formula instanceof Formula.Name) {
      return names.isEmpty() ? curves.constant(formula.evaluate(name -> Double.NaN)) : parts.get(0);
    }
    Graph graph = new Graph();
    Scope scope =
        new Scope(
            graph,
            name -> null,
            name -> graph.input(Port.STATE, names.indexOf(name)),
            key -> graph.constant(Double.NaN));
    double[] out = new double[1 + names.size()];
    new Differentiable(graph, new int[] {scope.node(formula)}, names.size(), new BitSet())
        .gradient()
        .newKernel()
        .run(
            0,
            parts.stream().mapToDouble(Linearised::value).toArray(),
            NOTHING,
            NOTHING,
            NOTHING,
            out,
            NOTHING);
    Linearised number = curves.constant(out[0]);
    for (int k = 0; k < parts.size(); k++) {
      number = number.through(out[1 + k], parts.get(k));
    }
    return number;
  }
}
