package org.costate.request.translate;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.costate.formula.Formula;
import org.costate.measure.MeasureSpec;
import org.costate.model.Interpolation;
import org.costate.request.RandomSpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;

/** Checks and translates the measure. */
final class MeasureTranslator {
  /** A row at an uncertain time holds pieces of a density, which take more memory than an atom. */
  private static final int UNCERTAIN_COPIES = 2;

  private final FormulaChecker formulas;
  private final FaultCollector faults;
  private final UnaryOperator<MeasureSpec> measure;
  private final boolean typed;
  private int passes;

  MeasureTranslator(
      org.costate.request.@Nullable MeasureSpec given,
      FormulaChecker formulas,
      FaultCollector faults) {
    this.formulas = formulas;
    this.faults = faults;
    var spec = Objects.requireNonNullElse(given, org.costate.request.MeasureSpec.EMPTY);
    faults.refuse(spec, "/measure", "applies only to a part of a mixture.", "weight");
    this.typed = spec.type() != null;
    MeasureSpec plain = plain(spec, "/measure");
    double width = width(spec.random(), "/measure/random");
    this.measure = suited -> randomized(spec.type() == null ? suited : plain, width);
  }

  /**
   * The request's measure. Where it names no type, {@code suited}, the default for the data, is
   * used.
   */
  MeasureSpec over(MeasureSpec suited) {
    return measure.apply(suited);
  }

  /**
   * How many times a row counts against the limits, as each part of a mixture holds a copy of it.
   */
  long weightOfRow(MeasureSpec suited) {
    return !typed && suited instanceof MeasureSpec.Uncertain
        ? UNCERTAIN_COPIES
        : ColumnChecks.weightOfCopies(Math.max(1, passes));
  }

  /** Whether the measure, or a part of it, is of this kind. */
  static boolean has(MeasureSpec measure, Class<? extends MeasureSpec> kind) {
    if (measure instanceof MeasureSpec.Randomized random) {
      return has(random.base(), kind);
    }
    return measure instanceof MeasureSpec.Mixture mixture
        ? mixture.parts().stream().anyMatch(part -> part.weight() > 0 && has(part.measure(), kind))
        : kind.isInstance(measure);
  }

  private MeasureSpec plain(org.costate.request.MeasureSpec spec, String at) {
    String type = Objects.requireNonNullElse(spec.type(), "points");
    if (!faults.anyUnder(at + "/type")) {
      only("continuous", type, spec, at, "density", "from", "to", "interpolation");
      only("uncertain", type, spec, at, "timeSd", "marginal");
      only("mixture", type, spec, at, "parts");
    }
    passes += type.equals("mixture") ? 0 : type.equals("uncertain") ? UNCERTAIN_COPIES : 1;
    return switch (type) {
      case "continuous" -> {
        String text = spec.density();
        Formula density = text == null ? null : formulas.ofTime(text, at + "/density");
        yield new MeasureSpec.Continuous(
            density,
            spec.from(),
            spec.to(),
            SchemaCheck.choice(spec.interpolation(), Interpolation.LINEAR));
      }
      case "uncertain" -> {
        if (spec.timeSd() == null) {
          faults.add(
              at + "/timeSd",
              "an uncertain measure needs \"timeSd\", the spread of each row's time.");
        }
        yield new MeasureSpec.Uncertain(
            Objects.requireNonNullElse(spec.timeSd(), 1.0), Boolean.TRUE.equals(spec.marginal()));
      }
      case "mixture" -> mixture(spec, at + "/parts");
      default -> MeasureSpec.POINTS;
    };
  }

  private MeasureSpec mixture(org.costate.request.MeasureSpec spec, String at) {
    if (spec.parts().isEmpty()) {
      faults.add(at, "a mixture needs at least one part.");
    }
    List<MeasureSpec.Part> parts = new ArrayList<>();
    for (var part : spec.parts()) {
      String here = at + "/" + parts.size();
      faults.refuse(part, here, "applies only to the whole measure.", "normalize");
      MeasureSpec measured = randomized(plain(part, here), width(part.random(), here + "/random"));
      parts.add(new MeasureSpec.Part(Objects.requireNonNullElse(part.weight(), 1.0), measured));
    }
    return new MeasureSpec.Mixture(parts);
  }

  private void only(String owner, String type, Record spec, String at, String... fields) {
    if (!type.equals(owner)) {
      faults.refuse(spec, at, "applies only with \"type\": \"" + owner + "\".", fields);
    }
  }

  /** The width of a random measure's bump, or 0 if the measure is not random. */
  private double width(@Nullable RandomSpec random, String at) {
    if (random != null && random.width() == null) {
      faults.add(at + "/width", "a random measure needs a \"width\", such as 0.1.");
    }
    return random == null ? 0 : Objects.requireNonNullElse(random.width(), 0.0);
  }

  private static MeasureSpec randomized(MeasureSpec base, double width) {
    return width > 0 ? new MeasureSpec.Randomized(base, width) : base;
  }
}
