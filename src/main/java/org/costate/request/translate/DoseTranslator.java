package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.model.Dosing;
import org.costate.model.Equations;
import org.costate.model.Quantity;
import org.costate.request.DoseSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.RecordFields;
import org.jspecify.annotations.Nullable;

/** Checks the doses of a request, and joins each with what the model does to doses. */
final class DoseTranslator {
  private static final Quantity ZERO = new Quantity.Known(0);
  private static final Quantity ONE = new Quantity.Known(1);

  /** A quantity with the inputs that it reads, which a dose must give. */
  private record Term(Quantity quantity, Set<String> inputs) {
    static Term of(Quantity quantity) {
      return new Term(quantity, Set.of());
    }
  }

  private record StateRule(Term lag, Term fraction, @Nullable Term duration, @Nullable Term rate) {
    static final StateRule PLAIN = new StateRule(Term.of(ZERO), Term.of(ONE), null, null);
  }

  private record Pace(Dosing.Delivery delivery, Term term) {}

  private final FormulaChecker formulas;
  private final Map<String, Formula> definitions;
  private final FaultCollector faults;
  private final Map<String, StateRule> rules = new HashMap<>();
  private final List<WrittenDose> shared;
  private final Set<String> infused;

  DoseTranslator(
      Request request,
      ModelSpec model,
      Equations equations,
      List<ExperimentRun> runs,
      FormulaChecker formulas,
      FaultCollector faults) {
    this.formulas = formulas;
    this.definitions = equations.definitions();
    this.faults = faults;
    model.dosing().forEach((state, rule) -> rules.put(state, rule(state, rule)));
    shared = translate(request.doses(), "/doses");
    List<DoseSpec> all =
        Stream.concat(
                request.doses().stream(), runs.stream().flatMap(run -> run.spec().doses().stream()))
            .toList();
    // Every experiment gets the same inflows, so that all share one compiled model.
    infused =
        all.stream()
            .filter(this::mayInfuse)
            .flatMap(spec -> Stream.ofNullable(spec.into()))
            .filter(formulas.names().states()::contains)
            .collect(Collectors.toUnmodifiableSet());
    Set<String> dosed =
        all.stream().flatMap(spec -> Stream.ofNullable(spec.into())).collect(Collectors.toSet());
    for (String state : model.dosing().keySet()) {
      if (!dosed.contains(state)) {
        faults.warn(
            "No dose goes into %s, so its \"dosing\" has no effect. It acts on \"doses\" and on dose records, not on initial values or events."
                .formatted(quote(state)));
      }
    }
  }

  /** The request's doses and the run's own. */
  DoseSchedule schedule(ExperimentRun run) {
    String at = run.at() + "/doses";
    List<WrittenDose> all = new ArrayList<>(shared);
    all.addAll(translate(run.spec().doses(), at));
    faults.requireWithin("events", all.size(), at, "doses");
    faults.spend("modelSize", shared.size(), at, SetupTranslator.SIZE);
    return new DoseSchedule(all, infused, run.prefix(), faults);
  }

  private boolean mayInfuse(DoseSpec spec) {
    StateRule rule = rules.getOrDefault(spec.into(), StateRule.PLAIN);
    return spec.duration() != null
        || spec.rate() != null
        || (!"none".equals(spec.modelled()) && (rule.duration != null || rule.rate != null));
  }

  private StateRule rule(String state, DoseSpec.Rule spec) {
    String at = child("/model/dosing", state);
    formulas.names().requireState(state, at);
    Term lag = term(spec.lag(), at + "/lag");
    Term fraction = term(spec.fraction(), at + "/fraction");
    Term duration = term(spec.duration(), at + "/duration");
    Term rate = term(spec.rate(), at + "/rate");
    requireSign(lag, true, at + "/lag", "a lag cannot be negative.");
    requireSign(duration, false, at + "/duration", "a modelled duration must be positive.");
    requireSign(rate, false, at + "/rate", "a modelled rate must be positive.");
    return new StateRule(
        lag == null ? StateRule.PLAIN.lag : lag,
        fraction == null ? StateRule.PLAIN.fraction : fraction,
        duration,
        rate);
  }

