package hps.internal.engine;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.leaf.BoundaryNodes;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.leaf.Rim.Traces;
import hps.internal.plan.Planner;
import hps.internal.tree.Layout;
import hps.internal.tree.TreeBuild;

/**
 * A map of the whole domain, between data at the Gauss nodes of its boundary. It is a build of its
 * own, with the outer edges left open in place of their conditions (the tutorial's Algorithm 1).
 */
public record DomainMap(BoundaryNodes nodes, Matrix matrix) {
  /** There is no refinement for a matrix, so DtN maps are used only where they lose little. */
  private static final double ACCURATE = 1e5;

  private static final double SINGULAR = 1e12;
  private static final int MOST_NODES = 11_000;

  /** From u to du/dn. */
  public static DomainMap dirichletToNeumann(BuiltOperator operator) {
    Discretization open = operator.discretization().withOpenBoundary();
    if (open.kind() == MapKind.DTN) {
      TreeBuild.Root root = root(operator, open);
      if (root.tally().condition() < ACCURATE * Math.sqrt((double) open.mesh().leafCount())) {
        BoundaryNodes nodes = BoundaryNodes.of(open, root.box().edges());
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
  public static DomainMap impedance(BuiltOperator operator, double eta) {
    if (!Double.isFinite(eta) || eta == 0) {
      throw new BadInputException(
          "eta is " + eta + "; give a nonzero number, such as the wavenumber");
    }
    return fromImpedanceMaps(
        operator, Matrix.scalar(0, eta), Pointwise.ONE, Matrix.scalar(0, -eta), Pointwise.ONE);
  }

  /** From a u + b du/dn to c u + d du/dn. */
  private static DomainMap fromImpedanceMaps(
      BuiltOperator operator, Matrix a, Matrix b, Matrix c, Matrix d) {
    Discretization open = operator.discretization().withOpenBoundary().with(MapKind.ITI);
    TreeBuild.Root root = root(operator, open);
    BoundaryNodes nodes = BoundaryNodes.of(open, root.box().edges());
    Traces basis = nodes.solutions(root.box().map());
    Matrix in =
        Pointwise.times(basis.values(), a).plus(Pointwise.times(basis.fluxes(), b)).transposed();
    Matrix out =
        Pointwise.times(basis.values(), c).plus(Pointwise.times(basis.fluxes(), d)).transposed();
    double[] rowSizes = new double[in.rows()];
    Lu.measureRows(in, rowSizes);
    Lu lu = Lu.factor(in);
    if (!(Math.max(lu.condition(rowSizes), root.tally().condition()) < SINGULAR)) {
      throw new NoSolutionException(
          "the domain has no such map: its problem with these data is singular, as at a Dirichlet"
              + " eigenvalue. Ask for an impedance map, or change the wavenumber a little");
    }
    return new DomainMap(nodes, lu.solve(out).transposed());
  }

  private static TreeBuild.Root root(BuiltOperator operator, Discretization open) {
    long nodes =
        2L * open.order() * (open.mesh().ruling(0).inside() + open.mesh().ruling(1).inside());
    if (nodes > MOST_NODES) {
      throw new BadInputException(
          "the domain's map would have "
              + nodes
              + " rows, and one matrix can hold "
              + MOST_NODES
              + "; apply it by solving with Dirichlet data instead");
    }
    return TreeBuild.root(
        operator.tree().spark(), Layout.of(open, Planner.plan(open, operator.resources())));
  }
}
