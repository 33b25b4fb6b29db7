package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Puts a block's readings in order, by case and then by point, in pieces that the driver can hold.
 * A piece is a run of one case's points, or all the points of a few cases.
 */
final class OrderedValues implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] cases;
  private final long points;
  private final int components;
  private final int casesEach;
  private final int pointsEach;
  private final int runsOfACase;

  /** Takes values laid out as in {@link PointValues}. */
  interface Sink {
    void accept(double[] values) throws IOException;
  }

  /**
   * Divides up a block.
   *
   * @param cases ascending
   * @param capacity the most complex numbers in a piece
   */
  OrderedValues(List<Integer> cases, long points, int components, int capacity) {
    this.cases = cases.stream().mapToInt(Integer::intValue).toArray();
    this.points = points;
    this.components = components;
    pointsEach = (int) Math.min(points, capacity / components);
    casesEach = capacity / components / pointsEach;
    runsOfACase = Math.toIntExact((points + pointsEach - 1) / pointsEach);
  }

  /** Computes the readings once, and hands over every piece in turn. */
  void drain(JavaRDD<PointValues> readings, Sink sink) throws IOException {
    int count = Math.multiplyExact((cases.length + casesEach - 1) / casesEach, runsOfACase);
    if (count == 1) {
      sink.accept(assemble(0, readings.collect().iterator()));
      return;
    }
    JavaRDD<double[]> pieces =
        readings
            .flatMapToPair(this::cut)
            .partitionBy(new HashPartitioner(count))
            .values()
            .mapPartitionsWithIndex(
                (piece, parts) -> List.of(assemble(piece, parts)).iterator(), true);
    for (int piece = 0; piece < count; piece++) {
      sink.accept(pieces.collectPartitions(new int[] {piece})[0].get(0));
      readings.context().setJobDescription("Writing piece " + (piece + 2) + " of " + count);
    }
  }

  /** The parts of some readings, each with the number of its piece. */
  private Iterator<Tuple2<Integer, PointValues>> cut(PointValues whole) {
    long[] groupOfCase = Arrays.stream(whole.cases()).mapToLong(c -> rank(c) / casesEach).toArray();
    long[] runOfPoint = Arrays.stream(whole.points()).map(p -> p / pointsEach).toArray();
    List<int[]> runs = positionsByKey(runOfPoint);
    List<Tuple2<Integer, PointValues>> parts = new ArrayList<>();
    for (int[] group : positionsByKey(groupOfCase)) {
      for (int[] run : runs) {
        int piece = (int) (groupOfCase[group[0]] * runsOfACase + runOfPoint[run[0]]);
        parts.add(new Tuple2<>(piece, select(whole, group, run)));
      }
    }
    return parts.iterator();
  }

  /** For each distinct key, the positions that hold it. */
  private static List<int[]> positionsByKey(long[] keys) {
    long[] sorted = new long[keys.length];
    Arrays.setAll(sorted, n -> (keys[n] << Integer.SIZE) | n);
    Arrays.sort(sorted);
    List<int[]> groups = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || keys[(int) sorted[to]] != keys[(int) sorted[from]]) {
        groups.add(Arrays.stream(sorted, from, to).mapToInt(entry -> (int) entry).toArray());
        from = to;
      }
    }
    return groups;
  }

  private PointValues select(PointValues whole, int[] someCases, int[] somePoints) {
    int width = 2 * components;
    double[] values = new double[someCases.length * somePoints.length * width];
    int next = 0;
    for (int k : someCases) {
      for (int n : somePoints) {
        System.arraycopy(whole.values(), whole.offset(k, n, 0), values, next, width);
        next += width;
      }
    }
    return new PointValues(
        Arrays.stream(someCases).map(k -> whole.cases()[k]).toArray(),
        Arrays.stream(somePoints).mapToLong(n -> whole.points()[n]).toArray(),
        components,
        values);
  }

  private double[] assemble(int piece, Iterator<PointValues> parts) {
    int firstCase = piece / runsOfACase * casesEach;
    long firstPoint = (long) (piece % runsOfACase) * pointsEach;
    int length = (int) Math.min(pointsEach, points - firstPoint);
    int size = Math.min(casesEach, cases.length - firstCase) * length;
    int width = 2 * components;
    double[] values = new double[size * width];
    BitSet filled = new BitSet(size);
    while (parts.hasNext()) {
      PointValues part = parts.next();
      if (part.components() < components) {
        throw new IllegalStateException("the solver gave no gradient");
      }
      for (int k = 0; k < part.cases().length; k++) {
        int start = (rank(part.cases()[k]) - firstCase) * length;
        for (int n = 0; n < part.points().length; n++) {
          int place = start + (int) (part.points()[n] - firstPoint);
          System.arraycopy(part.values(), part.offset(k, n, 0), values, place * width, width);
          filled.set(place);
        }
      }
    }
    int gap = filled.nextClearBit(0);
    if (gap < size) {
      throw new IllegalStateException(
          "the solver gave no value at point %s of case %s"
              .formatted(firstPoint + gap % length, cases[firstCase + gap / length]));
    }
    return values;
  }

  private int rank(int caseNumber) {
    return Arrays.binarySearch(cases, caseNumber);
  }
}
