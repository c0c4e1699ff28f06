package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.fit.CurveFeature;
import org.costate.fit.DerivedQuantity;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.formula.FormulaException;
import org.costate.formula.Operator;
import org.costate.formula.Vocabulary;
import org.costate.model.Setup;
import org.costate.request.Request;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;

/** Checks the derived quantities, and decides which are shared and which are each experiment's. */
final class DerivedTranslator {
  /** Quantities and calls that one experiment sees; each may cost several solves. */
  private static final int MOST_IN_EXPERIMENT = 200;

  /** Quantities times experiments, all of which stand in the result. */
  private static final int MOST_IN_ALL = 50_000;

  private static final String INFINITY = "inf";

  private static final Map<String, CurveFeature.Kind> FUNCTIONS =
      Map.of(
          "at", CurveFeature.Kind.AT,
          "integral", CurveFeature.Kind.INTEGRAL,
          "peak", CurveFeature.Kind.PEAK,
          "peakTime", CurveFeature.Kind.PEAK_TIME);

  private record Parsed(String at, Formula formula, Map<String, CurveFeature> features) {
    /** Its formula and the times of its features: all that must not change with time. */
    List<Formula> constants() {
      return Stream.concat(
              Stream.of(formula), features.values().stream().flatMap(one -> one.times().stream()))
          .toList();
    }

    /** One formula that uses all that this quantity does, apart from curves. */
    Formula uses() {
      return new Formula.Call(Operator.ADD, constants());
    }
  }

  private final FormulaChecker formulas;
  private final SymbolTable names;
  private final FaultCollector faults;
  private final Map<String, Parsed> common;
  private final List<Map<String, Parsed>> byRun = new ArrayList<>();
  private int calls;
  private int total;

  /** Reads the top-level quantities, which every run must then have the names for. */
  DerivedTranslator(Request request, FormulaChecker formulas, FaultCollector faults) {
    this.formulas = formulas;
    this.names = formulas.names();
    this.faults = faults;
    common = read(request.derived(), Map.of(), "/derived");
  }

  static boolean isFunction(String name) {
    return FUNCTIONS.containsKey(name);
  }

  /** Reads a run's own quantities. Call it for each run in order, before its setup is drafted. */
  void read(ExperimentRun run) {
    Map<String, String> own = run.spec().derived();
    Map<String, Parsed> seen = own.isEmpty() ? common : read(own, common, run.at() + "/derived");
    byRun.add(seen);
    total += seen.size();
    if (total > MOST_IN_ALL) {
      throw faults.fatal(
          "/derived",
          "there may be at most " + MOST_IN_ALL + " derived quantities over all experiments.");
    }
  }

  /** The inherited quantities with these laid over them, each after those that it uses. */
  private Map<String, Parsed> read(
      Map<String, String> texts, Map<String, Parsed> inherited, String parent) {
    Set<String> known = new HashSet<>(inherited.keySet());
    known.addAll(texts.keySet());
    requireFew(known.size(), parent);
    Map<String, Parsed> all = new LinkedHashMap<>(inherited);
    texts.forEach((name, text) -> all.put(name, parse(name, text, child(parent, name), known)));
    requireFew(all.values().stream().mapToInt(one -> 1 + one.features.size()).sum(), parent);
    Map<String, Formula> uses = new LinkedHashMap<>();
    all.forEach(
        (name, one) -> uses.put(name, names.kind(name) == null ? one.uses() : Formula.number(0)));
    Map<String, Parsed> ordered = new LinkedHashMap<>();
    new DependencyOrder(uses, Map.of(), faults)
        .order(all.keySet(), name -> Objects.requireNonNull(all.get(name)).at)
        .keySet()
        .forEach(name -> ordered.put(name, Objects.requireNonNull(all.get(name))));
    return ordered;
  }

  private void requireFew(int count, String at) {
    if (count > MOST_IN_EXPERIMENT) {
      throw faults.fatal(
          at,
          "there may be at most %d derived quantities and calls of at, integral, peak and peakTime together."
              .formatted(MOST_IN_EXPERIMENT));
    }
  }

  private Parsed parse(String name, String text, String at, Set<String> known) {
    Map<String, CurveFeature> features = new LinkedHashMap<>();
    Formula formula = formulas.ofResult(text, at, new Functions(known, features));
    Parsed parsed = new Parsed(at, formula, features);
    boolean repeats = formula instanceof Formula.Name only && only.name().equals(name);
    SymbolTable.Kind kind = names.kind(name);
    if (name.isBlank()
        || name.length() > SchemaCheck.LONGEST_NAME
        || name.equals("experiments")
        || name.startsWith("#")) {
      faults.add(at, quote(name) + " cannot be the name of a derived quantity. Choose another.");
    } else if (kind != null && !repeats) {
      faults.add(at, quote(name) + " is already " + kind.phrase + ". Choose another name.");
    }
    for (CurveFeature feature : features.values()) {
      feature.curve().names().stream()
          .filter(
              use ->
                  features.containsKey(use.name())
                      || (names.kind(use.name()) == null && known.contains(use.name())))
          .findFirst()
          .ifPresentOrElse(
              use ->
                  faults.add(
                      at,
                      "the derived value at column "
                          + use.column()
                          + " cannot stand in a curve. Move it out of the call."),
              () -> formulas.requireDeclared(feature.curve(), at));
    }
    parsed.uses().names().stream()
        .filter(use -> !features.containsKey(use.name()))
        .forEach(use -> requireConstant(use, at, known));
    return parsed;
  }

