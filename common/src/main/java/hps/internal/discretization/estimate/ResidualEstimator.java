package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.ConservativeForm;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafCoefficients;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures what a leaf's solution leaves of the equation and its boundary conditions, on a finer
 * grid that sees the coefficients and data afresh. The terms that the mesh can carry become the
 * data of one more solve, whose solution shows how errors travel and build up. All terms also count
 * where they arise, each divided by the operator's stiffness against it.
 */
final class ResidualEstimator {

  /**
   * What the equation leaves.
   *
   * @param onEdges the fluxes that the finer grid does not confirm, or null
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Defect(Matrix load, @Nullable Traces onEdges, double[] local) {}

  private final LoadAssembler loads;
  private final Discretization finer;
  private final int q;
  private final int fine;
  private final Matrix lift;
  private final Matrix liftInner;
  private final Matrix toLegendre;
  private final Matrix fromLegendre;
  private final ResidualTerms legendre;

  ResidualEstimator(LoadAssembler loads) {
    this.loads = loads;
    q = loads.discretization().order();
    legendre = new ResidualTerms(q, 2);
    fine = legendre.fine();
    finer = loads.discretization().withOrder(fine);
    lift = ReferenceLeaf.of(q).full().at(ReferenceLeaf.of(fine).full().nodes());
    liftInner = ReferenceLeaf.of(q).inner().at(ReferenceLeaf.of(fine).inner().nodes());
    toLegendre = ReferenceLeaf.of(fine).inner().toLegendre();
    fromLegendre = ReferenceLeaf.of(q).inner().fromLegendre();
  }

  /** The piece with its defect and its local error. */
  LeafSolution measured(int index, LeafSolver leaf, LeafSolution piece) {
    LeafBoundary coarse = leaf.boundary();
    Matrix nodal = piece.nodal();
    LeafBoundary boundary = new LeafBoundary(finer, coarse.cell());
    LeafRightHandSide wanted = loads.on(index, boundary);
    Matrix lifted = Kronecker.apply(lift, lift, nodal);
    MeanPin pin = boundary.pin();
    if (pin != null) {
      wanted = new LeafRightHandSide(pin.from(wanted.load(), lifted), wanted.walls(), null, null);
    }
    Defect defect =
        boundary.form() == null || coarse.form() == null
            ? ofCollocation(boundary, nodal, lifted, wanted)
            : ofConservativeForm(index, coarse, boundary, nodal, lifted, wanted);
    double[] local = defect.local;
    Matrix walls = null;
    if (RectangleSide.ALL.stream().anyMatch(side -> boundary.wall(side) != null)) {
      Matrix missed = boundary.onWalls(boundary.traces(lifted)).minus(wanted.walls());
      walls =
          legendre
              .wallData(missed, side -> !boundary.shape().span(1 - side / 2).isStretched(), local)
              .plus(layerEnd(coarse.cell(), nodal));
    }
    Traces known = defect.onEdges;
    var data =
        new LeafRightHandSide(
            defect.load,
            walls,
            known == null ? null : coarse.incoming(known),
            known == null ? null : coarse.outgoing(known));
    return ResidualTerms.measured(leaf, piece, data, local);
  }

  private Defect ofCollocation(
      LeafBoundary boundary, Matrix nodal, Matrix lifted, LeafRightHandSide wanted) {
    ElementMap shape = boundary.shape();
    LeafCoefficients pde = LeafCoefficients.onLeaf(finer.operator(), shape, fine);
    Matrix residual = pde.apply(lifted).minus(wanted.load());
    if (!Pointwise.isZero(pde.xiEta())) {
      Matrix intended = LeafCoefficients.onLeaf(finer.operator(), shape, q).leftToFluxes(nodal);
      residual =
          intended == null
              ? residual
              : residual.minus(Kronecker.apply(liftInner, liftInner, intended));
    }
    if (!boundary.cell().isOnLattice() && shape.isInDomain()) {
      double[] nodes = Gauss.rule(fine).nodes();
      Matrix area = shape.metric(nodes, nodes).determinant();
      Matrix project = fromLegendre.times(toLegendre.rowRange(0, q));
      Matrix load =
          Pointwise.times(
              Kronecker.apply(project, project, Pointwise.times(residual, area)),
              Pointwise.reciprocal(Kronecker.apply(project, project, area)));
      return new Defect(load, null, localErrors(residual, pde.xiXi(), pde.etaEta(), 0, shape));
    }
    Matrix terms = legendre.of(residual);
    double reaction = ResidualTerms.reaction(pde.c(), pde.xiXi());
    double[] local =
        localErrors(
            terms,
            legendre.stiffness(pde.xiXi(), pde.xi()),
            legendre.stiffness(pde.etaEta(), pde.eta()),
            reaction,
            shape.isStretched() ? q : 0,
            shape);
    return new Defect(legendre.carried(terms, nodal), null, local);
  }

