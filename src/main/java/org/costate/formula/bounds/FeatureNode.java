package org.costate.formula.bounds;

/**
 * One node of a {@link FeatureGraph}. An operand that it lacks repeats the first.
 *
 * @param index where a leaf reads its port
 * @param value that of a constant
 * @param hazard how the node itself could make a narrow feature
 * @param degree how many factors that vary in time it multiplies together
 * @param bounded whether its values are needed; any other node only passes on its operands'
 *     verdicts
 * @param movable whether it can have a derivative by an unknown even where it is 0
 * @param inverted whether it is a factor under a division, a root or a logarithm
 */
record FeatureNode(
    Primitive primitive,
    int a,
    int b,
    int c,
    int index,
    double value,
    Hazard hazard,
    double degree,
    boolean bounded,
    boolean movable,
    boolean inverted) {

  /** The ways in which a narrow feature can come from operands that have none. */
  enum Hazard {
    NONE,
    /** An exponential whose argument varies by much more than 1. */
    EXPONENTIAL,
    /** A tanh or its like, whose argument passes quickly by 0. */
    SIGMOID,
    /** A sine or its like over several periods. */
    WAVE,
    /** A sum that comes close to 0 under a division, a root or a logarithm. */
    DIP,
    /** A high power, or a long product. */
    POWER
  }
}
