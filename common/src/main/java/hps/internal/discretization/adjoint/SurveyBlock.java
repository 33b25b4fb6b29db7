package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.load.LoadCase;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * Some cases of one operator, the points at which they are read, and what is unknown.
 *
 * @param points how many the probes hold. If constants solve the problem, the mean is one more
 *     reading.
 * @param volume of the domain if that is so, and otherwise 0
 * @param gridOffsets where each unknown grid's samples start in the model, by its name
 * @param tolerance the relative accuracy of the fields inside the leaves, from which tangents are
 *     made
 */
public record SurveyBlock(
    List<LoadCase> cases,
    List<LeafProbe> probes,
    int points,
    double volume,
    Map<String, Integer> gridOffsets,
    List<NearProblem> near,
    double tolerance)
    implements Serializable {
  /** What {@link #volume} is for an operator. */
  public static double volumeOf(LeafGeometry geometry) {
    return geometry.discretization().pinnedLeaf() == null ? 0 : LeafReading.volume(geometry);
  }

  /** The data, with a row for each point, from the readings of all subtrees. */
  public Matrix data(List<Readings> parts) {
    boolean complex = parts.stream().anyMatch(part -> part.values().complex());
    Matrix all = Matrix.zeros(points + 1, cases.size(), complex);
    parts.forEach(
        part -> MatrixBlocks.addRows(part.values().widened(complex), 1, part.rows(), all));
    Matrix values = all.rowRange(0, points);
    return volume == 0 ? values : values.minus(ones().times(all.rowRange(points, points + 1)));
  }

  /** The transpose of {@link #data}: a cotangent of all readings. */
  public Matrix ofReadings(Matrix cotangent) {
    return volume == 0
        ? cotangent
        : Matrix.stack(cotangent, ones().transposeTimes(cotangent).scaled(-1));
  }

  private Matrix ones() {
    return Matrix.of(points, 1, (k, j) -> 1);
  }

  /** The cases from one index up to another. */
  public SurveyBlock only(int from, int to) {
    return new SurveyBlock(
        List.copyOf(cases.subList(from, to)),
        probes,
        points,
        volume,
        gridOffsets,
        near.stream()
            .map(
                own ->
                    new NearProblem(
                        own.entry(),
                        own.weight(),
                        own.discretization(),
                        List.copyOf(own.cases().subList(from, to)),
                        own.volume()))
            .toList(),
        tolerance);
  }
}
