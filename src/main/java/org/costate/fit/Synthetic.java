package org.costate.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.costate.formula.Formula;
import org.costate.gradient.Experiment;
import org.costate.gradient.Objective;
import org.costate.gradient.SolverOptions;
import org.costate.loss.Measurements;
import org.costate.loss.Observations;
import org.costate.loss.Recording;
import org.costate.measure.Atoms;
import org.costate.measure.DataException;
import org.costate.measure.DataException.Fault;
import org.costate.measure.Measure;
import org.costate.measure.MeasureSpec;
import org.costate.measure.fault.FaultSite;
import org.costate.measure.fault.FaultSite.SyntheticSetting;
import org.costate.model.Interpolation;
import org.costate.model.Setup;
import org.hipparchus.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * Measurements made from a known solution, in the two ways of Fekete, Molnár and Simon.
 *
 * @param continuous whether the curve is read at the ends of the cells, with fresh noise at each
 *     descent step; otherwise each cell has one reading, at an uncertain time
 * @param noise the standard deviation of a reading
 * @param timeSd that of a reading's time before it is truncated to its cell; null is a sixth of one
 */
public record Synthetic(
    List<String> names,
    boolean continuous,
    double from,
    double to,
    int cells,
    double noise,
    @Nullable Double timeSd,
    long seed) {
  /** The readings must be more exact than any fit that is made to them. */
  private static final double LOOSEST_RTOL = 1e-10;

  /**
   * At this many half cells the normal is flat to the last bit, and a wider one would underflow.
   */
  private static final double FLAT_SD = 1e8;

  /** By default a cell reaches three standard deviations to either side of its reading. */
  private static final int SDS_PER_CELL = 6;

  /** The measure that matches how the readings were made. */
  public MeasureSpec defaultMeasure() {
    if (continuous) {
      return new MeasureSpec.Continuous(null, null, null, Interpolation.SPLINE);
    }
    return spread() > 0 ? new MeasureSpec.Uncertain(spread(), false) : MeasureSpec.POINTS;
  }

  /**
   * Solves for the true values of the unknowns and takes the readings.
   *
   * @throws DataException if a setting is out of range
   */
  public Recording record(Setup setup, double[] truth, SolverOptions options, Runnable watchdog) {
    check();
    RandomGenerator random = new SplittableRandom(seed);
    double[] times = new double[continuous ? cells + 1 : cells];
    Arrays.setAll(times, i -> from + (to - from) * (continuous ? i : i + 0.5) / cells);
    double[] trueTimes = times.clone();
    if (!continuous && spread() > 0) {
      Arrays.setAll(trueTimes, i -> times[i] + offsetInCell(random));
    }
    double[][] solved = solve(setup, truth, trueTimes, options, watchdog);
    Map<String, double[]> exact = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      if (!Arrays.stream(solved[i]).allMatch(Double::isFinite)) {
        throw new FaultSite.SyntheticName(i)
            .refusal(names.get(i) + " is not finite along the true solution.");
      }
      exact.put(names.get(i), solved[i]);
    }
    Recording.FreshNoise readings = new Recording.FreshNoise(exact, noise);
    return new Recording(
        times,
        readings.read(random),
        null,
        Map.of(),
        Map.of(),
        Map.of(),
        continuous && noise > 0 ? readings : null);
  }

  private double[][] solve(
      Setup setup, double[] truth, double[] times, SolverOptions options, Runnable watchdog) {
    Observations nothing =
        new Observations(
            List.of(),
            new Measurements(new double[0], Map.of(), Map.of()),
            new Measure(new Atoms(new double[0], new double[0], new int[0]), List.of()));
    double[] sizes = Arrays.stream(truth).map(x -> x == 0 ? 1 : Math.abs(x)).toArray();
    SolverOptions tight = options.withRtol(Math.min(options.rtol(), LOOSEST_RTOL));
    return Objective.of(List.of(new Experiment("", setup, nothing)), sizes, tight, watchdog)
        .predict(0, truth, times, names.stream().map(Formula::variable).toList(), false)
        .values();
  }

  private double spread() {
    return timeSd != null ? timeSd : (to - from) / cells / SDS_PER_CELL;
  }

  /** A draw from the truncated normal, by inverting its distribution function. */
  private double offsetInCell(RandomGenerator random) {
    double half = (to - from) / cells / 2;
    double scale = Math.sqrt(2) * Math.min(spread(), FLAT_SD * half);
    double offset = scale * Erf.erfInv(Erf.erf(half / scale) * random.nextDouble(-1, 1));
    return Math.max(-half, Math.min(half, offset));
  }

  private void check() {
    List<Fault> faults = new ArrayList<>();
    if (names.isEmpty()) {
      faults.add(fault(SyntheticSetting.NAMES, "Name at least one thing to measure."));
    }
    if (!(to > from && Double.isFinite(to - from))) {
      faults.add(fault(SyntheticSetting.TO, "\"to\" must come after \"from\" (" + from + ")."));
    }
    if (cells < 1) {
      faults.add(fault(SyntheticSetting.CELLS, "There must be at least one cell."));
    }
    if (!(noise >= 0 && Double.isFinite(noise))) {
      faults.add(fault(SyntheticSetting.NOISE, "The noise must be 0 or more."));
    }
    if (timeSd != null && continuous) {
      faults.add(fault(SyntheticSetting.TIME_SD, "Only discrete readings have an uncertain time."));
    } else if (timeSd != null && !(timeSd >= 0)) {
      faults.add(fault(SyntheticSetting.TIME_SD, "The spread of the times must be 0 or more."));
    }
    if (!faults.isEmpty()) {
      throw new DataException(faults);
    }
  }

  private static Fault fault(SyntheticSetting setting, String detail) {
    return new FaultSite.OfSynthetic(setting).fault(detail);
  }
}
