package hps.internal.discretization.space;

import hps.internal.discretization.leaf.DenseInterior;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.jspecify.annotations.Nullable;

/**
 * The equations of a leaf in space at its Gauss nodes, as dense matrices. The terms of the sides'
 * nodes move to the right-hand side.
 */
final class BrickCollocation {
  private final int q;
  private final Matrix inner;
  private final Matrix sides;

  private BrickCollocation(int q, boolean complex) {
    this.q = q;
    inner = Matrix.zeros(q * q * q, q * q * q, complex);
    sides = Matrix.zeros(q * q * q, Brick.SIDES * q * q, complex);
  }

  /** Assembles and factors them, for data u + robin du/dn on the sides. */
  static DenseInterior factor(BrickCoefficients pde, @Nullable MeanPin pin, double robin) {
    int q = pde.order();
    ReferenceLeaf leaf = ReferenceLeaf.of(q);
    Matrix line = LeafSolver.line(q, robin);
    Matrix first = leaf.first().times(line);
    Matrix same = leaf.inside();
    Matrix innerSlope = leaf.inner().derivative().times(same).scaled(-1);
    var rows = new BrickCollocation(q, pde.all().stream().anyMatch(Matrix::complex));
    rows.add(pde.c(), 0, same, same);
    for (int axis = 0; axis < 3; axis++) {
      rows.add(pde.second().get(axis), axis, leaf.second().times(line).scaled(-1), same);
      rows.add(pde.first().get(axis), axis, first, same);
      // As in the plane, one factor of a mixed derivative sees the inner nodes alone, so no edge is
      // involved.
      rows.add(pde.mixed().get(axis), axis, first, innerSlope);
      rows.add(pde.mixed().get(axis), axis, innerSlope, first);
    }
    if (pin != null) {
      rows.inner.add(0, 0, Matrix.of(q * q * q, 1, (k, j) -> 1).times(pin.row()));
    }
    Lu lu = Lu.factor(rows.inner);
    return new DenseInterior(lu, lu.solve(rows.sides));
  }

  /** Adds a coefficient times one matrix along an axis and another along the next. */
  private void add(Matrix coefficient, int axis, Matrix own, Matrix next) {
    if (Pointwise.isZero(coefficient)) {
      return;
    }
    Matrix values = Pointwise.expanded(coefficient, inner.rows());
    int other = (axis + 1) % 3;
    for (int row = 0; row < inner.rows(); row++) {
      int[] node = {row % q, row / q % q, row / (q * q)};
      int i = node[axis];
      int j = node[other];
      for (int n = 0; n < q + 2; n++) {
        double across = next.re(j + n * q);
        for (int m = 0; m < q + 2 && across != 0; m++) {
          double weight = across * own.re(i + m * q);
          node[axis] = m - 1;
          node[other] = n - 1;
          if (weight != 0) {
            add(row, node, weight * values.re(row), weight * values.im(row));
          }
        }
      }
    }
  }

  /** To an equation's factor of a node, whose index is -1 or q across the side that it lies on. */
  private void add(int row, int[] node, double re, double im) {
    for (int axis = 0; axis < 3; axis++) {
      if (node[axis] < 0 || node[axis] == q) {
        int side = 2 * axis + (node[axis] < 0 ? 0 : 1);
        int at =
            row
                + (node[axis == 0 ? 1 : 0] + (node[axis == 2 ? 1 : 2] + side * q) * q)
                    * sides.rows();
        sides.set(at, sides.re(at) - re, sides.im(at) - im);
        return;
      }
    }
    int at = row + (node[0] + (node[1] + node[2] * q) * q) * inner.rows();
    inner.set(at, inner.re(at) + re, inner.im(at) + im);
  }
}
