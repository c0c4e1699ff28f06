package org.costate.fit.derived;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.fit.CurveFeature;
import org.costate.formula.Formula;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.ode.Failures;

/**
 * Reads the features of one curve. Where a time τ moves with the unknowns, the curve's slopes gain
 * X′(τ)·dτ, and an integral's gain X(τ)·dτ.
 */
final class FeatureReader {
  /** The distance, as a share of the range, at which a curve is read beside a jump. */
  private static final double HAIR = 1e-11;

  /** That distance is at least this many last bits, to stay outside the solver's rounding. */
  private static final int HAIR_BITS = 512;

  /** The step of a difference in time, in hairs. */
  private static final double DIFFERENCE = 1e4;

  /** A change by this share of a curve's height is well above rounding, yet still local. */
  private static final double VISIBLE = 1e-8;

  /** A peak whose time the unknowns move by less than this share of the range stays put. */
  private static final double STILL = 1e-8;

  /** An integral to infinity is tried out to these multiples of the time that the data span. */
  private static final double[] HORIZONS = {8, 64, 512, 4096};

  private static final double SETTLED = 1e-6;

  private final SolvedCurves curves;
  private final Formula curve;

  FeatureReader(SolvedCurves curves, Formula curve) {
    this.curves = curves;
    this.curve = curve;
  }

  Linearised read(CurveFeature.Kind kind, List<Linearised> times) {
    Linearised first = times.get(0);
    Linearised last = times.get(times.size() - 1);
    if (times.stream().anyMatch(time -> !(time.value() > Double.NEGATIVE_INFINITY))) {
      throw new NoValue("One of its times is not a number.");
    }
    Linearised number =
        switch (kind) {
          case AT -> at(first);
          case INTEGRAL -> integral(first, last);
          case PEAK -> peak(first, last, false);
          case PEAK_TIME -> peak(first, last, true);
        };
    double earliest = Math.min(first.value(), last.value());
    return earliest < start() - hair(earliest, earliest)
        ? number.withCaveat(
            ("It reads the time %s, but the solution starts at %s, and until then the states keep"
                    + " their initial values. Give an earlier \"t0\" if they should not.")
                .formatted(Failures.show(earliest), Failures.show(start())))
        : number;
  }

  /** Where the solution starts; NaN if that is fitted, and the rest before it is thus meant. */
  private double start() {
    Setup setup = curves.series().setup();
    if (setup.relativeClock()) {
      return 0;
    }
    return setup.t0() instanceof Quantity.Known known ? known.value() : Double.NaN;
  }

  private Linearised at(Linearised time) {
    Linearised number = curves.resolvedAt(curve, time.value());
    if (!time.moves() || Double.isInfinite(time.value())) {
      return number.through(0, time);
    }
    int side = curves.series().setup().samplesBeforeEvents() ? -1 : 1;
    double hair = hair(Double.isNaN(start()) ? 0 : start(), time.value());
    return number.through(slope(time.value(), side * hair), time);
  }

  /** X′ just beside a time, from a one-sided difference of second order. */
  private double slope(double time, double offset) {
    double near = time + offset;
    double step = (near + DIFFERENCE * offset) - near;
    double[] values = curves.values(curve, near, near + step, near + 2 * step);
    return (4 * (values[1] - values[0]) - (values[2] - values[0])) / (2 * step);
  }

  private Linearised integral(Linearised from, Linearised to) {
    if (Double.isInfinite(from.value())) {
      throw new NoValue("An integral must begin at a finite time.");
    }
    double end = to.value();
    Linearised area =
        Double.isInfinite(end)
            ? toInfinity(from.value())
            : curves.integral(curve, from.value(), end);
    // An event at a limit counts as coming after it, and so the limit sees what was before.
    double hair = hair(from.value(), Double.isInfinite(end) ? from.value() : end);
    area = area.through(from.moves() ? -curves.values(curve, from.value() - hair)[0] : 0, from);
    return area.through(to.moves() ? curves.values(curve, end - hair)[0] : 0, to);
  }

  private Linearised toInfinity(double from) {
    double span =
        Math.abs(curves.series().target().end() - (Double.isNaN(start()) ? from : start()));
    // The area also stands still in a pause between doses, so the trials start after the last one.
    ScheduleEnd schedule = new ScheduleEnd(curves);
    double quiet = Math.max(from, schedule.last());
    double unit =
        Math.max(span > 0 && Double.isFinite(span) ? span : 1, schedule.endlessInterval());
    double before = Double.NaN;
    for (double horizon : HORIZONS) {
      Linearised area = curves.integral(curve, from, quiet + horizon * unit);
      if (Math.abs(area.value() - before) <= SETTLED * Math.abs(before)) {
        return area;
      }
      before = area.value();
    }
    throw new NoValue("The integral to infinity does not settle. Give it a finite end.");
  }

