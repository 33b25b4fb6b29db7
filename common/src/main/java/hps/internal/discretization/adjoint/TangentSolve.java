package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The Jacobian's product: a solve whose data are the tangents of all leaves. */
public final class TangentSolve implements LeafSolves<List<Readings>> {
  private final SubtreeTangent tangents;
  private final SubtreeSurvey survey;
  private final List<Readings> readings = new ArrayList<>();

  public TangentSolve(SubtreeTangent tangents) {
    this.tangents = tangents;
    survey = tangents.survey();
  }

  @Override
  public BitSet loaded() {
    return survey.all();
  }

  @Override
  public @Nullable Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    LeafTangent own = tangents.on(index, operators);
    Matrix outgoing =
        own.leaf().outgoingAlone(own.dataChange(), own.field().basis().cols(), LeafSolver.EXACT);
    return outgoing == null ? null : own.field().toCases(outgoing);
  }

  @Override
  public BitSet wanted() {
    return survey.read();
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    LeafTangent own = tangents.on(index, operators);
    Matrix nodal =
        own.leaf().solve(own.dataChange().map(own.field()::toCases), incoming, LeafSolver.EXACT);
    List<LeafReading> wanted = own.readings();
    for (int k = 0; k < wanted.size(); k++) {
      Matrix values = wanted.get(k).ofNodal(survey.discretization().order()).times(nodal);
      readings.add(
          new Readings(wanted.get(k).rows(), values.plus(own.ofReadings().get(k).value())));
    }
  }

  @Override
  public List<Readings> result() {
    return readings;
  }
}
