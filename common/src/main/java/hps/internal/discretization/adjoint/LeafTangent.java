package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.tangent.Tangent;
import java.util.List;

/**
 * How the model changes one leaf's data and readings, while its field stays as it is.
 *
 * @param data the parts of a {@link LeafRightHandSide}, with the columns of the field's basis
 * @param ofReadings for each of the readings, with a column for each case
 */
record LeafTangent(
    FactoredLeaf leaf,
    LeafField field,
    List<Tangent> data,
    List<LeafReading> readings,
    List<Tangent> ofReadings) {
  LeafRightHandSide dataChange() {
    return LeafRightHandSide.of(k -> data.get(k).value());
  }

  boolean changesOnlyTheLoad() {
    return data.stream().skip(1).allMatch(Tangent::isZero);
  }

  boolean changesTheWalls() {
    return !data.get(1).isZero();
  }
}
