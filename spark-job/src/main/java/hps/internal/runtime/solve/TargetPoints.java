package hps.internal.runtime.solve;

import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.PointValues;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Points at which a field is wanted, each in the partition of the subtree that holds it.
 *
 * @param subtrees those that hold a point, or null if that is not known
 * @param leaves at most this many hold one
 */
@SuppressWarnings("serial")
public record TargetPoints(JavaRDD<LeafProbe> probes, @Nullable BitSet subtrees, long leaves) {
  /** A longer list is located by the executors. */
  private static final int CHUNK = 50_000;

  /** Refuses a point outside the domain. */
  public static TargetPoints of(MeshTree tree, PointList points, KeyLocation origin) {

    if (points.size() > CHUNK) {
      Shared<PointList> list = new Shared<>(tree.spark(), points);
      Shared<? extends PartitionedLeaves> shared = tree.leaves();
      JavaRDD<Integer> chunks =
          SparkJobs.indices(tree.spark(), (points.size() + CHUNK - 1) / CHUNK);
      return routed(
          tree,
          chunks.flatMap(
              k ->
                  locate(Scheme.of(shared.get()).geometry(), list.get(), k * CHUNK, origin)
                      .iterator()));
    }
    List<List<LeafProbe>> bySubtree = new ArrayList<>();
    IntStream.range(0, tree.subtrees()).forEach(k -> bySubtree.add(new ArrayList<>()));
    BitSet subtrees = new BitSet();
    List<LeafProbe> probes = locate(tree.scheme().geometry(), points, 0, origin);
    for (LeafProbe probe : probes) {
      int subtree = tree.leaves().get().subtreeOf(probe.leaf());
      bySubtree.get(subtree).add(probe);
      subtrees.set(subtree);
    }
    return new TargetPoints(
        SparkJobs.spread(tree.spark(), bySubtree).flatMap(List::iterator), subtrees, probes.size());
  }

  /** Locates a whole list on the driver. */
  public static List<LeafProbe> locateAll(
      LeafGeometry geometry, PointList points, KeyLocation origin) {
    return IntStream.iterate(0, first -> first < points.size(), first -> first + CHUNK)
        .mapToObj(first -> locate(geometry, points, first, origin))
        .flatMap(List::stream)
        .toList();
  }

  /** Locates one chunk of a list, from the given point on. */
  public static List<LeafProbe> locate(
      LeafGeometry geometry, PointList points, int first, KeyLocation origin) {
    int end = Math.min(points.size(), first + CHUNK);
    PointList some =
        PointList.of(
            points.dimension(), axis -> Arrays.copyOfRange(points.along(axis), first, end));
    List<LeafProbe> probes = geometry.locate(some, k -> (long) first + k);
    for (LeafProbe probe : probes) {
      if (probe.leaf() == null) {
        throw origin.refuse(
            "point %s, (%s), is outside the domain; move it inside"
                .formatted(
                    probe.indices()[0],
                    Arrays.stream(probe.first())
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(", "))));
      }
    }
    return probes;
  }

  public static TargetPoints of(MeshTree tree, OutputGrid lattice) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    long chunks = tree.scheme().geometry().parts(lattice);
    int tasks = (int) Math.min(chunks, Math.max(tree.subtrees(), lattice.size() / CHUNK / 200));
    JavaRDD<Long> numbers =
        tree.spark().sc().range(0, chunks, 1, tasks).toJavaRDD().map(Long.class::cast);
    return routed(
        tree,
        numbers.flatMap(k -> Scheme.of(leaves.get()).geometry().locate(lattice, k).iterator()));
  }

  /** Points outside the domain may go anywhere, so they are spread about. */
  private static TargetPoints routed(MeshTree tree, JavaRDD<LeafProbe> probes) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    int count = tree.subtrees();
    var keyed =
        probes.mapToPair(
            probe -> {
              int spread = (int) (probe.indices()[0] / CHUNK % count);

              return new Tuple2<>(
                  probe.leaf() == null ? spread : leaves.get().subtreeOf(probe.leaf()), probe);
            });
    JavaRDD<LeafProbe> routed = SparkJobs.route(keyed, count);
    return new TargetPoints(routed, null, tree.discretization().leafCount());
  }

  /** A function's values at these points, labelled with the given case numbers. */
  public JavaRDD<PointValues> read(
      JavaRDD<SubtreeFunction> function, int[] cases, boolean gradient) {
    return SparkJobs.lazy(function)
        .zipPartitions(
            probes,
            (functions, own) -> {
              SubtreeFunction f = own.hasNext() ? SparkJobs.only(functions) : null;
              return SparkJobs.lazily(own, probe -> PointValues.of(f, probe, cases, gradient));
            });
  }
}
