package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.OperatorTangent;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadTangent;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the {@link LeafTangent}s of a subtree's forward field. For one thread. */
public final class SubtreeTangent {
  private final SubtreeSurvey survey;
  private final SubtreeWave wave;
  private final ModelChange model;
  private @Nullable LoadTangent loads;

  /**
   * Along a direction in the model.
   *
   * @param direction empty if the tangents will only be transposed
   */
  public SubtreeTangent(SubtreeSurvey survey, SubtreeWave wave, double[] direction) {
    this.survey = survey;
    this.wave = wave;
    model = new ModelChange(survey.block().gridOffsets(), direction);
  }

  SubtreeSurvey survey() {
    return survey;
  }

  PagedVector gradient() {
    return model.gradient();
  }

  LeafTangent on(int index, LeafSolver leaf) {
    loads =
        loads == null ? new LoadTangent(survey.loads(), model, survey.block().tolerance()) : loads;
    Discretization d = survey.discretization();
    LeafField field =
        new LeafField(
            leaf,
            wave.incoming().get(index),
            wave.drive().on(survey.cell(index)),
            survey.block().tolerance());
    DataTangent data = new DataTangent(leaf.boundary(), field.basis().cols());
    MediumTangent medium = loads.medium(survey.cell(index));
    new OperatorTangent(model, d, leaf.boundary(), medium, field.basis()).addTo(data);
    if (field.driven().length > 0) {
      loads.addTo(data, index, leaf.boundary(), medium, field::columnOf);
    }
    List<Tangent> ofReadings = new ArrayList<>();
    survey
        .readings(index)
        .forEach(own -> ofReadings.add(own.ofKnownFields(loads, index, d.mesh())));
    addNumbers(index, field, data, ofReadings);
    return new LeafTangent(field, data.parts(), ofReadings);
  }

  private void addNumbers(int index, LeafField field, DataTangent data, List<Tangent> ofReadings) {
    List<NearProblem> near = survey.block().near();
    LeafRightHandSide slope = LeafRightHandSide.NONE;
    Matrix[] readingSlopes = new Matrix[ofReadings.size()];
    for (int k = 0; k < near.size(); k++) {
      NearProblem own = near.get(k);
      Discretization d = own.discretization();
      LoadAssembler ownLoads = survey.nearLoads().get(k);
      var boundary = new LeafBoundary(d, survey.cell(index));
      LeafRightHandSide given =
          field.driven().length == 0
              ? LeafRightHandSide.NONE
              : field.onBasis(ownLoads.on(index, boundary).only(field.driven()));
      slope =
          slope.plus(
              OperatorTangent.defect(d, boundary, field.basis(), given)
                  .map(part -> part.scaled(own.weight())));
      List<LeafReading> readings = survey.readings(index, d, own.volume());
      for (int r = 0; r < readingSlopes.length; r++) {
        LeafReading reading = readings.get(r);
        Matrix values =
            field
                .toCases(reading.ofNodal(d.order()).times(field.basis()))
                .plus(reading.ofKnownFields(ownLoads));
        readingSlopes[r] = Matrix.sum(readingSlopes[r], values.scaled(own.weight()));
      }
      if (k + 1 == near.size() || near.get(k + 1).entry() != own.entry()) {
        Tangent number = model.entry(own.entry());
        data.add(0, slope, number);
        for (int r = 0; r < readingSlopes.length; r++) {
          ofReadings.set(r, ofReadings.get(r).plus(number.times(readingSlopes[r])));
        }
        slope = LeafRightHandSide.NONE;
        Arrays.fill(readingSlopes, null);
      }
    }
  }
}
