package org.costate.ode;

/**
 * The weights of the backward differentiation formulas on an uneven mesh, in Lagrange's form. Point
 * 0 is the end of the step, point 1 its start, and the later ones lie ever further back.
 */
final class BdfWeights {
  static final int MAX_ORDER = 5;

  /** The end of the step, and the points from which the highest order predicts it. */
  static final int POINTS = MAX_ORDER + 2;

  /** How long before the end of the step each point lies. */
  final double[] ages = new double[POINTS];

  /** Row k extrapolates points 1 to k + 1 to the end of the step. Its other entries are 0. */
  final double[][] extrapolation = new double[MAX_ORDER + 1][POINTS];

  /** The formula is shift·x₀ − Σⱼ past[j]·xⱼ = f(x₀). */
  final double[] past = new double[POINTS];

  double shift;
  int order;

  /** The lengths of the step and of those before it. */
  private final double[] lengths = new double[POINTS];

  private final double[][] powers = new double[MAX_ORDER + 1][POINTS];
  private boolean knowsPowers;

  /** Makes the end of the last step the start of the next. */
  void advance() {
    System.arraycopy(lengths, 1, lengths, 2, POINTS - 2);
  }

  double lastLength() {
    return lengths[2];
  }

  void setLastLength(double length) {
    lengths[2] = length;
  }

  /** Sets the weights of a step, and extrapolations up to the degree {@code highest}. */
  void set(double length, int newOrder, int highest) {
    order = newOrder;
    knowsPowers = false;
    lengths[1] = length;
    ages[1] = length;
    extrapolation[0][1] = 1;
    for (int k = 1; k <= highest; k++) {
      double age = ages[k] + lengths[k + 1];
      ages[k + 1] = age;
      double[] lower = extrapolation[k - 1];
      double[] row = extrapolation[k];
      double last = 1;
      double gap = 0;
      for (int j = k; j >= 1; j--) {
        gap += lengths[j + 1];
        double perGap = 1 / gap;
        row[j] = lower[j] * age * perGap;
        last *= -ages[j] * perGap;
      }
      row[k + 1] = last;
    }
    shift = 0;
    for (int j = 1; j <= MAX_ORDER; j++) {
      double perAge = j <= order ? 1 / ages[j] : 0;
      shift += perAge;
      past[j] = extrapolation[order - 1][j] * perAge;
    }
  }

  /** The share of what the extrapolation of degree k misses that is the error of order k. */
  double errorShare(int k) {
    return ages[1] / ages[k + 1];
  }

  /** The factor from what the extrapolation of degree k misses to hᵏ⁺¹ times that derivative. */
  double derivativeShare(int k) {
    double share = 1;
    for (int j = 2; j <= k + 1; j++) {
      share *= j * ages[1] / ages[j];
    }
    return share;
  }

  /** Row k takes the points to the coefficient of θᵏ in the polynomial through them. */
  double[][] powers() {
    for (int j = 0; j <= MAX_ORDER && !knowsPowers; j++) {
      setPowers(j);
    }
    knowsPowers = true;
    return powers;
  }

  private void setPowers(int point) {
    for (int k = 0; k <= MAX_ORDER; k++) {
      powers[k][point] = k == 0 && point <= order ? 1 : 0;
    }
    int degree = 0;
    for (int m = 0; m <= order && point <= order; m++) {
      if (m != point) {
        double perGap = 1 / (ages[m] - ages[point]);
        double constant = (ages[m] - ages[1]) * perGap;
        double slope = ages[1] * perGap;
        for (int k = ++degree; k > 0; k--) {
          powers[k][point] = constant * powers[k][point] + slope * powers[k - 1][point];
        }
        powers[0][point] *= constant;
      }
    }
  }
}
