package hps.internal.discretization.geometry;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the parameters of points by Newton's method, started from a table of small patches. */
final class InverseMap implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int PATCHES = 128;
  private static final int BUCKETS = 128;
  private static final int STARTS = 8;
  private static final int STEPS = 20;

  private final MapDerivatives map;
  private final Rectangle bounds;
  private final Rectangle extent;

  /** A box around each patch's image. */
  private final Rectangle[] boxes = new Rectangle[PATCHES * PATCHES];

  /** For each cell of a lattice over the extent, the patches whose boxes meet it. */
  private final int[][] buckets = new int[BUCKETS * BUCKETS][];

  InverseMap(MapDerivatives map, Rectangle bounds) {
    this.map = map;
    this.bounds = bounds;
    int n = 2 * PATCHES + 1;
    SamplePoints images = map.points(SamplePoints.tensor(line(0, n), line(1, n)));
    extent = around(images, IntStream.range(0, n * n).toArray(), 0);
    List<List<Integer>> members = new ArrayList<>();
    IntStream.range(0, buckets.length).forEach(k -> members.add(new ArrayList<>()));
    for (int patch = 0; patch < boxes.length; patch++) {
      int corner = 2 * (patch % PATCHES) + 2 * (patch / PATCHES) * n;
      int[] nine = IntStream.range(0, 9).map(k -> corner + k % 3 + k / 3 * n).toArray();
      Rectangle box = around(images, nine, 0.15);
      boxes[patch] = box;
      for (int i = bucket(0, box.xMin()); i <= bucket(0, box.xMax()); i++) {
        for (int j = bucket(1, box.yMin()); j <= bucket(1, box.yMax()); j++) {
          members.get(i + j * BUCKETS).add(patch);
        }
      }
    }
    Arrays.setAll(buckets, k -> members.get(k).stream().mapToInt(patch -> patch).toArray());
  }

  private double[] line(int axis, int n) {
    return Matrix.of(
            n, 1, (k, j) -> clamp(axis, bounds.min(axis) + bounds.length(axis) * k / (n - 1)))
        .data();
  }

  private double clamp(int axis, double parameter) {
    return Math.max(bounds.min(axis), Math.min(bounds.max(axis), parameter));
  }

  private static Rectangle around(SamplePoints images, int[] picked, double margin) {
    var x = Arrays.stream(picked).mapToDouble(images::x).summaryStatistics();
    var y = Arrays.stream(picked).mapToDouble(images::y).summaryStatistics();
    double pad = margin * Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
    return new Rectangle(x.getMin() - pad, x.getMax() + pad, y.getMin() - pad, y.getMax() + pad);
  }

  private int bucket(int axis, double coordinate) {
    int index = (int) ((coordinate - extent.min(axis)) / extent.length(axis) * BUCKETS);
    return Math.max(0, Math.min(BUCKETS - 1, index));
  }

  Rectangle extent() {
    return extent;
  }

  /** NaN for a point that is not the image of any parameters. */
  PointList parameters(PointList points) {
    int n = points.size();
    PointList found = new PointList(new double[n], new double[n]);
    Arrays.fill(found.x(), Double.NaN);
    Arrays.fill(found.y(), Double.NaN);
    int[][] starts = new int[n][];
    Arrays.setAll(starts, k -> patchesAround(points.x()[k], points.y()[k]));
    for (int attempt = 0; attempt < STARTS; attempt++) {
      int start = attempt;
      int[] open =
          IntStream.range(0, n)
              .filter(k -> Double.isNaN(found.x()[k]) && start < starts[k].length)
              .toArray();
      double[] s =
          Arrays.stream(open).mapToDouble(k -> centre(0, starts[k][start] % PATCHES)).toArray();
      double[] t =
          Arrays.stream(open).mapToDouble(k -> centre(1, starts[k][start] / PATCHES)).toArray();
      iterate(points, open, s, t, found);
    }
    return found;
  }

  private double centre(int axis, int patch) {
    return bounds.min(axis) + bounds.length(axis) * (patch + 0.5) / PATCHES;
  }

  private int[] patchesAround(double x, double y) {
    return Arrays.stream(buckets[bucket(0, x) + bucket(1, y) * BUCKETS])
        .filter(patch -> boxes[patch].contains(x, y))
        .boxed()
        .sorted(Comparator.comparingDouble(patch -> offCentre(boxes[patch], x, y)))
        .limit(STARTS)
        .mapToInt(patch -> patch)
        .toArray();
  }

  private static double offCentre(Rectangle box, double x, double y) {
    return Math.abs(2 * x - box.xMin() - box.xMax()) + Math.abs(2 * y - box.yMin() - box.yMax());
  }

  /** All points take each step together, since a formula is far cheaper on many at once. */
  private void iterate(PointList points, int[] open, double[] s, double[] t, PointList found) {
    double size = extent.length(0) + extent.length(1);
    double tolerance = 1e-11 * size + 1e-14 * (Math.abs(extent.xMin()) + Math.abs(extent.yMin()));
    int count = open.length;
    for (int step = 0; step < STEPS && count > 0; step++) {
      SamplePoints at = SamplePoints.scattered(Arrays.copyOf(s, count), Arrays.copyOf(t, count));
      SamplePoints image = map.points(at);
      VectorField miss =
          new VectorField(
              Matrix.of(count, 1, (k, j) -> points.x()[open[k]] - image.x(k)),
              Matrix.of(count, 1, (k, j) -> points.y()[open[k]] - image.y(k)));
      VectorField byS = map.at(1, 0, at);
      VectorField byT = map.at(0, 1, at);
      Matrix overDeterminant = Pointwise.reciprocal(byS.cross(byT));
      Matrix ds = Pointwise.product(miss.cross(byT), overDeterminant);
      Matrix dt = Pointwise.product(byS.cross(miss), overDeterminant);
      int kept = 0;
      for (int k = 0; k < count; k++) {
        double nextS = clamp(0, s[k] + Pointwise.at(ds, k).real());
        double nextT = clamp(1, t[k] + Pointwise.at(dt, k).real());
        boolean finite = Double.isFinite(nextS + nextT);
        if (miss.x().abs(k) + miss.y().abs(k) <= tolerance) {
          found.x()[open[k]] = finite ? nextS : s[k];
          found.y()[open[k]] = finite ? nextT : t[k];
        } else if (finite && (nextS != s[k] || nextT != t[k])) {
          open[kept] = open[k];
          s[kept] = nextS;
          t[kept++] = nextT;
        }
      }
      count = kept;
    }
  }
}
