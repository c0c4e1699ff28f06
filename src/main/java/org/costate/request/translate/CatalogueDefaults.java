package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.number;
import static org.costate.request.check.FaultCollector.quote;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.model.Binding;
import org.costate.model.Equations;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.Catalogue;
import org.costate.request.CatalogueEntry;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;

/**
 * Names the known values that a catalogue model supplies and the request leaves alone. A wrong dose
 * or population fits as well as the right one, so no later check can notice it.
 */
final class CatalogueDefaults {
  /** This model has its population written into its equations, as its paper does. */
  private static final String FIXED_POPULATION = "si";

  private CatalogueDefaults() {}

  /** There is one series for each run. */
  static void warn(
      Request asGiven,
      List<ExperimentRun> runs,
      List<Problem.Series> series,
      FaultCollector faults) {
    ModelSpec model = asGiven.model();
    String id = model == null ? null : model.id();
    CatalogueEntry entry = id == null ? null : Catalogue.find(id).orElse(null);
    if (model == null || entry == null) {
      return;
    }
    if (FIXED_POPULATION.equals(id)
        && !model.equations().keySet().containsAll(entry.equations().keySet())) {
      faults.warn(
          "The catalogue's model \"si\" has a population of 10 in its equations, which sets the"
              + " scale of beta. For another, use the model \"sir\" and give \"parameters\":"
              + " {\"N\": ...}.");
    }
    Equations equations = series.get(0).setup().equations();
    entry
        .parameters()
        .forEach(
            (name, value) -> {
              if (value instanceof Value.Known known && !asGiven.parameters().containsKey(name)) {
                boolean inEquations =
                    uses(equations.rates().values(), name)
                        || uses(equations.definitions().values(), name);
                List<ExperimentRun> relying =
                    IntStream.range(0, runs.size())
                        .filter(i -> !runs.get(i).spec().parameters().containsKey(name))
                        .filter(
                            i ->
                                new Quantity.Known(known.value())
                                    .equals(series.get(i).setup().parameters().get(name)))
                        .filter(i -> inEquations || uses(series.get(i).setup(), name))
                        .mapToObj(runs::get)
                        .toList();
                if (!relying.isEmpty()) {
                  faults.warn(
                      "No %1$s is given%2$s, so the catalogue's default holds: %1$s = %3$s. It sets the scale of the answer, and a wrong value can fit as well as the right one. Give yours as \"parameters\": {\"%1$s\": ...}."
                          .formatted(name, where(relying, runs.size()), number(known.value())));
                }
              }
            });
  }

  private static String where(List<ExperimentRun> relying, int runs) {
    String others = relying.size() > 1 ? " and " + (relying.size() - 1) + " more" : "";
    return relying.size() == runs ? "" : " for experiment " + quote(relying.get(0).name()) + others;
  }

  private static boolean uses(Setup setup, String name) {
    Stream<Formula> derived =
        Binding.quantities(setup)
            .filter(Quantity.Derived.class::isInstance)
            .map(quantity -> ((Quantity.Derived) quantity).formula());
    Setup settling = setup.equilibration();
    return uses(derived.toList(), name)
        || setup.events().stream().anyMatch(event -> uses(event.assignments().values(), name))
        || (settling != null && uses(settling, name));
  }

  private static boolean uses(Collection<Formula> formulas, String name) {
    return formulas.stream()
        .flatMap(formula -> formula.names().stream())
        .anyMatch(use -> use.name().equals(name));
  }
}
