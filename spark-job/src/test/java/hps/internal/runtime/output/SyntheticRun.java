package hps.internal.runtime.output;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.PointValues;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.OutputRequest.Format;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.SolverOptions;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.shape.PointList;
import hps.testing.TestSpark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** Five cases of a closed form, delivered in no order, as {@code read_back.py} expects them. */
record SyntheticRun(boolean withGrid, boolean gradient, boolean complex, Set<Format> formats) {
  static final SyntheticRun POINTS_ONLY = new SyntheticRun(false, false, false, Set.of());
  static final OutputGrid LATTICE = new OutputGrid(new Rectangle(-1, 3, 0.5, 2), 12, 7);
  static final PointList POINTS =
      new PointList(new double[] {0.1 + 0.2, -1, 1e-300}, new double[] {2.0 / 3, 2, 0.5});
  static final RunSummary SUMMARY =
      new RunSummary(
          1600,
          4,
          5,
          1,
          "OpenBLAS",
          "dtn",
          1.5,
          0.25,
          null,
          1e-9,
          null,
          2e-9,
          0,
          77,
          List.of("coarse"));

  Study study() {
    PointList sources = new PointList(new double[] {0.5, 100}, new double[] {1, 1.0 / 3});
    return new Study(
        List.of(
            new StudyVariant("k = 1", null, null, sources),
            new StudyVariant("k = 2", null, null, sources),
            new StudyVariant("k = 3", null, null, PointList.EMPTY)),
        List.of(),
        SolverOptions.DEFAULT,
        new OutputRequest(
            POINTS,
            withGrid ? LATTICE.nx() : 0,
            withGrid ? LATTICE.ny() : 0,
            0,
            gradient,
            formats,
            OutputRequest.Part.RE,
            true,
            false,
            false,
            List.of(),
            0),
        List.of("odd \"units\""));
  }

  void writeTo(Object folder, int capacity) throws IOException {
    try (ResultWriter writer =
        new ResultWriter(study(), withGrid ? LATTICE : null, folder.toString(), capacity)) {
      ResultPart even = writer.part(List.of(0, 2, 4), null);
      ResultPart odd = writer.part(List.of(1, 3), null);
      odd.accept(batch(List.of(1, 3), complex));
      even.accept(batch(List.of(0, 2, 4), false));
      writer.publish(List.of(even, odd), SUMMARY, 3, 0);
    }
  }

  ResultBlock batch(List<Integer> cases, boolean imaginary) {
    int ny = LATTICE.ny();
    JavaRDD<PointValues> onLattice =
        readings(
            cases, imaginary, (int) LATTICE.size(), p -> LATTICE.x(p / ny), p -> LATTICE.y(p % ny));
    return new ResultBlock(
        cases,
        imaginary,
        false,
        readings(cases, imaginary, POINTS.size(), p -> POINTS.x()[p], p -> POINTS.y()[p]),
        withGrid ? onLattice : null,
        TestSpark.context().parallelize(List.of(new double[] {-1, 0.5, 1, 0.5, 1, 2, -1, 2}), 1));
  }

  private JavaRDD<PointValues> readings(
      List<Integer> cases,
      boolean imaginary,
      int size,
      IntToDoubleFunction xs,
      IntToDoubleFunction ys) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, new Random(size));
    int components = gradient ? 3 : 1;
    List<PointValues> pieces = new ArrayList<>();
    for (List<Integer> points :
        List.of(order.subList(0, size / 2), order.subList(size / 2, size))) {
      List<Double> values = new ArrayList<>();
      for (int number : cases) {
        for (int point : points) {
          double x = xs.applyAsDouble(point);
          double y = ys.applyAsDouble(point);
          for (int c = 0; c < components; c++) {
            values.add(x > 2.5 ? Double.NaN : 100 * c + 10 * number + x + x * y / 3);
            values.add(x > 2.5 ? Double.NaN : imaginary ? c + x - 2 * y : 0);
          }
        }
      }
      pieces.add(
          new PointValues(
              cases.stream().mapToInt(n -> n).toArray(),
              points.stream().mapToLong(n -> n).toArray(),
              components,
              values.stream().mapToDouble(v -> v).toArray()));
    }
    return TestSpark.context().parallelize(pieces, 2);
  }
}
