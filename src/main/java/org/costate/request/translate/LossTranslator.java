package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.loss.Loss;
import org.costate.loss.LossType;
import org.costate.request.LossSpec;
import org.costate.request.MeasurementsSpec;
import org.costate.request.PerName;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.costate.request.fields.RecordFields;
import org.costate.request.recorded.LossDefaults;
import org.costate.request.recorded.NoiseFactors;
import org.jspecify.annotations.Nullable;

/** Checks and translates the loss. One {@link Loss} serves every experiment. */
final class LossTranslator {
  private final SymbolTable names;
  private final FormulaChecker formulas;
  private final FaultCollector faults;
  private final List<MeasurementsSpec> runs;
  private final NoiseFactors noise = new NoiseFactors();

  /** The keys of every experiment's data. */
  private final Set<String> columns = new LinkedHashSet<>();

  private final Set<String> withSdColumn = new HashSet<>();
  private final Set<String> inPlainSd = new HashSet<>();
  private final Set<String> read = new HashSet<>();

  LossTranslator(
      List<ExperimentRun> runs, SymbolTable names, FormulaChecker formulas, FaultCollector faults) {
    this.names = names;
    this.formulas = formulas;
    this.faults = faults;
    this.runs = runs.stream().map(ExperimentRun::measurements).toList();
    for (ExperimentRun run : runs) {
      MeasurementsSpec data = run.measurements();
      columns.addAll(data.values().keySet());
      columns.addAll(data.functions().keySet());
      withSdColumn.addAll(data.sd().keySet());
      if (data.synthetic() != null) {
        columns.addAll(SyntheticTranslator.names(data.synthetic(), names));
      }
    }
  }

  /** Whether a formula of the loss reads {@code data(key)}. */
  boolean reads(String key) {
    return read.contains(key);
  }

  Loss translate(@Nullable LossSpec given) {
    LossSpec spec =
        LossDefaults.complete(Objects.requireNonNullElse(given, LossSpec.EMPTY), runs, faults);
    Term common = term(spec, "/loss", new Term(LossType.SQUARED, null, null, null));
    Map<String, Term> terms = new LinkedHashMap<>();
    perName(spec.sd(), "/loss/sd")
        .forEach((name, sd) -> terms.put(name, new Term(common.type(), sd, common.shape(), null)));
    boolean huber = common.type() == LossType.HUBER;
    perName(huber ? spec.delta() : spec.dispersion(), huber ? "/loss/delta" : "/loss/dispersion")
        .forEach(
            (name, shape) ->
                terms.put(
                    name,
                    new Term(common.type(), terms.getOrDefault(name, common).sd(), shape, null)));
    spec.byName()
        .forEach(
            (name, own) -> {
              String at = child("/loss/byName", name);
              names.requireMeasurable(name, at);
              checkForOneName(own, at);
              terms.put(name, term(own, at, terms.getOrDefault(name, common)));
            });
    List<String> measured = columns.stream().filter(names.measurable()::contains).toList();
    for (String name : measured) {
      Term term = terms.getOrDefault(name, common);
      formulas.copy(term.sd(), "/loss/sd");
      formulas.copy(term.shape(), "/loss");
      warn(name, term, spec);
    }

    Map<String, org.costate.loss.LossSpec> byName = new LinkedHashMap<>();
    terms.forEach((name, term) -> byName.put(name, term.spec()));
    fitNoise(spec, measured, common.spec(), byName);
    return Loss.of(common.spec(), byName, measured);
  }

  NoiseFactors noise() {
    return noise;
  }

  /** Gives each name whose noise is to be fitted an error of its own, with a factor in it. */
  private void fitNoise(
      LossSpec spec,
      List<String> measured,
      org.costate.loss.LossSpec common,
      Map<String, org.costate.loss.LossSpec> byName) {
    boolean fitted = false;
    LossType passedOver = null;
    for (String name : measured) {
      Boolean own = spec.byName().getOrDefault(name, LossSpec.EMPTY).fitNoise();
      if (!Boolean.TRUE.equals(own == null ? spec.fitNoise() : own) || !hasReadings(name)) {
        continue;
      }
      org.costate.loss.LossSpec error = byName.getOrDefault(name, common);
      if (error.type().isLikelihood() && error.type() != LossType.POISSON) {
        byName.put(name, noise.add(name, error, runs));
        fitted = true;
      } else if (own != null) {
        refuseFitNoise(child("/loss/byName", name), error.type());
      } else {
        passedOver = error.type();
      }
    }
    if (!fitted && passedOver != null) {
      refuseFitNoise("/loss", passedOver);
    }
  }

  private boolean hasReadings(String name) {
    return runs.stream()
        .anyMatch(
            data ->
                data.synthetic() != null
                    || data.functions().containsKey(name)
                    || Arrays.stream(data.values().getOrDefault(name, new double[0]))
                        .anyMatch(Double::isFinite));
  }

  private void refuseFitNoise(String at, LossType type) {
    faults.add(
        at + "/fitNoise",
        type == LossType.POISSON
            ? "the poisson loss has no noise level to fit. For counts that scatter more widely, use negative-binomial."
            : "the %s loss is no likelihood, so a larger noise level would always fit better. Use gaussian, or laplace to resist outliers."
                .formatted(type.label()));
  }

