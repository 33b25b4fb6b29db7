package hps.internal.runtime.build;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.discretization.leaf.BoundaryNodes;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.tree.CachedBuild;
import hps.internal.runtime.tree.CachedBuild.RootMap;
import hps.internal.runtime.tree.TreeLayout;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A map of the whole domain, between data at the Gauss nodes of its boundary. It is a build of its
 * own, with the outer edges left open in place of their conditions (the tutorial's Algorithm 1).
 */
public record DomainMap(BoundaryNodes nodes, Matrix matrix) {
  /** There is no refinement for a matrix, so DtN maps are used only where they lose little. */
  private static final double ACCURATE = 1e5;

  /** At an eigenvalue itself, rounding leaves a condition of only some 1e11. */
  private static final double SINGULAR = 1e10;

  private static final int MOST_NODES = 11_000;

  /** From u to du/dn. */
  public static DomainMap dirichletToNeumann(FactoredOperator operator) {
    Discretization open =
        operator.discretization().inPlane(PlaneFeature.DOMAIN_MAP).withOpenBoundary();
    if (open.kind() == MapKind.DTN) {
      RootMap root = root(operator, open);
      if (root.statistics().condition() < ACCURATE * Math.sqrt((double) open.mesh().leafCount())) {
        BoundaryNodes nodes = BoundaryNodes.of(open, root.box().faces());
        return new DomainMap(nodes, nodes.solutions(root.box().map()).fluxes());
      }
    }
    DomainMap map =
        fromImpedanceMaps(operator, Pointwise.ONE, Pointwise.ZERO, Pointwise.ZERO, Pointwise.ONE);
    Matrix t = map.matrix;
    return open.hasComplexCoefficients()
        ? map
        : new DomainMap(map.nodes, new Matrix(t.rows(), t.cols(), false, t.part(0)));
  }

  /** From du/dn + i eta u to du/dn - i eta u. */
  public static DomainMap impedance(FactoredOperator operator, double eta) {
    if (!Double.isFinite(eta) || eta == 0) {
      throw new BadInputException(
          "eta is " + eta + "; give a nonzero number, such as the wavenumber");
    }
    return fromImpedanceMaps(
        operator, Matrix.scalar(0, eta), Pointwise.ONE, Matrix.scalar(0, -eta), Pointwise.ONE);
  }

  /** From a u + b du/dn to c u + d du/dn. */
  private static DomainMap fromImpedanceMaps(
      FactoredOperator operator, Matrix a, Matrix b, Matrix c, Matrix d) {
    Discretization open =
        operator
            .discretization()
            .inPlane(PlaneFeature.DOMAIN_MAP)
            .withOpenBoundary()
            .with(MapKind.ITI);
    RootMap root = root(operator, open);
    BoundaryNodes nodes = BoundaryNodes.of(open, root.box().faces());
    Traces basis = nodes.solutions(root.box().map());
    Matrix in =
        Pointwise.times(basis.values(), a).plus(Pointwise.times(basis.fluxes(), b)).transposed();
    Matrix out =
        Pointwise.times(basis.values(), c).plus(Pointwise.times(basis.fluxes(), d)).transposed();
    double[] rowSizes = new double[in.rows()];
    Lu.measureRows(in, rowSizes);
    Lu lu = Lu.factor(in);
    if (!(Math.max(lu.condition(rowSizes), root.statistics().condition()) < SINGULAR)) {
      throw new NoSolutionException(
          "the domain has no such map: its problem with these data is singular, as at a Dirichlet"
              + " eigenvalue. Ask for an impedance map, or change the wavenumber a little");
    }
    return new DomainMap(nodes, lu.solve(out).transposed());
  }

  private static RootMap root(FactoredOperator operator, Discretization open) {
    long nodes = BoundaryNodes.count(open, MOST_NODES);
    if (nodes > MOST_NODES) {
      throw new BadInputException(
          ("the domain's map would have at least %s rows, and one matrix can hold %s; apply it by"
                  + " solving with Dirichlet data instead")
              .formatted(nodes, MOST_NODES));
    }
    JavaSparkContext spark = operator.tree().spark();
    BuildPlan plan = BuildPlanning.plan(open, operator.resources());
    return CachedBuild.root(
        spark, new TreeLayout(new Shared<>(spark, MeshLeaves.of(open, plan.depth())), plan));
  }
}
