package hps.internal.input.survey;

import hps.internal.input.format.NpyArray;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.input.survey.GatherAssembler.Datum;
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
    List<Integer> lattice = listed ? latticeOf(points) : List.of(output.gridX(), output.gridY());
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
        gathers.add(number, new Vec(points.x()[point], points.y()[point]), datum, place);
      }
    }
    return gathers;
  }

  /** The counts along x and y, if the points are a lattice with y fastest. */
  private static List<Integer> latticeOf(PointList points) {
    int ny = (int) Arrays.stream(points.x()).takeWhile(x -> x == points.x()[0]).count();
    return points.size() % ny == 0 ? List.of(points.size() / ny, ny) : List.of(points.size());
  }

  private PointList grid(SurveyCases cases) {
    int nx = cases.study().output().gridX();
    int ny = cases.study().output().gridY();
    Domain domain = cases.variant(0).operator().domain();
    if (nx == 0 || domain.map() != null) {
      throw file.refuse(
          "is an array, which holds no positions. Give the receivers as output.points.");
    }
    Rectangle box = domain.bounds();
    int size = Math.multiplyExact(nx, ny);
    return new PointList(
        IntStream.range(0, size)
            .map(k -> k / ny)
            .mapToDouble(i -> box.xMin() + box.length(0) * i / (nx - 1))
            .toArray(),
        IntStream.range(0, size)
            .map(k -> k % ny)
            .mapToDouble(j -> box.yMin() + box.length(1) * j / (ny - 1))
            .toArray());
  }
}