  private void requireConstant(Formula.Name use, String at, Set<String> known) {
    String name = use.name();
    if (names.kind(name) != null) {
      names.use(name);
      if (formulas.varies(name)) {
        faults.add(
            at,
            "%s changes with time. Write at(%2$s, TIME), integral(%2$s, FROM, TO) or peak(%2$s, FROM, TO)."
                .formatted(FormulaChecker.place(use), name));
      }
    } else if (!known.contains(name)
        && !name.equals("pi")
        && !formulas.delays().noteUse(name, at)) {
      List<String> all = Stream.concat(names.all().stream(), known.stream()).toList();
      names.missFormula();
      faults.add(
          at, "unknown name " + FormulaChecker.place(use) + "." + faults.suggestion(name, all));
    }
  }

  /** There are none if a run has no series, as when a request is only searched for faults. */
  List<DerivedQuantity> quantities(List<ExperimentRun> runs, List<Problem.Series> series) {
    if (series.size() < runs.size()) {
      return List.of();
    }
    List<DerivedQuantity> all = new ArrayList<>();
    Set<String> shared = new HashSet<>();
    common.forEach(
        (name, one) -> {
          if (runs.get(0).at().isEmpty()
              || isShared(name, one, shared, runs, series.get(0).setup())) {
            shared.add(name);
            all.add(new DerivedQuantity(null, name, one.formula, one.features));
          }
        });
    for (int i = 0; i < runs.size(); i++) {
      String experiment = series.get(i).name();
      byRun
          .get(i)
          .forEach(
              (name, one) -> {
                if (!shared.contains(name)) {
                  all.add(new DerivedQuantity(experiment, name, one.formula, one.features));
                }
              });
    }
    return all;
  }

  /** Whether it reads no curve, and nothing that an experiment gives a value of its own. */
  private boolean isShared(
      String name, Parsed one, Set<String> shared, List<ExperimentRun> runs, Setup setup) {
    Set<String> reached = new HashSet<>();
    one.formula.names().forEach(use -> reached.add(use.name()));
    boolean usesOwn =
        reached.stream()
            .anyMatch(
                used ->
                    names.kind(used) == null && common.containsKey(used) && !shared.contains(used));
    new DependencyOrder(setup.equations().definitions(), setup.parameters(), faults)
        .order(List.copyOf(reached), used -> one.at)
        .values()
        .forEach(formula -> formula.names().forEach(use -> reached.add(use.name())));
    return one.features.isEmpty()
        && !usesOwn
        && runs.stream()
            .map(ExperimentRun::spec)
            .noneMatch(
                spec ->
                    spec.derived().containsKey(name)
                        || !Collections.disjoint(reached, spec.parameters().keySet()));
  }

  /** Notes each call, and puts in its place a name that no user can write. */
  private final class Functions implements Vocabulary {
    private final Set<String> quantities;
    private final Map<String, CurveFeature> features;

    Functions(Set<String> quantities, Map<String, CurveFeature> features) {
      this.quantities = quantities;
      this.features = features;
    }

    @Override
    public boolean declares(String name) {
      return quantities.contains(name) || names.kind(name) != null;
    }

    @Override
    public void tookEuler() {
      formulas.vocabulary().tookEuler();
    }

    @Override
    public List<String> functions() {
      return FUNCTIONS.keySet().stream().sorted().toList();
    }

    @Override
    public @Nullable Formula call(Formula.Name function, List<Formula> arguments) {
      CurveFeature.Kind kind = FUNCTIONS.get(function.name());
      if (kind == null) {
        return formulas.vocabulary().call(function, arguments);
      }
      int wanted = kind == CurveFeature.Kind.AT ? 2 : 3;
      if (arguments.size() != wanted) {
        throw new FormulaException(
            "%s takes %d arguments but has %d".formatted(function.name(), wanted, arguments.size()),
            function.column(),
            "Write " + function.name() + (wanted == 2 ? "(X, TIME)." : "(X, FROM, TO)."));
      }
      List<Formula> times = arguments.stream().skip(1).map(this::time).toList();
      String name = "#" + ++calls;
      features.put(name, new CurveFeature(kind, arguments.get(0), times));
      return new Formula.Name(name, function.column());
    }

    private Formula time(Formula written) {
      return written instanceof Formula.Name only
              && only.name().equalsIgnoreCase(INFINITY)
              && !declares(only.name())
          ? Formula.number(Double.POSITIVE_INFINITY)
          : written;
    }
  }
}
