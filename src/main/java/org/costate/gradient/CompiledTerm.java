package org.costate.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.loss.ErrorTerm;
import org.costate.loss.Measurements;
import org.costate.measure.Atoms;
import org.costate.model.CompiledModel;
import org.costate.model.Solution;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** One summand of the error, compiled for one experiment. */
final class CompiledTerm {
  final ErrorTerm source;
  final TermKernel error;

  /** The keys of the data in {@link #data}: the error's own come first. */
  final List<String> keys;

  /** The data of the present point, which the caller fills. */
  final double[] data;

  private final CompiledModel model;
  private final @Nullable ComputedData computedData;

  /** Whether the error may read the digits of a state far below its floor, as a log does. */
  private final boolean mayNeedTinyStates;

  private TermKernel @Nullable [] curvatures;
  private int[][] curvatureData = {};

  CompiledTerm(CompiledModel model, ErrorTerm source) {
    this.model = model;
    this.source = source;
    ErrorTerm.Computed computed = source.computed();
    List<Formula> formulas = new ArrayList<>(List.of(source.error()));
    formulas.addAll(computed == null ? List.of() : computed.arguments());
    error = new TermKernel(model, formulas);
    keys =
        Stream.concat(
                error.function.dataKeys().stream(),
                source.curvature().stream()
                    .flatMap(part -> Stream.of(part.quantity(), part.weight()))
                    .flatMap(formula -> formula.dataUses().stream())
                    .map(Formula.Data::key))
            .distinct()
            .toList();
    data = new double[keys.size()];
    computedData = computed == null ? null : new ComputedData(computed, keys);
    mayNeedTinyStates = !error.function.isSquaredResidual();
  }

  /** The column of each of the {@link #keys}. */
  double[][] columnsIn(Measurements measurements) {
    return keys.stream()
        .map(key -> Objects.requireNonNull(measurements.columns().get(key), key))
        .toArray(double[][]::new);
  }

  /** The indices of the atoms at whose rows those columns hold all that the error reads. */
  int[] atomsWithData(Atoms atoms, double[][] columns) {
    return IntStream.range(0, atoms.rows().length)
        .filter(
            j -> {
              for (int k = 0; k < columns.length; k++) {
                data[k] = columns[k][atoms.rows()[j]];
              }
              return hasData();
            })
        .toArray();
  }

  /** Whether all the data that the error reads are there. */
  boolean hasData() {
    for (int k = 0; k < error.data.length; k++) {
      if (Double.isNaN(data[k])) {
        return false;
      }
    }
    return true;
  }

  /** The error at the state that {@link #error} has read. */
  double evaluate(Solution solution, double time) {
    double value = error.evaluate(solution, time, data);
    if (computedData != null) {
      computedData.fill(error, data);
      value = error.evaluate(solution, time, data);
    }
    for (int k = 0; k < error.states.length && mayNeedTinyStates; k++) {
      solution
          .scales()
          .weigh(error.states[k], error.state[k], error.byState(k) / (1 + Math.abs(value)));
    }
    return value;
  }

  double evaluate(Solution solution, Step step, double time, boolean mayBeInfinite) {
    error.readState(step, step.fraction(time));
    double value = evaluate(solution, time);
    if (!Double.isFinite(value) && !(mayBeInfinite && value > 0)) {
      throw notFinite(solution, step, time, value);
    }
    return value;
  }

  SolveFailure notFinite(Solution solution, Step step, double time, double value) {
    double[] state = new double[solution.state().length];
    step.stateAt(time, state);
    String subject = source.name().isEmpty() ? "The error" : "The error of " + source.name();
    return solution
        .failures()
        .of(
            SolveFailure.Reason.NOT_A_NUMBER,
            subject + " is " + Failures.show(value),
            time,
            state,
            error.states.length > 0 ? error.states[0] : 0,
            "A noise level must be positive, and so must the model's value under a log or a count. Try other guesses or bounds.");
  }

  /** Adds the weighted error at a moment to the sums, and returns the error. */
  double add(Solution solution, Step step, double time, double weight, LossSums sums) {
    double value = evaluate(solution, step, time, false);
    if (sums.differentiates) {
      double fraction = step.fraction(time);
      for (int k = 0; k < error.states.length; k++) {
        double amount = weight * error.byState(k);
        for (int power = 0; power <= step.degree(); power++) {
          sums.cotangents[power][error.states[k]] += amount;
          amount *= fraction;
        }
      }
      addBySlots(solution, weight, sums);
      sums.seeded = true;
    }
    if (sums.information != null) {
      addCurvature(solution, step, time, weight, sums.information);
    }
    return value;
  }

  /**
   * Adds what the last evaluation's error owes to parameters directly, such as to a noise level.
   */
  void addBySlots(Solution solution, double weight, LossSums sums) {
    for (int k = 0; k < error.activeSlots.length && sums.differentiates; k++) {
      solution.cotangents()[error.activeSlots[k]] += weight * error.bySlot(k);
    }
  }

  private void addCurvature(
      Solution solution, Step step, double time, double weight, InformationRows rows) {
    TermKernel[] kernels = curvatures;
    if (kernels == null) {
      kernels =
          source.curvature().stream()
              .map(part -> new TermKernel(model, List.of(part.quantity(), part.weight())))
              .toArray(TermKernel[]::new);
      curvatureData =
          Arrays.stream(kernels)
              .map(kernel -> kernel.function.dataKeys().stream().mapToInt(keys::indexOf).toArray())
              .toArray(int[][]::new);
      curvatures = kernels;
    }
    for (int c = 0; c < kernels.length; c++) {
      TermKernel kernel = kernels[c];
      for (int k = 0; k < kernel.data.length; k++) {
        kernel.data[k] = data[curvatureData[c][k]];
      }
      kernel.readState(step, step.fraction(time));
      kernel.evaluate(solution, time, kernel.data);
      rows.add(solution, step, step.fraction(time), kernel, Math.sqrt(weight * kernel.output(1)));
    }
  }
}