  /** The range is open: a dose at its start has been given, and one at its end has not. */
  private Linearised peak(Linearised from, Linearised to, boolean timeOnly) {
    double range = to.value() - from.value();
    double hair = hair(from.value(), to.value());
    if (!(range > 16 * hair && Double.isFinite(range))) {
      throw new NoValue(
          "A peak needs a finite range that ends after it begins, but this one is from %s to %s."
              .formatted(Failures.show(from.value()), Failures.show(to.value())));
    }
    double time =
        PeakSearch.timeOfHighest(curves, curve, from.value() + hair, to.value() - hair, hair / 8);
    Linearised when;
    double side;
    if (time <= from.value() + 2 * hair) {
      when = from;
      side = hair;
    } else if (time >= to.value() - 2 * hair) {
      when =
          timeOnly
              ? to.withCaveat(
                  "The curve still rises at the end of the range, so this is that end. Widen the range.")
              : to;
      side = -hair;
    } else {
      double[] beside = curves.values(curve, time - hair, time + hair);
      side = beside[1] > beside[0] ? hair : -hair;
      Linearised moving = curves.hasSlopes() ? movement(time, hair, range) : curves.constant(time);
      when =
          (curves.reach(moving) < STILL * range ? curves.constant(time) : moving)
              .through(0, from)
              .through(0, to);
    }
    if (timeOnly) {
      return when;
    }
    Linearised height = curves.at(curve, when.value() + side)[0];
    boolean follows = when.moves() && Double.isFinite(curves.reach(when));
    return height.through(follows ? slope(when.value(), side) : 0, when);
  }

  /** How the time of a peak within the range moves. Its slopes are NaN if the curve is flat. */
  private Linearised movement(double time, double hair, double range) {
    Linearised still = curves.constant(time);
    double[] near =
        curves.values(curve, time - 4 * hair, time - hair, time + hair, time + 4 * hair);
    double fall = near[1] - near[2];
    double visible = VISIBLE * Math.max(Math.abs(near[1]), Math.abs(near[2]));
    if (Math.abs(fall) > visible && Math.abs(near[0] - near[3]) < 2 * Math.abs(fall)) {
      // A jump that comes dτ later adds (X⁻ − X⁺)·dτ to the integral across it.
      return still.through(1 / fall, curves.integral(curve, time - hair, time + hair));
    }
    double step = firstVisibleDistance(time, hair, range, visible);
    if (Double.isNaN(step)) {
      double[] none = still.slopes().clone();
      Arrays.fill(none, Double.NaN);
      return new Linearised(time, none);
    }
    // Both flanks stay joined, so dτ = (S⁺ − S⁻)/(X′⁻ − X′⁺): at a corner exactly, and at a smooth
    // peak as a central difference of −S′/X″.
    Linearised[] flanks =
        curves.at(
            curve,
            DoubleStream.of(-1.5, -1, -0.5, 0.5, 1, 1.5).map(k -> time + k * step).toArray());
    double bend =
        (flanks[2].value() - flanks[0].value() + flanks[3].value() - flanks[5].value()) / step;
    return still.through(1 / bend, flanks[4].through(-1, flanks[1]));
  }

  /** The least distance from a peak at which the curve has visibly fallen, or NaN. */
  private double firstVisibleDistance(double time, double hair, double range, double visible) {
    double[] distances =
        DoubleStream.iterate(4 * hair, step -> step < range / 8, step -> 2 * step).toArray();
    double[] values =
        curves.values(
            curve,
            DoubleStream.concat(
                    DoubleStream.of(time),
                    Arrays.stream(distances)
                        .flatMap(step -> DoubleStream.of(time - step, time + step)))
                .toArray());
    return IntStream.range(0, distances.length)
        .filter(k -> 2 * values[0] - values[2 * k + 1] - values[2 * k + 2] > visible)
        .mapToDouble(k -> distances[k])
        .findFirst()
        .orElse(Double.NaN);
  }

  private double hair(double from, double to) {
    double origin =
        curves.series().setup().t0() instanceof Quantity.Known known ? known.value() : 0;
    double size = Math.abs(from) + Math.abs(to) + Math.abs(origin);
    return size == 0 ? HAIR : Math.max(HAIR * Math.abs(to - from), HAIR_BITS * Math.ulp(size));
  }
}
