package org.costate.optimize;

/**
 * The last few steps, applied by the two-loop recursion (Nocedal, Math. Comp. 35, 1980) at a cost
 * in proportion to the variables. With no steps kept it is steepest descent, with the step length
 * of Barzilai and Borwein (IMA J. Numer. Anal. 8, 1988).
 */
final class LimitedBfgs implements InverseHessian {
  private final int capacity;
  private final double[][] steps;
  private final double[][] turns;
  private final double[] inverseProducts;
  private final double[] shares;
  private int count;
  private int newest;
  private double factor;

  LimitedBfgs(int n, int capacity) {
    this.capacity = capacity;
    steps = new double[capacity][n];
    turns = new double[capacity][n];
    inverseProducts = new double[capacity];
    shares = new double[capacity];
  }

  @Override
  public void reset(double[] sizes, double newFactor) {
    count = 0;
    factor = newFactor;
  }

  @Override
  public void learn(double[] step, double[] turn, double[] sizes) {
    double product = 0;
    double square = 0;
    for (int i = 0; i < step.length; i++) {
      double scaled = step[i] == 0 ? 0 : turn[i] * sizes[i];
      square += scaled * scaled;
      product += step[i] * turn[i];
    }
    factor = product / square;
    if (capacity > 0) {
      newest = (newest + 1) % capacity;
      count = Math.min(count + 1, capacity);
      inverseProducts[newest] = 1 / product;
      for (int i = 0; i < step.length; i++) {
        steps[newest][i] = step[i];
        turns[newest][i] = step[i] == 0 ? 0 : turn[i];
      }
    }
  }

  @Override
  public void direction(double[] gradient, boolean[] held, double[] sizes, double[] direction) {
    for (int i = 0; i < direction.length; i++) {
      direction[i] = held[i] ? 0 : -gradient[i];
    }
    for (int age = 0; age < count; age++) {
      int k = (newest - age + capacity) % capacity;
      shares[k] = inverseProducts[k] * Descent.dot(steps[k], direction);
      add(-shares[k], turns[k], direction);
    }
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= factor * sizes[i] * sizes[i];
    }
    for (int age = count - 1; age >= 0; age--) {
      int k = (newest - age + capacity) % capacity;
      add(shares[k] - inverseProducts[k] * Descent.dot(turns[k], direction), steps[k], direction);
    }
    for (int i = 0; i < direction.length; i++) {
      direction[i] = held[i] ? 0 : direction[i];
    }
  }

  private static void add(double multiple, double[] vector, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += multiple * vector[i];
    }
  }
}
