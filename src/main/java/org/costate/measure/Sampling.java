package org.costate.measure;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** A measure with its mass, and the law of its random draws. The measure is their mean. */
public final class Sampling {
  private static final double NO_BUMP = 0;

  private final Measure measure;
  private final double mass;
  private final double start;
  private final double end;

  /**
   * The measures whose draws are summed and then multiplied by the bump. Empty when nothing is
   * random.
   */
  private final List<Sampling> parts;

  private final double bumpWidth;

  private Sampling(Measure measure, double mass, List<Sampling> parts, double bumpWidth) {
    this.measure = measure;
    this.mass = mass;
    this.parts = parts;
    this.bumpWidth = bumpWidth;
    double first = Double.POSITIVE_INFINITY;
    double last = Double.NEGATIVE_INFINITY;
    for (double time : measure.atoms().times()) {
      if (Double.isFinite(time)) {
        first = Math.min(first, time);
        last = time;
      }
    }
    for (DensityPiece piece : measure.density()) {
      first = Math.min(first, piece.from());
      last = Math.max(last, piece.to());
    }
    this.start = first <= last ? first : Double.NaN;
    this.end = first <= last ? last : Double.NaN;
  }

  static Sampling of(Measure measure) {
    return of(
        measure,
        Arrays.stream(measure.atoms().weights()).sum()
            + measure.density().stream().mapToDouble(Quadrature::mass).sum());
  }

  static Sampling of(Measure measure, double mass) {
    return new Sampling(measure, mass, List.of(), NO_BUMP);
  }

  static Sampling sum(List<Sampling> parts) {
    return new Sampling(
        add(parts.stream().map(Sampling::measure).toList()),
        parts.stream().mapToDouble(Sampling::mass).sum(),
        parts.stream().anyMatch(Sampling::isRandom) ? List.copyOf(parts) : List.of(),
        NO_BUMP);
  }

  public Measure measure() {
    return measure;
  }

  public double mass() {
    return mass;
  }

  /** The first finite time that has mass, or NaN. */
  public double start() {
    return start;
  }

  /** The last finite time that has mass, or NaN. */
  public double end() {
    return end;
  }

  public boolean isRandom() {
    return !parts.isEmpty();
  }

  /** A random measure whose mean is {@link #measure()}. It may have no mass at all. */
  public Measure draw(RandomGenerator random) {
    if (parts.isEmpty()) {
      return measure;
    }
    Measure drawn = add(parts.stream().map(part -> part.draw(random)).toList());
    return bumpWidth != NO_BUMP && end > start
        ? new RandomBump(start, end, bumpWidth, random.nextDouble()).multiply(drawn)
        : drawn;
  }

  /** This measure, with each draw multiplied by a bump whose sd is a share of the span. */
  public Sampling randomized(double width) {
    return new Sampling(measure, mass, List.of(this), width);
  }

  /**
   * The part up to a time. A row's cell is kept or dropped whole.
   *
   * @param rowTimes the time of each row
   */
  public Sampling until(double time, double[] rowTimes) {
    if (!parts.isEmpty()) {
      Sampling early = sum(parts.stream().map(part -> part.until(time, rowTimes)).toList());
      return bumpWidth == NO_BUMP ? early : early.randomized(bumpWidth);
    }
    MeasureBuilder kept = new MeasureBuilder();
    Atoms atoms = measure.atoms();
    for (int i = 0; i < atoms.times().length && atoms.times()[i] <= time; i++) {
      kept.atom(atoms.times()[i], atoms.weights()[i], atoms.rows()[i]);
    }
    for (DensityPiece piece : measure.density()) {
      boolean ofRow = piece.row() != DensityPiece.CURVES;
      if (!ofRow || rowTimes[piece.row()] <= time) {
        double to = ofRow ? piece.to() : Math.min(piece.to(), time);
        kept.piece(piece.from(), to, piece.density(), piece.row(), piece.cell());
      }
    }
    return of(kept.build());
  }

  Sampling times(double factor) {
    return new Sampling(
        new MeasureBuilder().add(measure, factor).build(),
        factor * mass,
        parts.stream().map(part -> part.times(factor)).toList(),
        bumpWidth);
  }

  private static Measure add(List<Measure> measures) {
    if (measures.size() == 1) {
      return measures.get(0);
    }
    MeasureBuilder sum = new MeasureBuilder();
    measures.forEach(measure -> sum.add(measure, 1));
    return sum.build();
  }
}
