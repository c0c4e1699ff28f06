package org.costate.request.translate;

import static org.costate.request.check.FaultCollector.number;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.Prior;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.model.Quantity;
import org.costate.request.PriorSpec;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;

/** Checks the unknowns of a request and gives each its place in the problem's vector. */
final class UnknownTranslator {
  private final RequestPurpose purpose;
  private final boolean nominalGuesses;
  private final FormulaChecker formulas;
  private final FaultCollector faults;
  private final List<Unknown> list = new ArrayList<>();

  /** With {@code nominalGuesses}, as in PEtab, a guess may lie outside its bounds. */
  UnknownTranslator(
      RequestPurpose purpose,
      boolean nominalGuesses,
      FormulaChecker formulas,
      FaultCollector faults) {
    this.purpose = purpose;
    this.nominalGuesses = nominalGuesses;
    this.formulas = formulas;
    this.faults = faults;
  }

  List<Unknown> list() {
    return list;
  }

  /**
   * The quantity of a value.
   *
   * @param inForce false for a value that every experiment overrides, which is checked but not
   *     fitted
   */
  Quantity quantity(Value value, Slot slot, boolean inForce) {
    if (value instanceof Value.Known known) {
      return new Quantity.Known(known.value());
    }
    if (value instanceof Value.Expression expression) {
      return formulas.ofParameters(expression.formula(), slot.at());
    }
    Unknown unknown = checked((Value.Unknown) value, slot);
    if (!inForce) {
      return new Quantity.Known(unknown.guess());
    }
    list.add(unknown);
    faults.requireWithin("unknowns", list.size(), slot.at(), "unknowns");
    return new Quantity.Unknown(list.size() - 1);
  }

  /** Where a value stands in the request. */
  record Slot(@Nullable String experiment, Unknown.Place place, String name, String at) {
    Unknown unknown(double guess, double min, double max, Scale scale, @Nullable Prior prior) {
      return new Unknown(experiment, place, name, guess, min, max, scale, prior);
    }
  }

  private Unknown checked(Value.Unknown spec, Slot slot) {
    String at = slot.at();
    double min = spec.min() == null ? Double.NEGATIVE_INFINITY : spec.min();
    double max = spec.max() == null ? Double.POSITIVE_INFINITY : spec.max();
    Scale scale = SchemaCheck.choice(spec.scale(), Scale.LINEAR);
    double guess = spec.guess() == null ? middle(min, max, scale) : spec.guess();
    if (nominalGuesses
        && min <= max
        && purpose == RequestPurpose.JOB
        && (guess < min || guess > max)) {
      guess = guess < min ? min : max;
      faults.warn(
          "The nominal value of "
              + slot.name()
              + " is outside its bounds, so the fit starts at "
              + number(guess)
              + ".");
    } else if (nominalGuesses && min <= max && purpose != RequestPurpose.JOB) {
      min = Math.min(min, guess);
      max = Math.max(max, guess);
      scale = min >= 0 && guess > 0 ? scale : Scale.LINEAR;
    }
    Prior prior = spec.prior() == null ? null : prior(spec.prior(), at + "/prior");
    if (min > max) {
      faults.add(at + "/min", "min (" + number(min) + ") is above max (" + number(max) + ").");
    } else if (!Double.isFinite(guess)) {
      faults.add(at + "/guess", "an unknown needs a \"guess\", or both \"min\" and \"max\".");
    } else if (!(guess >= min && guess <= max)) {
      String side = guess < min ? "below min (" + number(min) : "above max (" + number(max);
      faults.add(at + "/guess", "the guess " + number(guess) + " is " + side + ").");
    } else if (scale != Scale.LINEAR && guess <= 0) {
      faults.add(
          at + "/guess",
          "on a log scale the guess must be positive, but it is " + number(guess) + ".");
    } else if (scale != Scale.LINEAR && min < 0 && Double.isFinite(min)) {
      faults.add(
          at + "/min",
          "on a log scale min cannot be negative. Write the bounds themselves, not their logarithms.");
    } else if (prior != null
        && purpose != RequestPurpose.SIMULATION
        && !Double.isFinite(prior.value(guess))) {
      faults.add(at + "/guess", "the prior has no density at the guess " + number(guess) + ".");
    } else {
      return slot.unknown(guess, min, max, scale, prior);
    }
    return slot.unknown(1, 0, 2, Scale.LINEAR, null);
  }

  private static double middle(double min, double max, Scale scale) {
    double middle =
        scale != Scale.LINEAR && min > 0 ? Math.sqrt(min) * Math.sqrt(max) : min / 2 + max / 2;
    return Math.max(min, Math.min(max, middle));
  }

  private @Nullable Prior prior(PriorSpec spec, String at) {
    if (spec.expression() != null) {
      faults.refuse(spec, at, "has no meaning beside \"expression\".", "type", "mean", "sd");
      return Prior.Expression.of(formulas.ofValue(spec.expression(), at + "/expression"));
    }
    String type = spec.type();
    if (type == null || spec.mean() == null || spec.sd() == null) {
      faults.add(at, "a prior needs \"type\", \"mean\" and \"sd\", or an \"expression\".");
      return null;
    }
    if (!(spec.sd() > 0)) {
      return null;
    }
    Prior plain =
        type.endsWith("laplace")
            ? new Prior.Laplace(spec.mean(), spec.sd())
            : new Prior.Normal(spec.mean(), spec.sd());
    return type.startsWith("log") ? new Prior.Logarithmic(plain) : plain;
  }
}
