package hps.api;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.math.Complex;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.build.DomainMap;
import java.util.Arrays;

/**
 * A square matrix that takes data at the nodes of the domain's boundary to other data there. The
 * nodes are the Gauss nodes of the leaves' outer sides, in no special order; each array has an
 * entry for each.
 */
public final class BoundaryMap {
  private final DomainMap map;

  BoundaryMap(DomainMap map) {
    this.map = map;
  }

  /** The number of nodes. */
  public int size() {
    return map.matrix().rows();
  }

  /** The nodes' x. */
  public double[] x() {
    return map.nodes().column(0);
  }

  /** The nodes' y. */
  public double[] y() {
    return map.nodes().column(1);
  }

  /** The x of the outward unit normal at each node. */
  public double[] normalX() {
    return map.nodes().column(2);
  }

  /** The y of the outward unit normal at each node. */
  public double[] normalY() {
    return map.nodes().column(3);
  }

  /** The weights that integrate along the boundary. */
  public double[] weights() {
    return map.nodes().column(4);
  }

  /** Whether the entries may have imaginary parts. */
  public boolean isComplex() {
    return map.matrix().complex();
  }

  /** A copy of the matrix, for any map. */
  public DenseMatrix<Complex> complexMatrix() {
    Matrix matrix = map.matrix();
    Complex[] entries = new Complex[matrix.size()];
    Arrays.setAll(entries, k -> new Complex(matrix.re(k), matrix.im(k)));
    return new DenseMatrix<>(size(), size(), entries);
  }

  /**
   * A copy of the matrix, as Scala's {@code DenseMatrix[Double]}. From Java, its entries are the
   * {@code double[]} of {@code data()}, by columns.
   *
   * @throws IllegalStateException if the map is complex
   */
  @SuppressWarnings("unchecked")
  public DenseMatrix<scala.Double> realMatrix() {
    if (isComplex()) {
      throw new IllegalStateException("this map is complex; ask for complexMatrix()");
    }
    DenseMatrix<?> matrix = new DenseMatrix$mcD$sp(size(), size(), map.matrix().data().clone());
    return (DenseMatrix<scala.Double>) matrix;
  }
}
