package org.costate.formula.bounds;

/**
 * Judges whether one node is smooth over a stretch, given that its operands are. Bounds settle the
 * common case. They can be far too wide, as for t² − 2ct + c², so samples decide the rest: smooth
 * operands hide nothing between their samples.
 */
final class HazardTests {
  /** A Gaussian is then covered within three standard deviations, where every rule has a node. */
  private static final double EXPONENT_WIDTH = 4;

  /**
   * Far from 0 an exponent may double, but not vary by more than this, as a constant factor can
   * bring any tail back into view. A whole tail then takes about 25 stretches.
   */
  private static final double FAR_EXPONENT_WIDTH = 32;

  /** An exponent that is this close to a straight line has no peak inside the stretch. */
  private static final double EXPONENT_BEND = 1;

  /** The range of arguments around 0 over which tanh and its like are close to a cubic. */
  private static final double SIGMOID_WIDTH = 1.5;

  /** Half a period holds one crest or one trough at most. */
  private static final double WAVE_WIDTH = Math.PI;

  /** A Lorentzian is then covered within half its half width, where a rule is accurate. */
  private static final double DIP_RATIO = 1.25;

  /** A sum whose logarithm bends no more than this is far from its dip. */
  private static final double DIP_BEND = 0.08;

  /** Up to this degree, a power that has no peak inside the stretch is seen from its ends. */
  private static final double MODERATE_DEGREE = 64;

  /** How many times higher than at both ends such a power may rise in between. */
  private static final double MODERATE_PEAK = 2;

  /** With this curvature between samples, a stretch spans three standard deviations of a peak. */
  private static final double PEAK_CURVATURE = 0.5;

  /** Values beyond these are about to underflow or overflow, and have no shape left. */
  static final double TINY = 1e-300;

  static final double HUGE = 1e300;

  private final NodeBounds bounds;
  private final NodeSamples logarithms = new NodeSamples();

  HazardTests(NodeBounds bounds) {
    this.bounds = bounds;
  }

  boolean isSmooth(int id, FeatureNode node) {
    int a = node.a();
    double width = bounds.high[a] - bounds.low[a];
    return switch (node.hazard()) {
      case NONE -> true;
      case EXPONENTIAL -> width <= EXPONENT_WIDTH || isGentleExponent(bounds.samples(a));
      case SIGMOID -> width <= SIGMOID_WIDTH || isOffEdge(bounds.samples(a));
      case WAVE -> width <= WAVE_WIDTH || isWithin(bounds.samples(a), WAVE_WIDTH);
      case DIP -> node.primitive() == Primitive.LOG1P ? hasNoDip(a, 1) : hasNoDip(id, 0);
      case POWER -> isGentlePower(id, node);
    };
  }

  private static boolean isWithin(NodeSamples argument, double width) {
    return argument.high() - argument.low() <= width || argument.startsUndefined();
  }

  private static double distanceFromZero(NodeSamples argument) {
    return Math.max(argument.low(), -argument.high());
  }

  private static boolean isGentleExponent(NodeSamples exponent) {
    return isWithin(exponent, EXPONENT_WIDTH)
        || (exponent.bend() <= EXPONENT_BEND
            && isWithin(exponent, Math.min(FAR_EXPONENT_WIDTH, distanceFromZero(exponent))));
  }

  private static boolean isOffEdge(NodeSamples argument) {
    return isWithin(argument, Math.max(SIGMOID_WIDTH, distanceFromZero(argument)));
  }

  /**
   * A sum that reaches 0 makes a pole or a removable singularity, and no pulse. Closing in on the
   * second would only end in 0/0.
   */
  private boolean hasNoDip(int id, double offset) {
    double low = bounds.low[id] + offset;
    double high = bounds.high[id] + offset;
    if ((low > 0 && high <= DIP_RATIO * low)
        || (high < 0 && low >= DIP_RATIO * high)
        || bounds.smallest(id) > HUGE) {
      return true;
    }
    NodeSamples sum = bounds.samples(id);
    if (sum.least() + offset <= 0 && sum.most() + offset >= 0) {
      return true;
    }
    for (int k = 0; k < NodeSamples.COUNT; k++) {
      logarithms.values[k] = Math.log(Math.abs(sum.values[k] + offset));
    }
    return logarithms.bend() <= DIP_BEND || isWithin(logarithms, Math.log(DIP_RATIO));
  }

  private boolean isGentlePower(int id, FeatureNode node) {
    boolean isPower = node.primitive() == Primitive.POW;
    int b = node.b();
    boolean hasFixedDegree =
        isPower ? bounds.low[b] == bounds.high[b] : node.primitive() == Primitive.MULTIPLY;
    double degree = isPower ? Math.max(node.degree(), bounds.largest(b)) : node.degree();
    if ((hasFixedDegree && degree <= FeatureGraph.LOW_DEGREE)
        || bounds.largest(id) < TINY
        || bounds.smallest(id) > HUGE
        || bounds.largest(id) < DIP_RATIO * bounds.smallest(id)) {
      return true;
    }
    NodeSamples power = bounds.samples(id);
    // The logarithm of a base that passes through 0 is never straight, so it is not asked to be.
    if (hasFixedDegree
        && degree <= MODERATE_DEGREE
        && !node.inverted()
        && !(isPower && bounds.low[b] < 0)
        && Math.max(power.most(), -power.least()) <= MODERATE_PEAK * power.sizeAtEnds()
        && (!isPower || degree * bounds.samples(node.a()).relativeArch() <= PEAK_CURVATURE)) {
      return true;
    }
    for (int k = 0; k < NodeSamples.COUNT; k++) {
      logarithms.values[k] = Math.log(Math.abs(power.values[k]));
    }
    return isGentleExponent(logarithms);
  }
}
