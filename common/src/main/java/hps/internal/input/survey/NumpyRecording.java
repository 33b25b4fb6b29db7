package hps.internal.input.survey;

import hps.internal.input.format.NpyArray;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.shape.PointList;
import hps.internal.input.survey.GatherAssembler.Datum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Data in a NumPy array: the cases first, and then {@code output.points} or {@code output.grid}.
 */
record NumpyRecording(SurveyFile file) implements Recording {
  @Override
  public GatherAssembler read(SurveyCases cases) {
    SolveReport.confirms(file, cases);
    NpyArray array = NpyArray.read(file.access(), file.location(), file.origin());
    OutputRequest output = cases.study().output();
    boolean listed = output.points().size() > 0;
    PointList points = listed ? output.points() : grid(cases);
    List<Integer> lattice = listed ? latticeOf(points) : output.gridShape();
    if (!cases.isShapeOfAll(array.shape(), List.of(points.size()))
        && !cases.isShapeOfAll(array.shape(), lattice)) {
      throw file.refuse(
          "has the shape %s, but the problem has %s and %s. Save an array of the shape %s."
              .formatted(
                  array.shape(),
                  cases.describe(),
                  listed ? points.size() + " output.points" : "an output.grid of " + lattice,
                  List.of(cases.count(), points.size())));
    }
    if (array.imaginary() == null
        && cases.variant(0).operator().conditions().stream()
            .anyMatch(own -> own.kind() == BoundaryCondition.Kind.ABSORBING)
        && cases.setting(0).frequency() != null) {
      throw file.refuse(
          "holds real numbers, but waves that leave through an absorbing side are complex. Save the complex values.");
    }
    GatherAssembler gathers = new GatherAssembler(cases, file.origin(), 0);
    for (int k = 0; k < array.real().length; k++) {
      int number = k / points.size();
      int point = k % points.size();
      Datum datum =
          new Datum(array.real()[k], array.imaginary() == null ? 0 : array.imaginary()[k], 1);
      GatherAssembler.TracePlace place =
          fault -> file.refuse("in case " + number + " at point " + point + ": " + fault);
      if (listed) {
        gathers.add(number, point, datum, place);
      } else {
        gathers.add(number, SurveyPoint.of(points, point), datum, place);
      }
    }
    return gathers;
  }

  /** The counts along each axis, if the points are a lattice with the last axis fastest. */
  private static List<Integer> latticeOf(PointList points) {
    List<Integer> counts = new ArrayList<>();
    int rest = points.size();
    for (int axis = 0; axis + 1 < points.dimension(); axis++) {
      double[] along = points.along(axis);
      int run = (int) Arrays.stream(along).limit(rest).takeWhile(own -> own == along[0]).count();
      if (rest % run != 0) {
        return List.of(points.size());
      }
      counts.add(rest / run);
      rest = run;
    }
    counts.add(rest);
    return counts;
  }

  private PointList grid(SurveyCases cases) {
    List<Integer> shape = cases.study().output().gridShape();
    Domain domain = cases.variant(0).operator().domain();
    if (shape.get(0) == 0 || domain.map() != null) {
      throw file.refuse(
          "is an array, which holds no positions. Give the receivers as output.points.");
    }
    int size = shape.stream().reduce(1, Math::multiplyExact);
    return PointList.of(
        shape.size(),
        axis -> {
          int stride = shape.stream().skip(axis + 1L).reduce(1, Math::multiplyExact);
          int count = shape.get(axis);
          Domain.AxisRange range = domain.range(axis);
          return IntStream.range(0, size)
              .map(k -> k / stride % count)
              .mapToDouble(line -> range.min() + range.length() * line / (count - 1))
              .toArray();
        });
  }
}
