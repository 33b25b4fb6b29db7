package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the {@link LeafTangent}s of a subtree's forward field. For one thread. */
public final class SubtreeTangent {
  private final SubtreeSurvey survey;
  private final SubtreeWave wave;
  private final ModelChange model;
  private SurveyLeaves.@Nullable GridTangents grids;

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

  LeafTangent on(int index, Supplier<LeafOperators> operators) {
    double tolerance = survey.block().tolerance();
    grids = grids == null ? survey.leaves().tangents(model, tolerance) : grids;
    FactoredLeaf leaf = survey.leaf(index, operators);
    LeafField field =
        new LeafField(
            leaf, wave.incoming().get(index), wave.drive().on(survey.id(index)), tolerance);
    DataTangent data =
        new DataTangent(survey.discretization(), leaf.boundary(), field.basis().cols());
    grids.addTo(data, index, leaf.boundary(), field.basis(), field::columnOf);
    List<LeafReading> readings = survey.readings(index);
    List<Tangent> ofReadings = new ArrayList<>();
    for (LeafReading own : readings) {
      ofReadings.add(own.summed(grids.ofKnownFields(index, own.probe())));
    }
    addNumbers(index, field, data, ofReadings);
    return new LeafTangent(leaf, field, data.parts(), readings, ofReadings);
  }

  private void addNumbers(int index, LeafField field, DataTangent data, List<Tangent> ofReadings) {
    List<NearProblem> near = survey.block().near();
    LeafRightHandSide slope = LeafRightHandSide.NONE;
    Matrix[] readingSlopes = new Matrix[ofReadings.size()];
    for (int k = 0; k < near.size(); k++) {
      NearProblem own = near.get(k);
      SurveyLeaves posed = survey.near().get(k);
      LeafSides boundary = posed.boundary(index);
      LeafRightHandSide given =
          field.driven().length == 0
              ? LeafRightHandSide.NONE
              : field.onBasis(posed.data(index, boundary).only(field.driven()));
      slope =
          slope.plus(
              posed.defect(boundary, field.basis(), given).map(part -> part.scaled(own.weight())));
      List<LeafReading> readings = survey.readings(index, posed, own.volume());
      for (int r = 0; r < readingSlopes.length; r++) {
        Matrix values = survey.values(readings.get(r), field, posed);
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
