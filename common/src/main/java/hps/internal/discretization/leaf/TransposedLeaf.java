package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The transpose of a leaf's solve. That takes data to the outgoing data and to some readings of the
 * field; this takes a cotangent of both to one of the data. It works on the leaf's unknowns: the
 * inner values above the side data, from which the nodal values follow.
 */
public final class TransposedLeaf {
  private record NodalBasis(int order, double robin) {}

  private static final Map<NodalBasis, Matrix> BASES = new ConcurrentHashMap<>();

  private final LeafBoundary boundary;
  private final LeafFactors factors;
  private final int inner;
  private final Matrix toNodal;
  private LeafBoundary.@Nullable Traces traces;

  public TransposedLeaf(LeafSolver leaf) {
    boundary = leaf.boundary();
    factors = leaf.factors();
    int q = boundary.order();
    inner = q * q;
    toNodal =
        BASES.computeIfAbsent(
            new NodalBasis(q, factors.robin()),
            key -> {
              Matrix all = Matrix.identity(inner + 4 * q);
              return LeafSolver.nodal(
                  q, all.rowRange(0, inner), all.rowRange(inner, all.rows()), key.robin);
            });
  }

  private LeafBoundary.Traces traces() {
    traces = traces == null ? boundary.traces(toNodal) : traces;
    return traces;
  }

  /** The cotangents on the unknowns of each outgoing datum. */
  public Matrix ofOutgoing() {
    return boundary.outgoing(boundary.onEdges(traces())).transposed();
  }

  /** The same for rows that act on nodal columns. */
  public Matrix ofReadings(Matrix rows) {
    return rows.times(toNodal).transposed();
  }

  /** From a cotangent on the unknowns to that of all that the sides prescribe, as side columns. */
  public Matrix onSides(Matrix unknowns) {
    Matrix sides =
        factors
            .interior()
            .sidesTransposed(unknowns.rowRange(0, inner))
            .plus(unknowns.rowRange(inner, unknowns.rows()));
    return factors.fold() == null ? sides : factors.fold().solveTransposed(sides);
  }

  /** From that to the cotangent of the incoming data. */
  public Matrix onIncoming(Matrix sides) {
    return boundary.isPlain()
        ? sides
        : boundary
            .onSides(Matrix.identity(boundary.openEdges().size() * boundary.order()))
            .transposeTimes(sides);
  }

  /** The load's cotangent, from those on the unknowns and on the sides. */
  public Matrix onLoad(Matrix unknowns, Matrix sides) {
    Matrix rest =
        factors.fold() == null
            ? unknowns
            : unknowns.minus(boundary.prescribed(traces()).transposeTimes(sides));
    Matrix load = factors.interior().loadTransposed(rest.rowRange(0, inner));
    return boundary.form() == null ? load : Pointwise.times(load, boundary.form().weight());
  }

  /**
   * The same for the outgoing data alone if the maps are symmetric, by Green's identity.
   *
   * @param nodal the solution without load whose incoming data are the outgoing data's cotangent
   */
  public static Matrix onLoadByReciprocity(
      Discretization discretization, LeafBoundary boundary, Matrix nodal) {
    ReferenceLeaf reference = ReferenceLeaf.of(boundary.order());
    double[] nodes = reference.inner().nodes();
    ElementMap shape = boundary.shape();
    Equation equation = discretization.operator().equation();
    Matrix area = shape.metric(nodes, nodes).determinant().scaled(-shape.chart().orientation());
    Matrix weight =
        equation.diffusion() != null
            ? area
            : Pointwise.times(
                area, Pointwise.reciprocal(Pointwise.constant(equation.c11().constantValue())));
    return Pointwise.times(
        reference.insideValues(nodal),
        Pointwise.times(Gauss.weights(reference.order(), 2), weight));
  }
}
