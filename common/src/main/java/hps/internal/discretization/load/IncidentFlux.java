package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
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

  Matrix onEdge(LeafBoundary boundary, OpenEdge edge) {
    int q = boundary.order();
    int part = edge.contact().part();
    double half = part == SideNeighbours.WHOLE ? 1 : 0.5;
    double middle = part == SideNeighbours.WHOLE ? 0 : part - 0.5;
    double[] nodes = DoubleStream.of(Gauss.rule(q).nodes()).map(t -> middle + half * t).toArray();
    Matrix slope =
        boundary
            .fluxDirection(edge.side(), nodes)
            .dot(gradient(edge.side().at(nodes, boundary.shape()::positions)));
    Matrix diffusion =
        ReferenceLeaf.of(q)
            .inner()
            .at(nodes)
            .times(Pointwise.expanded(boundary.diffusion(edge.side()), q));
    return edge.toEdge(Pointwise.times(diffusion, slope.scaled(half)));
  }

  private VectorField gradient(SamplePoints points) {
    return new VectorField(Projection.sample(byX, points), Projection.sample(byY, points));
  }
}