  /**
   * Here the terms of low degree are balanced by the fluxes, so both go into the solve and neither
   * counts locally.
   */
  private Defect ofConservativeForm(
      int index,
      LeafBoundary coarse,
      LeafBoundary boundary,
      Matrix nodal,
      Matrix lifted,
      LeafRightHandSide wanted) {
    ConservativeForm form = Objects.requireNonNull(boundary.form());
    Matrix residual = form.residual(lifted, wanted.load());
    Matrix project = fromLegendre.times(toLegendre.rowRange(0, q));
    ConservativeForm own = Objects.requireNonNull(coarse.form());
    // Iterative refinement removes what rounding leaves of the leaf's own equations.
    Matrix noise =
        own.isThin() && coarse.pin() == null
            ? own.residual(nodal, loads.on(index, coarse).load())
            : null;
    Matrix load =
        Pointwise.times(
            Kronecker.apply(project, project, residual).minus(noise),
            Pointwise.reciprocal(own.weight()));
    Matrix fluxes =
        project
            .times(boundary.traces(lifted).fluxes().reshaped(fine, 4 * nodal.cols()))
            .reshaped(4 * q, nodal.cols());
    Traces onEdges =
        coarse.onEdges(
            new Traces(
                Matrix.zeros(4 * q, nodal.cols(), false),
                coarse.traces(nodal).fluxes().minus(fluxes)));
    return new Defect(
        load,
        onEdges,
        localErrors(residual, form.stiffness(0), form.stiffness(1), q, boundary.shape()));
  }

  /** On a patch, where the stiffness may vary too much for one number to stand for it. */
  private double[] localErrors(
      Matrix residual, Matrix xiXi, Matrix etaEta, int lowest, ElementMap shape) {
    Matrix scale =
        Matrix.of(
            fine * fine,
            1,
            (k, j) -> 1 / (Pointwise.at(xiXi, k).abs() + Pointwise.at(etaEta, k).abs()));
    double share =
        IntStream.range(0, scale.size())
            .mapToDouble(k -> Pointwise.at(xiXi, k).abs() * scale.re(k))
            .average()
            .orElseThrow();
    Matrix terms = legendre.of(Pointwise.times(residual, scale));
    return localErrors(
        terms,
        legendre.stiffness(Matrix.column(share), Pointwise.ZERO),
        legendre.stiffness(Matrix.column(1 - share), Pointwise.ZERO),
        0,
        lowest,
        shape);
  }

  private double[] localErrors(
      Matrix terms,
      double[] alongXi,
      double[] alongEta,
      double reaction,
      int lowest,
      ElementMap shape) {
    // A layer's leaf is not meant to resolve the field across the layer.
    int degreesXi = shape.alongXi().isStretched() ? q / 2 : fine;
    int degreesEta = shape.alongEta().isStretched() ? q / 2 : fine;

    return legendre.localErrors(
        terms, List.of(alongXi, alongEta), reaction, lowest, new int[] {degreesXi, degreesEta});
  }

  /** A wave that reaches the far end of a layer is reflected there, as if by data of its size. */
  private @Nullable Matrix layerEnd(Cell cell, Matrix nodal) {
    Matrix picked = Matrix.zeros(4 * q, 1, false);
    for (RectangleSide side : RectangleSide.ALL) {
      SideNeighbours border = finer.mesh().border(cell, side);
      if (border.isClosed() && border.boundary() == SideNeighbours.LAYER_END) {
        picked.add(side.index() * q, 0, Pointwise.expanded(Matrix.column(1.0 / q), q));
      }
    }
    return picked.maxAbs() == 0
        ? null
        : Pointwise.times(ReferenceLeaf.of(q).outwardDerivatives(nodal), picked);
  }
}
