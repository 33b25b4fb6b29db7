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

/** A {@link TransposedLeaf} in the plane, where the maps from the unknowns are small matrices. */
public final class TransposedCell implements TransposedLeaf {
  private record NodalBasis(int order, double robin) {}

  private static final Map<NodalBasis, Matrix> BASES = new ConcurrentHashMap<>();

  private final LeafBoundary boundary;
  private final LeafFactors factors;
  private final int inner;
  private final Matrix toNodal;
  private LeafBoundary.@Nullable Traces traces;

  public TransposedCell(LeafSolver leaf) {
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

  @Override
  public LeafFactors factors() {
    return factors;
  }

  @Override
  public int innerSize() {
    return inner;
  }

  @Override
  public Matrix ofOutgoing(Matrix outgoing) {
    return boundary.outgoing(boundary.onEdges(traces())).transposed().times(outgoing);
  }

  @Override
  public Matrix ofPrescribed(Matrix sides) {
    return boundary.prescribed(traces()).transposeTimes(sides);
  }

  @Override
  public Matrix ofReadings(Matrix rows) {
    return rows.times(toNodal).transposed();
  }

  @Override
  public Matrix onIncoming(Matrix sides) {
    return boundary.isPlain()
        ? sides
        : boundary.onSides(Matrix.identity(boundary.openRows())).transposeTimes(sides);
  }

  @Override
  public Matrix onLoad(Matrix unknowns, Matrix sides) {
    Matrix load = TransposedLeaf.super.onLoad(unknowns, sides);
    return boundary.form() == null ? load : Pointwise.times(load, boundary.form().weight());
  }

  /**
   * The load's cotangent for the outgoing data alone if the maps are symmetric, by Green's
   * identity.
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
