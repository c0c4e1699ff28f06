package org.costate.fit.residuals;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.loss.ErrorTerm;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/** The unknowns that set a noise level and leave the curves alone. */
public final class NoiseUnknowns {
  private NoiseUnknowns() {}

  public static Set<Integer> of(Problem problem) {
    return of(problem, name -> true);
  }

  /** Those of some measured names. */
  public static Set<Integer> of(Problem problem, Predicate<String> chosen) {
    Set<Integer> found = new TreeSet<>();
    for (Problem.Series experiment : problem.experiments()) {
      Setup setup = experiment.setup();
      List<String> names =
          experiment.target().observations().terms().stream().map(ErrorTerm::name).toList();
      Set<Integer> inNoise =
          unknownsIn(
              setup,
              names.stream()
                  .filter(chosen)
                  .map(name -> Readings.level(experiment.target().loss().spec(name))));
      if (!inNoise.isEmpty()) {
        inNoise.removeAll(
            unknownsIn(
                setup,
                Stream.concat(
                    setup.equations().rates().values().stream(),
                    names.stream().map(Formula::variable))));
        found.addAll(inNoise);
      }
    }
    return found;
  }

  private static Set<Integer> unknownsIn(Setup setup, Stream<Formula> formulas) {
    Deque<Formula> pending = formulas.collect(Collectors.toCollection(ArrayDeque::new));
    Set<String> seen = new HashSet<>();
    Set<Integer> found = new HashSet<>();
    while (!pending.isEmpty()) {
      for (Formula.Name name : pending.remove().names()) {
        if (seen.add(name.name())) {
          Quantity parameter = setup.parameters().get(name.name());
          Formula formula =
              parameter instanceof Quantity.Derived derived
                  ? derived.formula()
                  : setup.equations().definitions().get(name.name());
          if (parameter instanceof Quantity.Unknown unknown) {
            found.add(unknown.index());
          } else if (formula != null) {
            pending.add(formula);
          }
        }
      }
    }
    return found;
  }
}
