package hps.internal.discretization.space;

import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The {@link ReferenceLeaf} in space. A nodal column holds (q + 2)^3 values with x fastest, and a
 * side column q^2 for each of the six sides, with the earlier of its two axes fastest.
 */
record ReferenceCube(int order) {
  private ReferenceLeaf line() {
    return ReferenceLeaf.of(order);
  }

  int faceSize() {
    return order * order;
  }

  Matrix onSide(Matrix sides, int side) {
    return sides.rowRange(side * faceSize(), (side + 1) * faceSize());
  }

  /** Side columns, from the rows of each side. */
  static Matrix stacked(IntFunction<Matrix> bySide) {
    return IntStream.range(0, Brick.SIDES).mapToObj(bySide).reduce(Matrix::stack).orElseThrow();
  }

  /** On a side, one end's row of a matrix that acts on the whole lines across it. */
  Matrix atEnd(Matrix onLines, int side, Matrix nodal) {
    return Kronecker.apply(toEnd(onLines, side), nodal);
  }

  /** The factors of that. */
  List<Matrix> toEnd(Matrix onLines, int side) {
    int end = side % 2 * (order + 1);
    return BrickMap.along(side / 2, onLines.rowRange(end, end + 1), line().inside());
  }

  /** Values at the Gauss nodes, extrapolated to a side. */
  Matrix extrapolated(Matrix inside, int side) {
    return Kronecker.apply(extrapolation(side), inside);
  }

  /** The factors of that. */
  List<Matrix> extrapolation(int side) {
    return BrickMap.along(side / 2, line().inner().at(2 * (side % 2) - 1), Matrix.identity(order));
  }

  /**
   * The derivative along another axis on a side, taken on the inner lines and extrapolated, less
   * that of the side's own values.
   */
  Matrix slopeMismatch(Matrix nodal, int side, int along) {
    return slopeMismatch(side, along, lines -> Kronecker.apply(lines, nodal));
  }

  /** The same, from what is done with each of its Kronecker products. */
  Matrix slopeMismatch(int side, int along, Function<List<Matrix>, Matrix> product) {
    int end = side % 2 * (order + 1);
    List<Matrix> fromInside =
        new ArrayList<>(BrickMap.along(along, line().first(), line().inside()));
    fromInside.set(side / 2, line().inner().at(2 * (side % 2) - 1).times(line().inside()));
    List<Matrix> ofSide =
        new ArrayList<>(
            BrickMap.along(
                along, line().inner().derivative().times(line().inside()), line().inside()));
    ofSide.set(side / 2, Matrix.identity(order + 2).rowRange(end, end + 1));
    return product.apply(fromInside).minus(product.apply(ofSide));
  }

  /** Nodal columns from their inner values and their data u + robin du/dn on the sides. */
  Matrix nodal(Matrix inside, Matrix sideData, double robin) {
    Matrix given = nodal(inside, sideData);
    return robin == 0
        ? given
        : nodal(inside, stacked(side -> atEnd(LeafSolver.line(order, robin), side, given)));
  }

  /**
   * No equation holds on an edge. Its values leave the polynomial without terms of degree q or more
   * in two variables.
   */
  private Matrix nodal(Matrix inside, Matrix sides) {
    Matrix spread = line().inner().at(line().full().nodes());
    Matrix nodal = Kronecker.apply(BrickMap.along(0, spread, spread), inside);
    for (int side = 0; side < Brick.SIDES; side++) {

      nodal =
          nodal.accumulate(
              Kronecker.apply(
                  fromSide(side, spread), onSide(sides, side).minus(extrapolated(inside, side))));
    }
    return nodal;
  }

  private List<Matrix> fromSide(int side, Matrix spread) {
    int end = side % 2 * (order + 1);
    return BrickMap.along(side / 2, Matrix.identity(order + 2).columnRange(end, end + 1), spread);
  }

  /**
   * The transpose of {@link #nodal(Matrix, Matrix, double)}: the inner values above the side data.
   */
  Matrix nodalTransposed(Matrix nodal, double robin) {
    Matrix unknowns = nodalTransposed(nodal);
    if (robin == 0) {
      return unknowns;
    }
    int inner = order * faceSize();
    Matrix sides = unknowns.rowRange(inner, unknowns.rows());
    Matrix given = null;
    for (int side = 0; side < Brick.SIDES; side++) {
      given =
          Matrix.sum(
              given,
              Kronecker.applyTransposed(
                  toEnd(LeafSolver.line(order, robin), side), onSide(sides, side)));
    }
    Matrix all = nodalTransposed(given);
    all.add(0, 0, unknowns.rowRange(0, inner));
    return all;
  }

  private Matrix nodalTransposed(Matrix nodal) {
    Matrix spread = line().inner().at(line().full().nodes());
    Matrix sides = stacked(side -> Kronecker.applyTransposed(fromSide(side, spread), nodal));
    Matrix inside = Kronecker.applyTransposed(BrickMap.along(0, spread, spread), nodal);
    for (int side = 0; side < Brick.SIDES; side++) {
      inside = inside.minus(Kronecker.applyTransposed(extrapolation(side), onSide(sides, side)));
    }
    return Matrix.stack(inside, sides);
  }
}
