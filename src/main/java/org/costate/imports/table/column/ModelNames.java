package org.costate.imports.table.column;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.formula.FormulaException;
import org.costate.formula.Operator;
import org.costate.formula.Vocabulary;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.request.EventSpec;
import org.costate.request.LossSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.notation.LeftSides;
import org.jspecify.annotations.Nullable;

/**
 * The names in a request that a header may mean.
 *
 * @param measurable empty when there is no model, and then every column of numbers is kept
 * @param settable known parameters, and names that formulas use but nothing declares
 * @param taken every name that means something else
 * @param labels the display names of what can be measured
 */
public record ModelNames(
    String timeName,
    Set<String> measurable,
    Set<String> settable,
    Set<String> taken,
    Map<String, String> labels) {
  public static final ModelNames NO_MODEL =
      new ModelNames("t", Set.of(), Set.of(), Set.of(), Map.of());

  private static final Pattern DERIVATIVE = Pattern.compile(".{1,50}['′’]|d.{1,50}/dt");

  /** The names of a request whose catalogue model is written out. Its faults are left for later. */
  public static ModelNames of(Request request) {
    ModelSpec model = request.model();
    if (model == null) {
      return NO_MODEL;
    }
    String time = Objects.requireNonNullElse(model.timeName(), "t");
    Set<String> measurable = new LinkedHashSet<>(LeftSides.states(model).keySet());
    measurable.addAll(model.observables().keySet());
    LossSpec loss = Objects.requireNonNullElse(request.loss(), LossSpec.EMPTY);
    Stream.concat(Stream.of(loss), loss.byName().values().stream())
        .map(LossSpec::expression)
        .filter(Objects::nonNull)
        .flatMap(ModelNames::parse)
        .forEach(formula -> formula.dataUses().forEach(data -> measurable.add(data.key())));
    Set<String> taken = new LinkedHashSet<>(List.of(time, "pi"));
    taken.addAll(model.definitions().keySet());
    taken.addAll(model.inputs().keySet());
    Map<String, Value> parameters = new LinkedHashMap<>(request.parameters());
    Set<String> settable = new LinkedHashSet<>();
    parameters.forEach(
        (name, value) -> (value instanceof Value.Unknown ? taken : settable).add(name));
    formulas(request, model)
        .flatMap(ModelNames::parse)
        .forEach(formula -> formula.names().forEach(name -> settable.add(name.name())));
    settable.removeAll(taken);
    settable.removeAll(measurable);
    Map<String, String> labels = new LinkedHashMap<>(model.labels());
    labels
        .keySet()
        .removeIf(name -> !measurable.contains(name) && !model.definitions().containsKey(name));
    return new ModelNames(time, measurable, settable, taken, labels);
  }

  boolean hasModel() {
    return !measurable.isEmpty();
  }

  boolean declares(String name) {
    return measurable.contains(name) || settable.contains(name) || taken.contains(name);
  }

  /**
   * Whether a header may mean a name that is not measurable, such as a parameter, an input or a
   * rate.
   */
  boolean resembles(String header) {
    String bare = LabelIndex.bare(header);
    return DERIVATIVE.matcher(bare).matches()
        || Stream.concat(settable.stream(), taken.stream())
            .anyMatch(name -> LabelIndex.bare(name).equals(bare));
  }

  /** How else a header may write a measured name: as a concentration, or as a derivative. */
  List<String> otherSpellings(String name) {
    if (!name.endsWith("'")) {
      return measurable.contains(name) ? List.of("[" + name + "]") : List.of();
    }
    String leibniz = "d" + name.substring(0, name.length() - 1) + "/d" + timeName;
    return List.of(name.replace('\'', '′'), name.replace('\'', '’'), leibniz);
  }

  /** The one name that can be measured, not counting its derivatives; null if there are more. */
  @Nullable String loneState() {
    List<String> names = measurable.stream().filter(name -> !name.endsWith("'")).limit(2).toList();
    return names.size() == 1 ? names.get(0) : null;
  }

  /** The name that has this display name, unless the text is a name itself or several have it. */
  String nameOf(String text) {
    List<String> names =
        labels.keySet().stream().filter(name -> text.equals(labels.get(name))).toList();
    return declares(text) || names.size() != 1 ? text : names.get(0);
  }

  private static Stream<String> formulas(Request request, ModelSpec model) {
    List<String> all = new ArrayList<>(request.derived().values());
    model.equations().values().forEach(text -> all.addAll(LeftSides.formulas(text)));
    request.doses().forEach(dose -> dose.formulas().forEach(all::add));
    request
        .experiments()
        .forEach(one -> one.doses().forEach(dose -> dose.formulas().forEach(all::add)));
    model.dosing().values().forEach(rule -> rule.formulas().forEach(all::add));
    all.addAll(model.definitions().values());
    all.addAll(model.observables().values());
    for (EventSpec event : model.events()) {
      all.addAll(event.at());
      all.addAll(event.set().values());
      Stream.of(event.every(), event.when()).filter(Objects::nonNull).forEach(all::add);
    }
    List<Value> values = new ArrayList<>(request.parameters().values());
    values.addAll(request.initial().values());
    Stream.ofNullable(request.t0()).forEach(values::add);
    for (Value value : values) {
      if (value instanceof Value.Expression expression) {
        all.add(expression.formula());
      }
    }
    return all.stream();
  }

  private static Stream<Formula> parse(String text) {
    try {
      return Stream.of(Formula.parse(text, Formula.DEFAULT_MAX_DEPTH, new AnyName()));
    } catch (FormulaException e) {
      return Stream.empty();
    }
  }

  /** Reads any call, such as a delay, for the names in its arguments. */
  private static final class AnyName implements Vocabulary {
    @Override
    public boolean declares(String name) {
      return true;
    }

    @Override
    public Formula call(Formula.Name function, List<Formula> arguments) {
      return new Formula.Call(Operator.ADD, arguments);
    }
  }
}
