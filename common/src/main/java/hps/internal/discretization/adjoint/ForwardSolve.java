package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a block's data, and keeps every leaf's incoming data for the derivative. */
public final class ForwardSolve implements LeafSolves<SubtreeWave> {
  private final SubtreeSurvey survey;
  private final SubtreeDrive drive;
  private final List<Matrix> incomingData;
  private final List<Readings> readings = new ArrayList<>();

  public ForwardSolve(SubtreeSurvey survey, SubtreeDrive drive) {
    this.survey = survey;
    this.drive = drive;
    incomingData = new ArrayList<>(Collections.nCopies(survey.size(), null));
  }

  @Override
  public BitSet loaded() {
    BitSet driven = new BitSet();
    IntStream.range(0, survey.size())
        .forEach(k -> driven.set(k, drive.leaves().containsKey(survey.id(k))));
    return driven;
  }

  @Override
  public @Nullable Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    DrivenLeaf own = drive.on(survey.id(index));
    Matrix few =
        survey
            .leaf(index, operators)
            .outgoingAlone(own.data(), own.cases().length, LeafSolver.EXACT);
    if (few == null) {
      return null;
    }
    Matrix all = Matrix.zeros(few.rows(), survey.block().cases().size(), few.complex());
    MatrixBlocks.addColumns(few, own.cases(), all);
    return all;
  }

  @Override
  public BitSet wanted() {
    return survey.all();
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    incomingData.set(index, incoming);
    List<LeafReading> wanted = survey.readings(index);
    if (!wanted.isEmpty()) {
      LeafField field =
          new LeafField(
              survey.leaf(index, operators),
              incoming,
              drive.on(survey.id(index)),
              LeafSolver.EXACT);
      for (LeafReading reading : wanted) {
        readings.add(new Readings(reading.rows(), survey.values(reading, field, survey.leaves())));
      }
    }
  }

  @Override
  public SubtreeWave result() {
    return new SubtreeWave(drive, incomingData, readings);
  }
}
