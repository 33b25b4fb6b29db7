package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What an incident wave w gives the scattered field where the diffusion a may jump. The total flux
 * is continuous, so a dw/dn is a known part of each leaf's. Within a leaf, the load grad a . grad w
 * takes the leaf's own form of a, which alone agrees with those fluxes.
 */
record IncidentFlux(Formula byX, Formula byY) {

  static IncidentFlux of(Formula wave) {
    return new IncidentFlux(wave.derivative(0), wave.derivative(1));
  }

  Matrix load(ElementMap shape, PdeCoefficients medium, int q) {
    double[] nodes = Gauss.rule(q).nodes();
    // Without convection, the drift is minus the gradient of a.
    return Pointwise.expanded(
        medium.drift().dot(gradient(shape.positions(nodes, nodes))).scaled(-1), q * q);
  }

  Tangent loadTangent(ElementMap shape, MediumTangent change) {
    double[] nodes = Gauss.rule(change.order()).nodes();
    VectorField slope = gradient(shape.positions(nodes, nodes));
    List<Tangent> ofDiffusion = change.diffusionSlope();
    return ofDiffusion.get(0).times(slope.x()).plus(ofDiffusion.get(1).times(slope.y()));
  }

  /** The medium continues into a layer without a jump, and the wave is not followed there. */
  static boolean crosses(Mesh mesh, OpenEdge edge) {
    return mesh.shape(edge.contact().neighbour()).isInDomain();
  }

  Matrix onEdge(LeafBoundary boundary, OpenEdge edge) {
    Matrix diffusion = Pointwise.expanded(boundary.diffusion(edge.side()), boundary.order());
    return edge.toEdge(fromDiffusion(boundary, edge).times(diffusion));
  }

  /** In the leaf's own order and phase. */
  Tangent edgeTangent(LeafBoundary boundary, OpenEdge edge, MediumTangent change) {
    return change
        .exponentOn(edge.side())
        .times(boundary.diffusion(edge.side()))
        .under(fromDiffusion(boundary, edge));
  }

  /** Takes the diffusion at a side's Gauss nodes to the flux at an edge's. */
  private Matrix fromDiffusion(LeafBoundary boundary, OpenEdge edge) {
    int q = boundary.order();
    int part = edge.contact().part();
    double half = part == SideNeighbours.WHOLE ? 1 : 0.5;
    double middle = part == SideNeighbours.WHOLE ? 0 : part - 0.5;
    double[] nodes = DoubleStream.of(Gauss.rule(q).nodes()).map(t -> middle + half * t).toArray();
    Matrix slope =
        boundary
            .fluxDirection(edge.side(), nodes)
            .dot(gradient(edge.side().at(nodes, boundary.shape()::positions)));
    return Pointwise.times(ReferenceLeaf.of(q).inner().at(nodes), slope.scaled(half));
  }

  private VectorField gradient(SamplePoints points) {
    return new VectorField(Projection.sample(byX, points), Projection.sample(byY, points));
  }
}