  private List<WrittenDose> translate(List<DoseSpec> specs, String parent) {
    List<WrittenDose> written = new ArrayList<>();
    for (int i = 0; i < specs.size(); i++) {
      DoseSpec spec = specs.get(i);
      String at = child(parent, i);
      faults.requireWithin("events", (long) written.size() + spec.at().size(), parent, "doses");
      faults.spend("modelSize", spec.at().size(), at, SetupTranslator.SIZE);
      if (spec.at().isEmpty()) {
        faults.add(at + "/at", "a dose needs \"at\", its time.");
      }
      boolean steady = Boolean.TRUE.equals(spec.steady());
      boolean resets = Boolean.TRUE.equals(spec.reset());
      boolean superposes = Boolean.TRUE.equals(spec.superpose());
      if (superposes && (resets || !steady)) {
        faults.add(
            at + "/superpose", "\"superpose\" applies only to a steady regimen without \"reset\".");
      }
      Dosing.Side side =
          spec.sampled() == null
              ? Dosing.Side.UNSTATED
              : "before".equals(spec.sampled())
                  ? Dosing.Side.AFTER_SAMPLES
                  : Dosing.Side.BEFORE_SAMPLES;
      Function<Quantity, Dosing.@Nullable Dose> dose = dose(spec, side, at);
      for (int k = 0; k < spec.at().size(); k++) {
        Quantity time =
            formulas.ofParameters(
                spec.at().get(k), spec.at().size() == 1 ? at + "/at" : at + "/at/" + k);
        written.add(new WrittenDose(at, time, side, dose.apply(time), steady, resets, superposes));
      }
    }
    return written;
  }

  /** The dose at any one of its times. */
  private Function<Quantity, Dosing.@Nullable Dose> dose(
      DoseSpec spec, Dosing.Side side, String at) {
    String into = spec.into();
    if (into == null) {
      if (!Boolean.TRUE.equals(spec.reset())
          || !List.of("at", "reset", "sampled").containsAll(RecordFields.given(spec))) {
        faults.add(at + "/into", "a dose needs \"into\", the state that it is added to.");
      }
      return time -> null;
    }
    formulas.names().requireState(into, at + "/into");
    StateRule rule = rules.getOrDefault(into, StateRule.PLAIN);
    Pace pace = pace(spec, into, rule, at);
    boolean steady = Boolean.TRUE.equals(spec.steady());
    Term amount = term(spec.amount(), at + "/amount");
    if (steady
        && spec.every() == null
        && pace.delivery == Dosing.Delivery.AT_RATE
        && (amount == null || amount.quantity.equals(ZERO))) {
      faults.refuse(spec, at, "has no meaning for a constant infusion.", "count");
      requireCovariates(spec, at, pace.term);
      return time ->
          new Dosing.Dose(
              into,
              ZERO,
              time,
              ZERO,
              1,
              Dosing.Delivery.CONSTANT_UNTIL,
              pace.term.quantity,
              ZERO,
              ONE,
              spec.covariates(),
              side);
    }
    if (amount == null) {
      faults.add(
          at + "/amount",
          "a dose needs its \"amount\". For an infusion, that is the rate times the duration.");
      return time -> null;
    }
    if (pace.delivery == Dosing.Delivery.AT_RATE) {
      requireSign(amount, true, at + "/amount", "at a given rate the amount cannot be negative.");
    }
    requireCovariates(spec, at, amount, pace.term, rule.lag, rule.fraction);
    Quantity every = interval(spec, steady, at);
    int count =
        spec.every() == null ? 1 : Objects.requireNonNullElse(spec.count(), Integer.MAX_VALUE);
    return time ->
        new Dosing.Dose(
            into,
            amount.quantity,
            time,
            every,
            count,
            pace.delivery,
            pace.term.quantity,
            rule.lag.quantity,
            rule.fraction.quantity,
            spec.covariates(),
            side);
  }

  private Quantity interval(DoseSpec spec, boolean steady, String at) {
    String text = spec.every();
    if (text == null) {
      if (steady) {
        faults.add(
            at + "/every",
            "a steady regimen needs \"every\", the time between doses. For a constant infusion, give \"rate\" and no \"amount\".");
      } else if (spec.count() != null && spec.count() > 1) {
        faults.add(at + "/count", "\"count\" needs \"every\", the time between doses.");
      }
      return ZERO;
    }
    Quantity every = formulas.ofParameters(text, at + "/every");
    requireSign(Term.of(every), false, at + "/every", "the time between doses must be positive.");
    return every;
  }

