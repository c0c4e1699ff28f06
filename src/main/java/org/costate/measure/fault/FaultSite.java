package org.costate.measure.fault;

import java.util.ArrayList;
import java.util.List;
import org.costate.measure.DataException;
import org.jspecify.annotations.Nullable;

/** What is at fault in a measure, a loss or the measurements, in the terms of those objects. */
public sealed interface FaultSite {
  /** The JSON pointer by which a {@link DataException} names this site. */
  default String pointer() {
    return SitePointers.of(this);
  }

  default DataException.Fault fault(String detail) {
    return new DataException.Fault(pointer(), detail);
  }

  /** An exception with this one fault. */
  default DataException refusal(String detail) {
    return new DataException(pointer(), detail);
  }

  /**
   * The measure, or a part of a mixture within it.
   *
   * @param indices the index of the part in each enclosing mixture, outermost first
   */
  record MeasurePart(List<Integer> indices) implements FaultSite {
    public static final MeasurePart WHOLE = new MeasurePart(List.of());

    public MeasurePart part(int index) {
      List<Integer> deeper = new ArrayList<>(indices);
      deeper.add(index);
      return new MeasurePart(List.copyOf(deeper));
    }

    public FaultSite setting(MeasureSetting setting) {
      return new OfMeasure(this, setting);
    }
  }

  /** One setting of a measure or of a mixture's part. */
  record OfMeasure(MeasurePart part, MeasureSetting setting) implements FaultSite {}

  /**
   * One setting of the loss.
   *
   * @param name the measured name whose own loss it is, or null for the common loss
   */
  record OfLoss(@Nullable String name, LossSetting setting) implements FaultSite {}

  /** The measured value of a name in a row, counted from 0. */
  record MeasuredValue(String name, int row) implements FaultSite {}

  /** The standard deviation of a name in a row, counted from 0. */
  record MeasuredSd(String name, int row) implements FaultSite {}

  /** The formula of time that gives a name's data. */
  record MeasuredFunction(String name) implements FaultSite {}

  /** One setting of synthetic measurements. */
  record OfSynthetic(SyntheticSetting setting) implements FaultSite {}

  /** One of the names that synthetic measurements read, counted from 0. */
  record SyntheticName(int index) implements FaultSite {}

  /** The settings of a measure that can be at fault. */
  enum MeasureSetting {
    TYPE,
    FROM,
    TO,
    DENSITY,
    INTERPOLATION,
    TIME_SD,
    BUMP_WIDTH,
    PARTS,
    WEIGHT
  }

  /** The settings of a loss that can be at fault. */
  enum LossSetting {
    TYPE,
    SD,
    DELTA,
    DISPERSION
  }

  /** The settings of synthetic measurements that can be at fault. */
  enum SyntheticSetting {
    NAMES,
    TO,
    CELLS,
    NOISE,
    TIME_SD
  }
}
