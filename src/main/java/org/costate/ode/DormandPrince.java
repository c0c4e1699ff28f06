package org.costate.ode;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The explicit 5(4) pair of Dormand and Prince (1980), with Shampine's dense output of order 4. A
 * step costs six evaluations. The stages are written out, as a loop over a tableau is slower.
 */
final class DormandPrince implements Stepper {
  private static final double C2 = 1.0 / 5;
  private static final double C3 = 3.0 / 10;
  private static final double C4 = 4.0 / 5;
  private static final double C5 = 8.0 / 9;
  private static final double A21 = 1.0 / 5;
  private static final double A31 = 3.0 / 40;
  private static final double A32 = 9.0 / 40;
  private static final double A41 = 44.0 / 45;
  private static final double A42 = -56.0 / 15;
  private static final double A43 = 32.0 / 9;
  private static final double A51 = 19372.0 / 6561;
  private static final double A52 = -25360.0 / 2187;
  private static final double A53 = 64448.0 / 6561;
  private static final double A54 = -212.0 / 729;
  private static final double A61 = 9017.0 / 3168;
  private static final double A62 = -355.0 / 33;
  private static final double A63 = 46732.0 / 5247;
  private static final double A64 = 49.0 / 176;
  private static final double A65 = -5103.0 / 18656;
  private static final double B1 = 35.0 / 384;
  private static final double B3 = 500.0 / 1113;
  private static final double B4 = 125.0 / 192;
  private static final double B5 = -2187.0 / 6784;
  private static final double B6 = 11.0 / 84;

  // The weights of the error estimate.
  private static final double E1 = 71.0 / 57600;
  private static final double E3 = -71.0 / 16695;
  private static final double E4 = 71.0 / 1920;
  private static final double E5 = -17253.0 / 339200;
  private static final double E6 = 22.0 / 525;
  private static final double E7 = -1.0 / 40;

  // The dense output is the Hermite cubic plus θ²(1 − θ)² times the stages with these weights.
  private static final double D1 = -12715105075.0 / 11282082432.0;
  private static final double D3 = 87487479700.0 / 32700410799.0;
  private static final double D4 = -10690763975.0 / 1880347072.0;
  private static final double D5 = 701980252875.0 / 199316789632.0;
  private static final double D6 = -1453857185.0 / 822651844.0;
  private static final double D7 = 69997945.0 / 29380423.0;

  private static final int DEGREE = 4;

  /** A step's rows hold the state at stage k, from 2 to 7, in row {@code STAGE + k}. */
  private static final int STAGE = 3;

  static final StepperType TYPE =
      new StepperType(
          false,
          DEGREE,
          STAGE + 8,
          settings -> true,
          (system, floors) -> Optional.of(new DormandPrince(system)));

  private final OdeSystem system;
  private final int size;
  private final double[] k2;
  private final double[] k3;
  private final double[] k4;
  private final double[] k5;
  private final double[] k6;
  private final double[] work;
  private final double[] quartic;
  private final double[] endSeed;
  private final double[][] tangentRows = new double[TYPE.rows()][];
  private boolean knowsRates;
  private boolean measuresStiffness;
  private double rateGap;
  private double stateGap;

  DormandPrince(OdeSystem system) {
    this.system = system;
    size = system.size();
    k2 = new double[size];
    k3 = new double[size];
    k4 = new double[size];
    k5 = new double[size];
    k6 = new double[size];
    work = new double[size];
    quartic = new double[size];
    endSeed = new double[size];
    Arrays.fill(tangentRows, work);
  }

  @Override
  public StepperType type() {
    return TYPE;
  }

  @Override
  public void restart() {
    knowsRates = false;
  }

  @Override
  public void accepted(Step step) {}

  @Override
  public int errorOrder() {
    return 5;
  }

  @Override
  public double maxGrowth() {
    return 8;
  }

  @Override
  public void measureStiffness(boolean wanted) {
    measuresStiffness = wanted;
  }

