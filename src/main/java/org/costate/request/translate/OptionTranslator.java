package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.quote;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.Unknown;
import org.costate.gradient.SolverOptions;
import org.costate.gradient.SolverOptions.Differentiation;
import org.costate.loss.Loss;
import org.costate.ode.Method;
import org.costate.request.Limits;
import org.costate.request.OptimizerSpec;
import org.costate.request.Selection;
import org.costate.request.SolverSpec;
import org.costate.request.UncertaintySpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;

/** Checks and translates the options of the solver, the optimizer and the uncertainty. */
final class OptionTranslator {
  private OptionTranslator() {}

  static SolverOptions solver(@Nullable SolverSpec given, FaultCollector faults) {
    SolverSpec spec = Objects.requireNonNullElse(given, SolverSpec.EMPTY);
    return new SolverOptions(
        SchemaCheck.choice(spec.method(), Method.AUTO),
        SchemaCheck.choice(spec.gradient(), Differentiation.AUTO),
        Objects.requireNonNullElse(spec.rtol(), SolverOptions.DEFAULT_RTOL),
        spec.atol(),
        faults.limits().solverSteps(),
        faults.limits().trajectoryBytes());
  }

  static OptimizerOptions optimizer(
      @Nullable OptimizerSpec given, Loss loss, UnknownTranslator unknowns, FaultCollector faults) {
    OptimizerSpec spec = Objects.requireNonNullElse(given, OptimizerSpec.EMPTY);
    Limits limits = faults.limits();
    OptimizerOptions.Method method =
        SchemaCheck.choice(spec.method(), OptimizerOptions.Method.AUTO);
    boolean takesRate =
        method == OptimizerOptions.Method.ADAM
            || method == OptimizerOptions.Method.GRADIENT_DESCENT;
    if (!takesRate && !faults.anyUnder("/optimizer/method")) {
      faults.refuse(
          spec,
          "/optimizer",
          "applies only to the methods \"adam\" and \"gradient-descent\".",
          "learningRate");
    }
    if (method == OptimizerOptions.Method.GAUSS_NEWTON && !loss.hasCurvature()) {
      faults.add(
          "/optimizer/method",
          "gauss-newton needs a named loss, not an expression. Use \"auto\" or \"lbfgs\".");
    }
    within("steps", spec.steps(), "steps", faults);
    within("starts", spec.starts(), "starts", faults);
    within("jobSeconds", spec.maxSeconds(), "maxSeconds", faults);
    Integer starts = spec.starts();
    if (starts != null && starts <= limits.starts()) {
      faults.requireWithin(
          "cells",
          (long) starts * unknowns.list().size(),
          "/optimizer/starts",
          "unknowns over all starts");
    }
    Integer steps = spec.steps();
    if (steps == null && limits.steps() < OptimizerOptions.DEFAULT_STEPS) {
      steps = limits.steps();
    }
    return new OptimizerOptions(
        method, steps, spec.tolerance(), starts, spec.maxSeconds(), spec.learningRate());
  }

  /** The indices of the unknowns to profile. */
  static List<Integer> profiles(
      @Nullable UncertaintySpec spec, UnknownTranslator unknowns, FaultCollector faults) {
    Selection wanted = spec == null ? null : spec.profiles();
    if (wanted == null) {
      return List.of();
    }
    if (wanted.all()) {
      return IntStream.range(0, unknowns.list().size()).boxed().toList();
    }
    Map<String, Integer> indices = new LinkedHashMap<>();
    int index = 0;
    for (Unknown unknown : unknowns.list()) {
      indices.put(unknown.dottedName(), index++);
    }
    Set<Integer> chosen = new LinkedHashSet<>();
    for (int i = 0; i < wanted.names().size(); i++) {
      String name = wanted.names().get(i);
      Integer found = indices.get(name);
      if (found == null) {
        String meant = indices.containsKey("parameters." + name) ? "parameters." + name : name;
        faults.add(
            "/uncertainty/profiles/" + i,
            quote(name)
                + " is not the dotted name of an unknown."
                + faults.suggestion(meant, indices.keySet()));
      } else {
        chosen.add(found);
      }
    }
    return List.copyOf(chosen);
  }

  private static void within(
      String limit, @Nullable Number value, String field, FaultCollector faults) {
    if (value != null && value.doubleValue() > faults.limits().get(limit)) {
      faults.add("/optimizer/" + field, faults.limits().breach(limit, "this asks for more"));
    }
  }
}
