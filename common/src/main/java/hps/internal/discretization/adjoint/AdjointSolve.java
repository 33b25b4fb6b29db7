package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.TransposedLeaf;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.formula.Formula;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The transpose of {@link TangentSolve}, for a transposed pass. What that brings to a leaf is the
 * cotangent of its outgoing data.
 */
public final class AdjointSolve implements LeafSolves<PagedVector> {
  private final SubtreeTangent tangents;
  private final SubtreeSurvey survey;
  private final Matrix ofReadings;
  private final boolean symmetric;

  /** Whether real fields have real tangents. A number at 0 may hide an imaginary unit. */
  private final boolean real;

  /** From the cotangent of all the block's readings. */
  public AdjointSolve(SubtreeTangent tangents, Matrix ofReadings) {
    this.tangents = tangents;
    this.ofReadings = ofReadings;
    survey = tangents.survey();
    DiscreteOperator d = survey.discretization();
    symmetric = d.maps().symmetric() && d.pinnedLeaf() == null;
    real =
        d.operator().equation().coefficients().stream().noneMatch(Formula::isComplex)
            && d.operator().conditions().stream()
                .noneMatch(own -> own.a().isComplex() || own.b().isComplex())
            && survey.block().cases().stream().noneMatch(LoadCase::isComplex)
            && survey.block().near().isEmpty();
  }

  @Override
  public BitSet loaded() {
    return survey.read();
  }

  @Override
  public Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    TransposedLeaf leaf = survey.leaves().transposed(survey.leaf(index, operators));
    Matrix sum = null;
    for (LeafReading reading : survey.readings(index)) {
      Matrix response = leaf.onIncoming(leaf.onSides(onUnknowns(leaf, reading)));
      sum = Matrix.sum(sum, response.times(cotangent(reading)));
    }
    return sum;
  }

  private Matrix onUnknowns(TransposedLeaf leaf, LeafReading reading) {
    return leaf.ofReadings(reading.ofNodal(survey.discretization().order()));
  }

  private Matrix cotangent(LeafReading reading) {
    return MatrixBlocks.gatherRows(ofReadings, 1, reading.rows());
  }

  @Override
  public BitSet wanted() {
    return survey.all();
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    LeafTangent own = tangents.on(index, operators);

    List<@Nullable Matrix> onData =
        own.data().stream().allMatch(Tangent::isZero) ? List.of() : onData(own, incoming).parts();
    int parts = own.data().size();
    Tangent.pullBack(
        Stream.concat(own.data().stream(), own.ofReadings().stream()).toList(),
        k -> k < parts ? onData.get(k) : cotangent(own.readings().get(k - parts)));
  }

  /** The cotangents of the data's parts, as far as those change. */
  private LeafRightHandSide onData(LeafTangent own, Matrix incoming) {
    FactoredLeaf leaf = own.leaf();
    LeafField field = own.field();
    boolean realPart =
        real && !field.basis().complex() && survey.discretization().kind() == MapKind.DTN;
    Matrix onOutgoing = field.toBasis(incoming, realPart);
    LeafRightHandSide sum;
    if (symmetric && !own.changesTheWalls()) {
      Matrix nodal = field.free(leaf, onOutgoing, survey.block().tolerance());
      sum =
          new LeafRightHandSide(
              survey.leaves().onLoadByReciprocity(leaf.boundary(), nodal),
              null,
              own.changesOnlyTheLoad()
                  ? null
                  : leaf.outgoing(nodal, LeafRightHandSide.NONE).scaled(-1),
              onOutgoing);
    } else {
      TransposedLeaf transposed = survey.leaves().transposed(leaf);
      sum =
          onData(transposed, transposed.ofOutgoing(onOutgoing))
              .plus(new LeafRightHandSide(null, null, null, onOutgoing));
    }
    for (LeafReading reading : own.readings()) {
      TransposedLeaf transposed = survey.leaves().transposed(leaf);
      Matrix unknowns = onUnknowns(transposed, reading);
      Matrix weights = field.toBasis(cotangent(reading), realPart);
      // Whichever has fewer columns is solved for.
      sum =
          sum.plus(
              unknowns.cols() < weights.cols()
                  ? onData(transposed, unknowns).map(part -> part.times(weights))
                  : onData(transposed, unknowns.times(weights)));
    }
    return sum;
  }

  private static LeafRightHandSide onData(TransposedLeaf leaf, Matrix unknowns) {
    Matrix sides = leaf.onSides(unknowns);
    return new LeafRightHandSide(
        leaf.onLoad(unknowns, sides), sides, leaf.onIncoming(sides).scaled(-1), null);
  }

  @Override
  public PagedVector result() {
    return tangents.gradient();
  }
}
