package org.costate.ode;

import java.util.Arrays;

/**
 * The inverse of σ·I − J, by Gauss–Jordan elimination with partial pivoting. A product with it has
 * no chain of dependent steps, so it is quicker than two triangular solves.
 */
final class ComplexInverse {
  private final Sparsity sparsity;
  private final int size;
  private final double[] re;
  private final double[] im;
  private final int[] pivots;
  private final double[] givenReal;
  private final double[] givenImaginary;

  ComplexInverse(Sparsity sparsity) {
    this.sparsity = sparsity;
    size = sparsity.size();
    re = new double[size * size];
    im = new double[size * size];
    pivots = new int[size];
    givenReal = new double[size];
    givenImaginary = new double[size];
  }

  void factor(double[] jacobian, double shiftReal, double shiftImaginary) {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
    for (int i = 0; i < size; i++) {
      for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
        re[i * size + sparsity.columns[e]] = -jacobian[e];
      }
      re[i * size + i] += shiftReal;
      im[i * size + i] = shiftImaginary;
    }
    for (int k = 0; k < size; k++) {
      pivots[k] = largestBelow(k);
      swap(k * size, pivots[k] * size, 1);
      eliminate(k);
    }
    for (int k = size - 1; k >= 0; k--) {
      swap(k, pivots[k], size);
    }
  }

  private int largestBelow(int k) {
    int best = k;
    double largest = 0;
    for (int i = k; i < size; i++) {
      double magnitude = Math.abs(re[i * size + k]) + Math.abs(im[i * size + k]);
      if (magnitude > largest) {
        largest = magnitude;
        best = i;
      }
    }
    return best;
  }

  private void swap(int first, int second, int stride) {
    for (int j = 0; first != second && j < size; j++) {
      int a = first + j * stride;
      int b = second + j * stride;
      double real = re[a];
      double imaginary = im[a];
      re[a] = re[b];
      im[a] = im[b];
      re[b] = real;
      im[b] = imaginary;
    }
  }

  private void eliminate(int k) {
    int row = k * size;
    double scale = 1 / (re[row + k] * re[row + k] + im[row + k] * im[row + k]);
    double inverseReal = re[row + k] * scale;
    double inverseImaginary = -im[row + k] * scale;
    re[row + k] = 1;
    im[row + k] = 0;
    for (int j = row; j < row + size; j++) {
      double real = re[j];
      re[j] = real * inverseReal - im[j] * inverseImaginary;
      im[j] = real * inverseImaginary + im[j] * inverseReal;
    }
    for (int other = 0; other < size * size; other += size) {
      double real = re[other + k];
      double imaginary = im[other + k];
      if (other != row && (real != 0 || imaginary != 0)) {
        re[other + k] = 0;
        im[other + k] = 0;
        for (int j = 0; j < size; j++) {
          re[other + j] -= real * re[row + j] - imaginary * im[row + j];
          im[other + j] -= real * im[row + j] + imaginary * re[row + j];
        }
      }
    }
  }

  void solve(double[] real, double[] imaginary) {
    multiply(real, imaginary, size, 1, 1);
  }

  void solveAdjoint(double[] real, double[] imaginary) {
    multiply(real, imaginary, 1, size, -1);
  }

  private void multiply(
      double[] real, double[] imaginary, int rowStride, int columnStride, double sign) {
    for (int j = 0; j < size; j++) {
      givenReal[j] = real[j];
      givenImaginary[j] = sign * imaginary[j];
    }
    for (int i = 0; i < size; i++) {
      double sumReal = 0;
      double sumImaginary = 0;
      for (int j = 0; j < size; j++) {
        int at = i * rowStride + j * columnStride;
        sumReal += re[at] * givenReal[j] - im[at] * givenImaginary[j];
        sumImaginary += re[at] * givenImaginary[j] + im[at] * givenReal[j];
      }
      real[i] = sumReal;
      imaginary[i] = sign * sumImaginary;
    }
  }
}
