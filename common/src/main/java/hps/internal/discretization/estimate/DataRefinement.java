package hps.internal.discretization.estimate;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Equation;
import hps.internal.input.model.MeshRequest;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Refines a mesh until it shows the coefficients and loads, before anything is solved. It asks for
 * only half of the tolerance's digits, since the solution is smoother than they are and its own
 * indicator does the rest. Its job is to find features that a coarse leaf would not even sample.
 */
public final class DataRefinement {
  /** However coarse the mesh, the data are tested at this many points across the domain. */
  private static final int SAMPLES_ACROSS = 600;

  /** No polynomial fits a jump, so the search stops at this many leaves across the domain. */
  private static final int MOST_LEAVES_ACROSS = 64;

  private DataRefinement() {}

  public static Mesh refine(Discretization discretization, List<LoadCase> cases) {
    Equation e = discretization.operator().equation();
    MeshRequest request = discretization.operator().mesh();
    List<Formula> data =
        Stream.concat(
                e.coefficients().stream(),
                cases.stream().map(loadCase -> loadCase.forcing().load()))
            .filter(formula -> !formula.isConstant())
            .distinct()
            .toList();
    Mesh mesh = discretization.mesh();
    double[] largest = new double[data.size()];
    List<Cell> leaves = data.isEmpty() ? List.of() : mesh.leavesIn(mesh.everywhere());
    long across = Math.max(mesh.axisGrid(0).inside(), mesh.axisGrid(1).inside());
    for (int level = 0; across << level < MOST_LEAVES_ACROSS; level++) {
      int samples = (int) Math.max(request.order() + 3, SAMPLES_ACROSS / (across << level));
      List<Cell> tested = new ArrayList<>();
      List<double[]> misses = new ArrayList<>();
      for (Cell leaf : leaves) {
        if (leaf.level() == level && mesh.shape(leaf).isInDomain()) {
          tested.add(leaf);
          misses.add(misses(data, mesh.shape(leaf), request.order(), samples, largest));
        }
      }
      List<Cell> marked = new ArrayList<>();
      for (int k = 0; k < tested.size(); k++) {
        for (int f = 0; f < largest.length; f++) {
          double allowed = data.get(f).isRough() ? 0.1 : Math.sqrt(request.tolerance());
          if (misses.get(k)[f] > allowed * largest[f]) {
            marked.add(tested.get(k));
          }
        }
      }
      Mesh finer = mesh.refined(marked);
      if (marked.isEmpty() || finer.leafCount() > request.maxLeaves()) {
        break;
      }
      mesh = finer;
      leaves = mesh.leavesIn(mesh.everywhere());
    }
    return mesh;
  }

  /** How far each formula is from its interpolant; raises the record of its largest value. */
  private static double[] misses(
      List<Formula> data, ElementMap shape, int order, int samples, double[] largest) {
    LagrangeBasis gauss = ReferenceLeaf.of(order).inner();
    double[] points = Matrix.of(samples, 1, (k, j) -> -1 + 2 * (k + 0.4871) / samples).data();
    Matrix move = gauss.at(points);
    double[] misses = new double[data.size()];
    for (int f = 0; f < misses.length; f++) {
      Matrix truth = Projection.sample(data.get(f), shape.medium(points, points));
      Matrix nodal = Projection.sample(data.get(f), shape.medium(gauss.nodes(), gauss.nodes()));
      misses[f] = Pointwise.minus(truth, Kronecker.apply(move, move, nodal)).maxAbs();
      largest[f] = Math.max(largest[f], truth.maxAbs());
    }
    return misses;
  }
}