  /** From the two stages at the end of the step (Shampine). */
  @Override
  public double stiffness(Step step) {
    return stateGap > 0 ? step.length * Math.sqrt(rateGap / stateGap) : 0;
  }

  @Override
  public double attempt(Step step, Track[] tracks, int count, boolean denseTangents, double limit) {
    if (!knowsRates) {
      for (int k = 0; k < count; k++) {
        tracks[k].evaluate(system, step.start, tracks[0].now, tracks[k].now, tracks[k].rate);
      }
      knowsRates = true;
    }
    rateGap = 0;
    stateGap = 0;
    double worst = 0;
    for (int k = 0; k < count && worst <= limit; k++) {
      Track track = tracks[k];
      double[][] rows = k == 0 ? step.rows : tangentRows;
      stages(step, track, rows);
      worst = Math.max(worst, error(step.length, track));
      if (k == 0 || denseTangents) {
        denseOutput(step.length, track, k == 0 ? step.rows : track.trial);
      }
      if (measuresStiffness || worst > limit) {
        addGaps(track, rows[STAGE + 6]);
      }
    }
    return worst;
  }

  private void stages(Step step, Track track, double[][] rows) {
    double t = step.start;
    double h = step.length;
    double[][] states = step.rows;
    double[] x = track.now;
    double[] k1 = track.rate;
    double[] y = rows[STAGE + 2];
    for (int i = 0; i < size; i++) {
      y[i] = x[i] + h * A21 * k1[i];
    }
    track.evaluate(system, t + C2 * h, states[STAGE + 2], y, k2);
    y = rows[STAGE + 3];
    for (int i = 0; i < size; i++) {
      y[i] = x[i] + h * (A31 * k1[i] + A32 * k2[i]);
    }
    track.evaluate(system, t + C3 * h, states[STAGE + 3], y, k3);
    y = rows[STAGE + 4];
    for (int i = 0; i < size; i++) {
      y[i] = x[i] + h * (A41 * k1[i] + A42 * k2[i] + A43 * k3[i]);
    }
    track.evaluate(system, t + C4 * h, states[STAGE + 4], y, k4);
    y = rows[STAGE + 5];
    for (int i = 0; i < size; i++) {
      y[i] = x[i] + h * (A51 * k1[i] + A52 * k2[i] + A53 * k3[i] + A54 * k4[i]);
    }
    track.evaluate(system, t + C5 * h, states[STAGE + 5], y, k5);
    y = rows[STAGE + 6];
    for (int i = 0; i < size; i++) {
      y[i] = x[i] + h * (A61 * k1[i] + A62 * k2[i] + A63 * k3[i] + A64 * k4[i] + A65 * k5[i]);
    }
    track.evaluate(system, t + h, states[STAGE + 6], y, k6);
    y = track.next;
    for (int i = 0; i < size; i++) {
      y[i] = x[i] + h * (B1 * k1[i] + B3 * k3[i] + B4 * k4[i] + B5 * k5[i] + B6 * k6[i]);
    }
    if (track.direction == Track.STATE) {
      System.arraycopy(y, 0, states[STAGE + 7], 0, size);
    }
    track.evaluate(system, t + h, states[STAGE + 7], y, track.nextRate);
  }

  private double error(double h, Track track) {
    double[] k1 = track.rate;
    double[] k7 = track.nextRate;
    double sum = 0;
    for (int i = 0; i < size; i++) {
      double error =
          h * (E1 * k1[i] + E3 * k3[i] + E4 * k4[i] + E5 * k5[i] + E6 * k6[i] + E7 * k7[i]);
      // The product with 0 makes an infinite value NaN, which would otherwise allow any error.
      double ratio = error / track.allowed(i, track.now[i], track.next[i]) + 0 * track.next[i];
      sum += ratio * ratio;
    }
    return sum;
  }

