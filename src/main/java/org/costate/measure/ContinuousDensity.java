package org.costate.measure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.costate.formula.Formula;
import org.costate.measure.fault.FaultSite;
import org.costate.measure.fault.FaultSite.MeasurePart;
import org.costate.measure.fault.FaultSite.MeasureSetting;
import org.costate.model.Interpolation;

/** The measure that has a density over a stretch of time, and reads the data as curves. */
final class ContinuousDensity {
  /** Dividing by a smaller mass, as normalising does, could overflow. */
  private static final double LEAST_MASS = 1e-290;

  /** The share of the mass that an upper bound on a sliver may reach. Such bounds are loose. */
  private static final double BOUNDED_SLIVER_SHARE = 1e-3;

  /** The same at a singular point, where the values at the ends underestimate the mass. */
  private static final double SINGULAR_SLIVER_SHARE = 1e-7;

  private final MeasureSpec.Continuous spec;
  private final Layout layout;
  private final MeasurePart site;
  private final double[] used;
  private final MeasureBuilder builder;

  ContinuousDensity(MeasureSpec.Continuous spec, Layout layout, MeasurePart site) {
    this.spec = spec;
    this.layout = layout;
    this.site = site;
    this.used = layout.rows().usedTimes();
    this.builder = layout.rows().steadyAtoms();
  }

  Measure build() {
    if (used.length == 0 && !layout.rows().hasFunctions()) {
      return builder.build();
    }
    double from = spec.from() != null ? spec.from() : used.length == 0 ? 0 : used[0];
    if (spec.to() == null && used.length == 0) {
      throw site.setting(MeasureSetting.TO)
          .refusal("Data given as functions have no span: give the measure a \"to\".");
    }
    double to = spec.to() != null ? spec.to() : used[used.length - 1];
    if (!(to > from && Double.isFinite(to - from))) {
      throw emptySpan(from, to);
    }
    if (layout.rows().hasFunctions()) {
      cover(from, to);
    } else {
      coverWithinRows(from, to);
    }
    if (Arrays.stream(layout.rows().weights()).filter(w -> w > 0).distinct().limit(2).count() > 1) {
      layout.warn(
          "A continuous measure weighs time by its density. The rows' weights do not enter it,"
              + " except that a row of weight 0 is left out.");
    }
    return builder.build();
  }

  private DataException emptySpan(double from, double to) {
    if (spec.from() == null && spec.to() == null) {
      return site.refusal(
          "A continuous measure needs values at two different times, and all are at "
              + from
              + ". Use the measure \"points\".");
    }
    return site.setting(spec.to() == null ? MeasureSetting.FROM : MeasureSetting.TO)
        .refusal(
            "The measure runs from "
                + from
                + " to "
                + to
                + ", but its end must come after its start.");
  }

  /**
   * Cuts the span to the rows, as data are not extrapolated. Only the interpolation "previous"
   * keeps its last value beyond them.
   */
  private void coverWithinRows(double from, double to) {
    double last = used[used.length - 1];
    double start = Math.max(from, used[0]);
    double end = spec.interpolation() == Interpolation.PREVIOUS ? to : Math.min(to, last);
    String spans =
        "The measure runs from "
            + from
            + " to "
            + to
            + ", but the rows from "
            + used[0]
            + " to "
            + last;
    if (!(end > start)) {
      throw site.setting(from >= last ? MeasureSetting.FROM : MeasureSetting.TO)
          .refusal(spans + ", so it covers no data.");
    }
    if (start > from || end < to) {
      layout.warn(spans + ", so it was cut to the part that has data.");
    }
    cover(start, end);
  }

  private void cover(double from, double to) {
    double spacing =
        used.length > 1 && used[used.length - 1] > used[0]
            ? Math.min(to - from, (used[used.length - 1] - used[0]) / (used.length - 1))
            : to - from;
    Formula density = spec.density();
    if (density == null) {
      add(from, to, time -> 1, spacing);
      return;
    }
    FaultSite place = site.setting(MeasureSetting.DENSITY);
    Outline outline = new Outline(density, from, to, place.pointer());
    DoubleUnaryOperator formula = outline.function();
    if (outline.turnsNegative()) {
      throw place.refusal(
          "A density cannot be negative, but this is "
              + formula.applyAsDouble(outline.lowestAt())
              + " at t = "
              + outline.lowestAt()
              + ".");
    }
    DoubleUnaryOperator clipped = time -> Math.max(0, formula.applyAsDouble(time));
    double mass = 0;
    for (Outline.Stretch stretch : outline.stretches()) {
      if (stretch.bounds().smooth() && !stretch.bounds().isZero()) {
        mass += add(stretch.from(), stretch.to(), clipped, spacing);
      }
    }
    refuseHeavySlivers(outline, mass, place);
    if (!(mass > LEAST_MASS && Double.isFinite(mass))) {
      throw place.refusal(
          "The density's integral from "
              + from
              + " to "
              + to
              + " is "
              + mass
              + ", but it must be"
              + " a positive number of ordinary size.");
    }
  }

  /**
   * A sliver is a stretch around a switch or a singular point that is too thin to cut further. The
   * measure leaves slivers out, which is right only while they hold next to no mass.
   */
  private static void refuseHeavySlivers(Outline outline, double mass, FaultSite place) {
    for (Outline.Stretch sliver : outline.stretches()) {
      if (sliver.bounds().smooth()) {
        continue;
      }
      double height = sliver.bounds().high();
      double share = BOUNDED_SLIVER_SHARE;
      if (!Double.isFinite(height)) {
        share = SINGULAR_SLIVER_SHARE;
        height =
            Arrays.stream(new double[] {sliver.from(), sliver.to()})
                .map(outline.function())
                .filter(Double::isFinite)
                .max()
                .orElse(0);
      }
      if (height * (sliver.to() - sliver.from()) > share * mass) {
        throw place.refusal(
            "Near t = "
                + sliver.from()
                + " the density has no finite integral, or is narrower than the rounding of times."
                + " For mass at one time, use the measure \"points\".");
      }
    }
  }

  /** Adds a smooth stretch and returns its mass. */
  private double add(double from, double to, DoubleUnaryOperator density, double spacing) {
    if (!Quadrature.isPointLike(to - from, from, spacing)) {
      DensityPiece piece =
          new DensityPiece(from, to, density, DensityPiece.CURVES, DensityPiece.NO_CELL);
      double mass = Quadrature.mass(piece);
      if (mass > 0) {
        builder.piece(from, to, density, piece.row(), piece.cell());
      }
      return mass;
    }
    double mass = 0;
    for (int node = 0; node < Quadrature.NODES; node++) {
      double time = Quadrature.node(node, from, to);
      double weight = Quadrature.weight(node, from, to) * density.applyAsDouble(time);
      builder.atom(time, weight, layout.addRow(time));
      mass += weight;
    }
    return mass;
  }
}
