package org.costate.loss;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.measure.fault.FaultSite;
import org.jspecify.annotations.Nullable;

/** The pointwise error h of a problem. Its experiments share one, and so share compiled code. */
public final class Loss {
  /** Which of a name's rows a term is for. */
  private enum Share {
    ALL,
    EXACT,
    CENSORED
  }

  private record Variant(String name, NoiseSource noise, Share share) {}

  private record Rewriting(ErrorTerm term, ErrorTerm.OverIntervals over) {}

  private final LossSpec common;
  private final Map<String, LossSpec> byName;
  private final List<ErrorTerm> commonExpression;
  private final Map<Variant, ErrorTerm> terms = new ConcurrentHashMap<>();
  private final Map<Rewriting, ErrorTerm> rewritten = new ConcurrentHashMap<>();

  /** A loss in which the names in {@code byName} have their own error. */
  public Loss(LossSpec common, Map<String, LossSpec> byName) {
    this(common, byName, common.expression());
  }

  private Loss(LossSpec common, Map<String, LossSpec> byName, @Nullable Formula expression) {
    this.common = common;
    this.byName = Map.copyOf(byName);
    this.commonExpression = expression == null ? List.of() : split(expression);
  }

  /**
   * A loss for these measured names, of all experiments. A spec that applies to none of them is
   * dropped, even the common one, so that it has no say in {@link #isLikelihood} and the like.
   */
  public static Loss of(
      LossSpec common, Map<String, LossSpec> byName, Collection<String> measured) {
    Map<String, LossSpec> used = new LinkedHashMap<>(byName);
    used.keySet().retainAll(Set.copyOf(measured));
    boolean commonIsIdle =
        common.expression() == null && !used.isEmpty() && used.keySet().containsAll(measured);
    return new Loss(
        commonIsIdle ? used.values().iterator().next() : common, used, common.expression());
  }

  /** The error of one measured name. */
  public LossSpec spec(String name) {
    return byName.getOrDefault(name, common);
  }

  /** Whether every error is a full negative log density. */
  public boolean isLikelihood() {
    return types().allMatch(LossType::isLikelihood);
  }

  /** Whether every error is the squared one. */
  public boolean isSquared() {
    return types().allMatch(type -> type == LossType.SQUARED);
  }

  /** Whether every error knows its curvature, as Gauss–Newton and standard errors need. */
  public boolean hasCurvature() {
    return types().noneMatch(type -> type == LossType.EXPRESSION);
  }

  /** The terms of the expression that is not tied to a name, if there is one. */
  List<ErrorTerm> commonExpression() {
    return commonExpression;
  }

  /** The terms for an experiment that measured these names. */
  List<ErrorTerm> terms(Recording recording) {
    List<ErrorTerm> found = new ArrayList<>(commonExpression);
    for (String name : recording.names()) {
      LossSpec spec = spec(name);
      if (byName.containsKey(name) || spec.expression() == null) {
        NoiseSource noise = NoiseSource.of(recording, name, spec);
        boolean censored = recording.censored().containsKey(name);
        for (Share share : censored ? List.of(Share.EXACT, Share.CENSORED) : List.of(Share.ALL)) {
          found.add(terms.computeIfAbsent(new Variant(name, noise, share), this::term));
        }
      }
    }
    found.removeIf(term -> !term.error().dataUses().stream().allMatch(d -> recording.has(d.key())));
    return recording.intervals().isEmpty()
        ? List.copyOf(found)
        : found.stream().map(term -> overIntervals(term, recording)).toList();
  }

  private ErrorTerm overIntervals(ErrorTerm term, Recording recording) {
    List<String> compared = IntervalTerms.comparedIn(term, recording);
    if (compared.isEmpty()) {
      return term;
    }
    String name = compared.get(0);
    if (compared.size() > 1) {
      throw site(name, FaultSite.LossSetting.TYPE)
          .refusal(
              "One summand of the loss expression reads the data of %s and %s, which both have a \"kind\". Give each a summand of its own."
                  .formatted(name, compared.get(1)));
    }
    LossType type = spec(name).type();
    ErrorTerm.OverIntervals over =
        new ErrorTerm.OverIntervals(
            name,
            Objects.requireNonNull(recording.intervals().get(name)).kind(),
            type.isForCounts() || type.isLogarithmic());
    return rewritten.computeIfAbsent(
        new Rewriting(term, over), key -> IntervalTerms.rewrite(term, over));
  }

  /** A setting of the error that a name has, whether that is its own or the common one. */
  FaultSite site(String name, FaultSite.LossSetting setting) {
    return new FaultSite.OfLoss(spec(name).equals(common) ? null : name, setting);
  }

  private ErrorTerm term(Variant variant) {
    String name = variant.name();
    Formula expression = spec(name).expression();
    if (expression == null) {
      LossFormulas formulas =
          new LossFormulas(name, spec(name), variant.noise(), variant.share() != Share.ALL);
      return variant.share() == Share.CENSORED ? formulas.ofCensoredRows() : formulas.term();
    }
    // A term counts where its data are present, so a name's term must read that name.
    Formula onlyWhereMeasured = Algebra.product(Formula.number(0), Formula.data(name));
    return new ErrorTerm(
        name,
        keys(expression).contains(name) ? expression : Algebra.sum(expression, onlyWhereMeasured),
        List.of());
  }

  /** Groups summands by the data that they read, so that a gap drops only its own. */
  private static List<ErrorTerm> split(Formula expression) {
    if (keys(expression).size() < 2
        || !(expression instanceof Formula.Call call && call.operator() == Operator.ADD)) {
      return List.of(new ErrorTerm("expression", expression, List.of()));
    }
    return call.arguments().stream()
        .collect(Collectors.groupingBy(Loss::keys, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(group -> new ErrorTerm("expression", new Formula.Call(Operator.ADD, group), List.of()))
        .toList();
  }

  private static Set<String> keys(Formula formula) {
    return formula.dataUses().stream().map(Formula.Data::key).collect(Collectors.toSet());
  }

  private Stream<LossType> types() {
    return Stream.concat(Stream.of(common), byName.values().stream()).map(LossSpec::type);
  }
}