  /** A loss that is no likelihood has no log(sd) term, so a fitted sd would grow without bound. */
  void warnOfFittedSd(List<Unknown> unknowns) {
    for (Unknown unknown : unknowns) {
      if (unknown.place() == Unknown.Place.PARAMETERS && inPlainSd.contains(unknown.name())) {
        faults.warn(
            "The unknown %s stands in the sd of a loss that is no likelihood, where a larger sd always fits better. To fit the noise, use the loss \"gaussian\"."
                .formatted(quote(unknown.name())));
      }
    }
  }

  private record Term(
      LossType type, @Nullable Formula sd, @Nullable Formula shape, @Nullable Formula expression) {
    org.costate.loss.LossSpec spec() {
      return new org.costate.loss.LossSpec(type, sd, shape, expression);
    }
  }

  /**
   * A setting that the spec leaves out comes from {@code outer}, if it means the same for both
   * types of loss.
   */
  private Term term(LossSpec spec, String at, Term outer) {
    String expression = spec.expression();
    if (expression != null) {
      faults.refuse(
          spec,
          at,
          "has no effect beside \"expression\". Write it into the formula.",
          "type",
          "sd",
          "delta",
          "dispersion");
      return new Term(LossType.EXPRESSION, null, null, formula(expression, at + "/expression"));
    }
    LossType type =
        "expression".equals(spec.type())
            ? outer.type()
            : SchemaCheck.choice(spec.type(), outer.type());
    if (!faults.anyUnder(at + "/type")) {
      if (!type.usesSd()) {
        faults.refuse(spec, at, "has no meaning for the loss " + quote(type.label()) + ".", "sd");
      }
      if (type != LossType.HUBER) {
        faults.refuse(spec, at, "applies only to the loss \"huber\".", "delta");
      }
      if (type != LossType.NEGATIVE_BINOMIAL) {
        faults.refuse(spec, at, "applies only to the loss \"negative-binomial\".", "dispersion");
      }
    }
    boolean same = type == outer.type();
    Formula shape =
        type == LossType.HUBER
            ? forAll(spec.delta(), at + "/delta", same ? outer.shape() : null)
            : forAll(spec.dispersion(), at + "/dispersion", same ? outer.shape() : null);
    Formula sd = forAll(spec.sd(), at + "/sd", type.usesSd() ? outer.sd() : null);
    return new Term(type, sd, shape, same ? outer.expression() : null);
  }

  private void checkForOneName(LossSpec own, String at) {
    faults.refuse(own, at, "cannot stand in the loss of one name.", "byName");
    for (RecordFields.Field field : RecordFields.fields(LossSpec.class).values()) {
      if (field.of(own) instanceof PerName setting && setting.all() == null) {
        faults.add(
            child(at, field.name()), "the loss of one name takes a number or a formula here.");
      }
    }
  }

  private @Nullable Formula forAll(
      @Nullable PerName setting, String at, @Nullable Formula otherwise) {
    String text = setting == null ? null : setting.all();
    return text == null ? otherwise : positive(text, at);
  }

  private Map<String, Formula> perName(@Nullable PerName setting, String at) {
    Map<String, Formula> byName = new LinkedHashMap<>();
    if (setting != null) {
      setting
          .byName()
          .forEach(
              (name, text) -> {
                names.requireMeasurable(name, child(at, name));
                byName.put(name, positive(text, child(at, name)));
              });
    }
    return byName;
  }

  private Formula positive(String text, String at) {
    Formula formula = formula(text, at);
    if (formula instanceof Formula.Literal literal && literal.value() <= 0) {
      faults.add(
          at,
          "the value must be more than 0, but is " + FaultCollector.number(literal.value()) + ".");
    }
    return formula;
  }

  private Formula formula(String text, String at) {
    Formula formula = formulas.ofModelAndData(text, at);
    faults.spend(
        "modelSize", (long) runs.size() * formula.dataUses().size(), at, SetupTranslator.SIZE);
    for (Formula.Data use : formula.dataUses()) {
      if (read.add(use.key()) && !columns.isEmpty() && !columns.contains(use.key())) {
        faults.add(
            at,
            "no measurements hold %s, which data(...) reads at column %d.%s"
                .formatted(quote(use.key()), use.column(), faults.suggestion(use.key(), columns)));
      }
    }
    return formula;
  }

  private void warn(String name, Term term, LossSpec spec) {
    Formula level = term.sd();
    if (level != null && !term.type().isLikelihood()) {
      level.names().forEach(use -> inPlainSd.add(use.name()));
    }
    PerName sd = spec.sd();
    if (sd != null
        && sd.all() == null
        && term.sd() == null
        && term.type().usesSd()
        && !withSdColumn.contains(name)) {
      faults.warn("loss.sd does not name " + quote(name) + ", so its sd is 1.");
    }
    if (term.type() == LossType.EXPRESSION && !read.contains(name)) {
      faults.warn("The loss never reads data(" + name + "), so those measurements have no effect.");
    }
  }
}
