package hps.internal.discretization.cost;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Rectangle;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;

/** How finely a mesh resolves the waves. */
public final class WaveResolution {
  /** A mesh with more leaves than the square of this is sampled on a lattice. */
  private static final int SAMPLES = 128;

  private static final double[] NODES = {-0.98, -0.51, 0.013, 0.49, 0.98};

  private WaveResolution() {}

  /** Along the longer side of each leaf of the domain; empty if nothing oscillates. */
  public static DoubleSummaryStatistics pointsPerWavelength(Discretization d) {
    DoubleSummaryStatistics density = new DoubleSummaryStatistics();
    if (!(d.scales().wavenumber() > 0)) {
      return density;
    }
    Equation equation = d.operator().equation();
    for (ElementMap shape :
        leaves(d).stream().map(d.mesh()::shape).filter(ElementMap::isInDomain).toList()) {
      SamplePoints sites = shape.medium(NODES, NODES);
      Matrix c = Projection.sample(equation.c(), sites);
      Matrix c11 = Projection.sample(equation.c11(), sites);
      Matrix c22 = Projection.sample(equation.c22(), sites);
      double half = Math.max(shape.halfLength(0), shape.halfLength(1));
      for (int k = 0; k < sites.size(); k++) {
        Complex ratio = Pointwise.at(c, k).divide(weaker(c11, c22, k));
        if (ratio.real() < 0) {
          density.accept(Math.PI * d.order() / (half * Math.sqrt(ratio.abs())));
        }
      }
    }
    return density;
  }

  private static Complex weaker(Matrix c11, Matrix c22, int site) {
    Complex a = Pointwise.at(c11, site);
    Complex b = Pointwise.at(c22, site);
    return a.abs() < b.abs() ? a : b;
  }

  private static List<Cell> leaves(Discretization d) {
    Mesh mesh = d.mesh();
    if (mesh.leafCount() <= SAMPLES * SAMPLES) {
      return mesh.leavesIn(mesh.everywhere());
    }
    Rectangle bounds = d.operator().domain().bounds();
    List<Cell> leaves = new ArrayList<>();
    for (int i = 0; i < SAMPLES; i++) {
      for (int j = 0; j < SAMPLES; j++) {
        leaves.addAll(
            mesh.leavesTouching(
                bounds.xMin() + bounds.length(0) * i / (SAMPLES - 1),
                bounds.yMin() + bounds.length(1) * j / (SAMPLES - 1)));
      }
    }
    return leaves;
  }
}
