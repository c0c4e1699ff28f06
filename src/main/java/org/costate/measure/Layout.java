package org.costate.measure;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.costate.measure.fault.FaultSite.MeasurePart;
import org.costate.measure.fault.FaultSite.MeasureSetting;
import org.costate.model.Interpolation;
import org.jspecify.annotations.Nullable;

/**
 * Builds the measure that a {@link MeasureSpec} describes for one experiment's rows, and says how
 * the data must be interpolated for it.
 */
public final class Layout {
  /** Each part of a mixture holds its own atoms for every row, so the parts multiply the memory. */
  private static final int MAX_PARTS = 16;

  private final Rows rows;
  private final List<Double> addedTimes = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Sampling sampling;
  private @Nullable Interpolation interpolation;
  private int parts;

  /**
   * Builds the measure.
   *
   * @throws DataException if the description is out of range, or gives the rows no mass
   */
  public Layout(MeasureSpec spec, Rows rows) {
    this.rows = rows;
    this.sampling = build(spec, MeasurePart.WHOLE);
  }

  public Sampling sampling() {
    return sampling;
  }

  /** How the data must be read between the rows, or null if they never are. */
  public @Nullable Interpolation interpolation() {
    return interpolation;
  }

  /** The times of rows that must follow the given ones, with their values read from the curves. */
  public double[] addedTimes() {
    return addedTimes.stream().mapToDouble(Double::doubleValue).toArray();
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  Rows rows() {
    return rows;
  }

  int addRow(double time) {
    addedTimes.add(time);
    return rows.times().length + addedTimes.size() - 1;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  private Sampling build(MeasureSpec spec, MeasurePart site) {
    if (spec instanceof MeasureSpec.Randomized random) {
      if (!(random.width() >= RandomBump.NARROWEST)) {
        throw site.setting(MeasureSetting.BUMP_WIDTH)
            .refusal(
                "The width is a share of the span, such as 0.2, and at least "
                    + RandomBump.NARROWEST
                    + ".");
      }
      return build(random.base(), site).randomized(random.width());
    }
    if (spec instanceof MeasureSpec.Mixture mixture) {
      return mix(mixture.parts(), site);
    }
    if (spec instanceof MeasureSpec.Continuous continuous) {
      if (interpolation != null && interpolation != continuous.interpolation()) {
        throw site.setting(MeasureSetting.INTERPOLATION)
            .refusal(
                "The continuous parts of a mixture read the same curves, so they need the same"
                    + " interpolation.");
      }
      interpolation = continuous.interpolation();
      return Sampling.of(new ContinuousDensity(continuous, this, site).build());
    }
    if (rows.hasFunctions() && rows.times().length == 0) {
      throw site.setting(MeasureSetting.TYPE)
          .refusal(
              "Data given as functions have no rows. Give the measurements \"times\", or use the"
                  + " measure \"continuous\".");
    }
    if (spec instanceof MeasureSpec.Uncertain uncertain) {
      if (!(uncertain.timeSd() > 0)) {
        throw site.setting(MeasureSetting.TIME_SD)
            .refusal("The spread of the times must be positive. For exact times use \"points\".");
      }
      return Sampling.of(UncertainCells.of(uncertain, rows), rows.totalWeight());
    }
    MeasureBuilder points = new MeasureBuilder();
    for (int row = 0; row < rows.times().length; row++) {
      points.atom(rows.times()[row], rows.weights()[row], row);
    }
    return Sampling.of(points.build());
  }

  private Sampling mix(List<MeasureSpec.Part> described, MeasurePart site) {
    parts += described.size();
    if (parts > MAX_PARTS) {
      throw site.setting(MeasureSetting.PARTS)
          .refusal("A mixture can have at most " + MAX_PARTS + " parts.");
    }
    for (int i = 0; i < described.size(); i++) {
      if (!(described.get(i).weight() >= 0)) {
        throw site.part(i).setting(MeasureSetting.WEIGHT).refusal("A weight cannot be negative.");
      }
    }
    double total = described.stream().mapToDouble(MeasureSpec.Part::weight).sum();
    if (!(total > 0 && Double.isFinite(total))) {
      throw site.setting(MeasureSetting.PARTS)
          .refusal("A mixture needs a part with a positive weight.");
    }
    List<Sampling> scaled = new ArrayList<>();
    for (int i = 0; i < described.size(); i++) {
      Sampling part = build(described.get(i).measure(), site.part(i));
      double share = described.get(i).weight() / total;
      if (share > 0 && part.mass() > 0) {
        scaled.add(part.times(share / part.mass()));
      }
    }
    return Sampling.sum(scaled);
  }
}