  private Pace pace(DoseSpec spec, String into, StateRule rule, String at) {
    Pace bolus = new Pace(Dosing.Delivery.BOLUS, Term.of(ZERO));
    Term duration = term(spec.duration(), at + "/duration");
    Term rate = term(spec.rate(), at + "/rate");
    String modelled = spec.modelled();
    if (Stream.of(duration, rate, modelled).filter(Objects::nonNull).count() > 1) {
      faults.add(at, "give only one of \"duration\", \"rate\" and \"modelled\".");
    }
    requireSign(duration, true, at + "/duration", "a duration cannot be negative.");
    requireSign(
        rate,
        true,
        at + "/rate",
        "a rate cannot be negative. For NONMEM's -1 or -2, set \"modelled\" to \"rate\" or \"duration\".");
    if (duration == null && rate == null) {
      duration = modelled == null || modelled.equals("duration") ? rule.duration : null;
      rate = modelled == null || modelled.equals("rate") ? rule.rate : null;
      if (duration != null && rate != null) {
        faults.add(
            at + "/modelled",
            "the model gives %s both a duration and a rate. Set \"modelled\" to \"duration\", \"rate\" or \"none\"."
                .formatted(quote(into)));
      } else if (duration == null
          && rate == null
          && modelled != null
          && (modelled.equals("duration") || modelled.equals("rate"))) {
        faults.add(
            child(child("/model/dosing", into), modelled),
            "a dose into %s needs a modelled %s. Give its formula here."
                .formatted(quote(into), modelled));
      }
    }
    if (duration != null) {
      return duration.quantity.equals(ZERO)
          ? bolus
          : new Pace(Dosing.Delivery.OVER_DURATION, duration);
    }
    return rate == null || rate.quantity.equals(ZERO)
        ? bolus
        : new Pace(Dosing.Delivery.AT_RATE, rate);
  }

  private void requireSign(@Nullable Term term, boolean mayBeZero, String at, String complaint) {
    if (term != null
        && term.quantity instanceof Quantity.Known known
        && (mayBeZero ? known.value() < 0 : known.value() <= 0)) {
      faults.add(at, complaint);
    }
  }

  private void requireCovariates(DoseSpec spec, String at, Term... terms) {
    for (String name : spec.covariates().keySet()) {
      if (formulas.names().kind(name) != SymbolTable.Kind.INPUT) {
        faults.add(
            child(at + "/covariates", name),
            quote(name) + " is not an input. Declare it in \"inputs\" to let doses differ in it.");
      }
    }
    for (Term term : terms) {
      for (String name : term.inputs) {
        if (!spec.covariates().containsKey(name)) {
          faults.add(
              at + "/covariates",
              "this dose depends on the input %1$s. Give its value for the dose as \"covariates\": {%1$s: ...}."
                  .formatted(quote(name)));
        }
      }
    }
  }

  /** A formula of parameters and inputs, and of definitions that depend on those alone. */
  private @Nullable Term term(@Nullable String text, String at) {
    if (text == null) {
      return null;
    }
    Formula formula = formulas.ofModel(text, at);
    if (formula instanceof Formula.Literal literal) {
      return Term.of(new Quantity.Known(literal.value()));
    }
    Set<String> inputs = new TreeSet<>();
    Set<String> met = new HashSet<>();
    Deque<Formula.Name> open = new ArrayDeque<>(formula.names());
    while (!open.isEmpty()) {
      String name = open.pop().name();
      SymbolTable.Kind kind = met.add(name) ? formulas.names().kind(name) : null;
      Formula definition = kind == null ? null : definitions.get(name);
      if (definition != null) {
        formulas.copy(definition, at);
        open.addAll(definition.names());
      } else if (kind == SymbolTable.Kind.INPUT) {
        inputs.add(name);
      } else if (kind == SymbolTable.Kind.STATE || kind == SymbolTable.Kind.TIME) {
        faults.add(
            at,
            "this depends on %s, which is %s, but only parameters and covariates can stand here. Write such a dose as an event."
                .formatted(quote(name), kind.phrase));
      }
    }
    return new Term(new Quantity.Derived(formula), inputs);
  }
}
