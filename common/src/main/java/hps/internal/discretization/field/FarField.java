package hps.internal.discretization.field;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The far field by Green's formula (Colton and Kress, Inverse Acoustic and Electromagnetic
 * Scattering Theory, section 3.4): exp(i pi/4) / sqrt(8 pi k) times the integral of u dw/dn - w
 * du/dn around all sources, where w is the plane wave exp(-i k d . x) of the direction d.
 *
 * <p>The contour is where the absorbing layers begin, one plain cell beyond the domain. There the
 * computed field is the scattered one, and even a source on the domain's edge is a cell away.
 */
@SuppressWarnings("ArrayRecordComponent")
public record FarField(Complex wavenumber, double[] angles) implements Serializable {
  private static final int MOST_PANELS = 64;

  /** A subtree's part, with a row for each angle and a column for each case; or none. */
  public List<Matrix> of(MeshLeaves leaves, int subtree, SubtreeFunction function) {
    Mesh mesh = leaves.discretization().mesh();
    Matrix sum = null;
    for (Cell leaf : leaves.inSubtree(subtree)) {
      if (mesh.isInDomain(leaf) || mesh.shape(leaf).isStretched()) {
        continue;
      }
      for (RectangleSide side : RectangleSide.ALL) {
        if (mesh.border(leaf, side).contacts().stream()
            .anyMatch(other -> mesh.shape(other.neighbour()).isStretched())) {
          sum = Matrix.sum(sum, along(leaves.discretization(), leaf, side, function));
        }
      }
    }
    Complex factor = Complex.ofCis(Math.PI / 4).divide(wavenumber.multiply(8 * Math.PI).sqrt());
    return sum == null ? List.of() : List.of(Pointwise.times(sum, Pointwise.constant(factor)));
  }

  private Matrix along(Discretization d, Cell leaf, RectangleSide side, SubtreeFunction function) {
    ElementMap shape = d.mesh().shape(leaf);
    // No panel is longer than the cell is deep, and so than its distance from a source.
    double aspect = shape.halfLength(side.along()) / shape.halfLength(side.axis());
    int panels = (int) Math.min(MOST_PANELS, Math.ceil(aspect));
    Quadrature rule =
        Quadrature.composite(
            IntStream.range(1, panels).mapToObj(k -> -1 + 2.0 * k / panels).toList(),
            d.order(),
            12);
    LeafProbe probe = side.at(rule.nodes(), (xi, eta) -> MeshGeometry.grid(leaf, shape, xi, eta));
    VectorField normal =
        SideMetric.of(shape, side, rule.nodes()).normal().times(Matrix.column(rule.weights()));
    int count = rule.nodes().length;
    Matrix nx = Pointwise.expanded(normal.x(), count);
    Matrix ny = Pointwise.expanded(normal.y(), count);
    Matrix waves = Matrix.zeros(count, angles.length, true);
    Matrix slopes = Matrix.zeros(count, angles.length, true);
    Complex exponent = wavenumber.multiplyImaginary(-1);
    for (int j = 0; j < angles.length; j++) {
      double cos = Math.cos(angles[j]);
      double sin = Math.sin(angles[j]);
      for (int k = 0; k < count; k++) {
        Complex wave =
            exponent
                .multiply(cos * probe.positions().get(0)[k] + sin * probe.positions().get(1)[k])
                .exp();
        Complex slope = wave.multiply(exponent).multiply(cos * nx.re(k) + sin * ny.re(k));
        waves.set(k + j * count, wave.real(), wave.imag());
        slopes.set(k + j * count, slope.real(), slope.imag());
      }
    }
    Matrix[] u = function.at(probe, true);
    Matrix flux = Pointwise.times(u[1], nx).plus(Pointwise.times(u[2], ny));
    return slopes.transposeTimes(u[0]).minus(waves.transposeTimes(flux));
  }
}
