package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Matrix;

/**
 * The real or the imaginary parts of a leaf's equations at its Gauss nodes, as they are assembled.
 * The terms of the sides' nodes move to the right-hand side.
 *
 * @param inner q^2 x q^2
 * @param sides q^2 x 4q
 */
record CollocationRows(int q, Matrix inner, Matrix sides, int part) {
  /** Adds to an equation's factor of node (m, n) of the p x p. */
  void add(int row, int m, int n, double value) {
    int at = (row + column(m, n) * q * q) * inner.width() + part;
    if (isOnSide(m, n)) {
      sides.data()[at] -= value;
    } else {
      inner.data()[at] += value;
    }
  }

  /** The same for all equations. */
  void addColumn(int m, int n, double[] values) {
    double[] target = (isOnSide(m, n) ? sides : inner).data();
    double sign = isOnSide(m, n) ? -1 : 1;
    int width = inner.width();
    int start = column(m, n) * q * q * width + part;
    for (int row = 0; row < values.length; row++) {
      target[start + row * width] += sign * values[row];
    }
  }

  /** Adds to each equation's factor of its own node. */
  void addDiagonal(double[] values) {
    for (int row = 0; row < q * q; row++) {
      add(row, row % q + 1, row / q + 1, values[row]);
    }
  }

  private boolean isOnSide(int m, int n) {
    return m == 0 || m == q + 1 || n == 0 || n == q + 1;
  }

  /** Among the sides' columns or the inner ones. */
  private int column(int m, int n) {
    if (m == 0 || m == q + 1) {
      return (m == 0 ? 0 : q) + n - 1;
    }
    return n == 0 || n == q + 1 ? (n == 0 ? 2 * q : 3 * q) + m - 1 : m - 1 + (n - 1) * q;
  }
}