  private void denseOutput(double h, Track track, double[][] c) {
    double[] k1 = track.rate;
    double[] k7 = track.nextRate;
    for (int i = 0; i < size; i++) {
      double change = track.next[i] - track.now[i];
      double first = h * k1[i];
      double last = h * k7[i];
      double bulge =
          h * (D1 * k1[i] + D3 * k3[i] + D4 * k4[i] + D5 * k5[i] + D6 * k6[i] + D7 * k7[i]);
      c[0][i] = track.now[i];
      c[1][i] = first;
      c[2][i] = 3 * change - 2 * first - last + bulge;
      c[3][i] = -2 * change + first + last - 2 * bulge;
      c[4][i] = bulge;
    }
  }

  private void addGaps(Track track, double[] sixth) {
    for (int i = 0; i < size; i++) {
      double weight = 1 / track.allowed(i, track.now[i], track.next[i]);
      double byRate = weight * (track.nextRate[i] - k6[i]);
      double byState = weight * (track.next[i] - sixth[i]);
      rateGap += byRate * byRate;
      stateGap += byState * byState;
    }
  }

  /**
   * The stages in reverse order. Array k of each stage now holds Jᵀ times that stage's cotangent.
   */
  @Override
  public void reverse(Step step, double[] adjoint, double @Nullable [][] cotangents) {
    double t = step.start;
    double h = step.length;
    double[][] states = step.rows;
    double[] b = endSeed;
    double[] d = quartic;
    if (cotangents == null) {
      for (int i = 0; i < size; i++) {
        b[i] = adjoint[i];
        d[i] = 0;
      }
    } else {
      seedFromDenseOutput(step, adjoint, cotangents);
    }
    for (int i = 0; i < size; i++) {
      work[i] = h * (B6 * b[i] + D6 * d[i]);
    }
    system.reverse(t + h, states[STAGE + 6], work, k6, true);
    for (int i = 0; i < size; i++) {
      work[i] = h * (B5 * b[i] + D5 * d[i] + A65 * k6[i]);
    }
    system.reverse(t + C5 * h, states[STAGE + 5], work, k5, true);
    for (int i = 0; i < size; i++) {
      work[i] = h * (B4 * b[i] + D4 * d[i] + A64 * k6[i] + A54 * k5[i]);
    }
    system.reverse(t + C4 * h, states[STAGE + 4], work, k4, true);
    for (int i = 0; i < size; i++) {
      work[i] = h * (B3 * b[i] + D3 * d[i] + A63 * k6[i] + A53 * k5[i] + A43 * k4[i]);
    }
    system.reverse(t + C3 * h, states[STAGE + 3], work, k3, true);
    for (int i = 0; i < size; i++) {
      work[i] = h * (A62 * k6[i] + A52 * k5[i] + A42 * k4[i] + A32 * k3[i]);
    }
    system.reverse(t + C2 * h, states[STAGE + 2], work, k2, true);
    for (int i = 0; i < size; i++) {
      double direct =
          cotangents == null ? 0 : cotangents[1][i] - 2 * cotangents[2][i] + cotangents[3][i];
      work[i] =
          h
              * (B1 * b[i]
                  + D1 * d[i]
                  + direct
                  + A61 * k6[i]
                  + A51 * k5[i]
                  + A41 * k4[i]
                  + A31 * k3[i]
                  + A21 * k2[i]);
    }
    system.reverse(t, states[0], work, d, true);
    for (int i = 0; i < size; i++) {
      adjoint[i] += k6[i] + k5[i] + k4[i] + k3[i] + k2[i] + d[i];
    }
  }

  /** Reverses the dense output and the seventh stage, which only the dense output uses. */
  private void seedFromDenseOutput(Step step, double[] adjoint, double[][] c) {
    for (int i = 0; i < size; i++) {
      quartic[i] = c[2][i] - 2 * c[3][i] + c[4][i];
      work[i] = step.length * (D7 * quartic[i] - c[2][i] + c[3][i]);
    }
    system.reverse(step.start + step.length, step.rows[STAGE + 7], work, k2, true);
    for (int i = 0; i < size; i++) {
      adjoint[i] += k2[i];
      endSeed[i] = adjoint[i] + 3 * c[2][i] - 2 * c[3][i];
      adjoint[i] += c[0][i];
    }
  }
}
