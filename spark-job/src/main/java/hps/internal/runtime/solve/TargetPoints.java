package hps.internal.runtime.solve;

import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.PointValues;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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
      Shared<MeshLeaves> shared = tree.leaves();
      JavaRDD<Integer> chunks =
          SparkJobs.indices(tree.spark(), (points.size() + CHUNK - 1) / CHUNK);
      return routed(
          tree,
          chunks.flatMap(k -> locate(mesh(shared), list.get(), k * CHUNK, origin).iterator()));
    }
    List<List<LeafProbe>> bySubtree = new ArrayList<>();
    IntStream.range(0, tree.subtrees()).forEach(k -> bySubtree.add(new ArrayList<>()));
    BitSet subtrees = new BitSet();
    List<LeafProbe> probes = locate(tree.discretization().mesh(), points, 0, origin);
    for (LeafProbe probe : probes) {
      int subtree = tree.partition().regionOf(probe.cell());
      bySubtree.get(subtree).add(probe);
      subtrees.set(subtree);
    }
    return new TargetPoints(
        SparkJobs.spread(tree.spark(), bySubtree).flatMap(List::iterator), subtrees, probes.size());
  }

  /** Locates a whole list on the driver. */
  public static List<LeafProbe> locateAll(Mesh mesh, PointList points, KeyLocation origin) {
    return IntStream.iterate(0, first -> first < points.size(), first -> first + CHUNK)
        .mapToObj(first -> locate(mesh, points, first, origin))
        .flatMap(List::stream)
        .toList();
  }

  /** Locates one chunk of a list, from the given point on. */
  public static List<LeafProbe> locate(Mesh mesh, PointList points, int first, KeyLocation origin) {
    int end = Math.min(points.size(), first + CHUNK);
    PointList some =
        new PointList(
            Arrays.copyOfRange(points.x(), first, end), Arrays.copyOfRange(points.y(), first, end));
    List<LeafProbe> probes = LeafProbe.locate(mesh, some, k -> (long) first + k);
    for (LeafProbe probe : probes) {
      if (probe.cell() == null) {
        throw origin.refuse(
            "point %s, (%s, %s), is outside the domain; move it inside"
                .formatted(probe.indices()[0], probe.x()[0], probe.y()[0]));
      }
    }
    return probes;
  }

  public static TargetPoints of(MeshTree tree, OutputGrid lattice) {
    Shared<MeshLeaves> leaves = tree.leaves();
    long chunks = (lattice.size() + CHUNK - 1) / CHUNK;
    int tasks = (int) Math.min(chunks, Math.max(tree.subtrees(), chunks / 200));
    JavaRDD<Long> numbers =
        tree.spark().sc().range(0, chunks, 1, tasks).toJavaRDD().map(Long.class::cast);
    return routed(tree, numbers.flatMap(k -> locate(mesh(leaves), lattice, k * CHUNK).iterator()));
  }

  private static List<LeafProbe> locate(Mesh mesh, OutputGrid lattice, long first) {
    int count = (int) Math.min(CHUNK, lattice.size() - first);
    PointList points = new PointList(new double[count], new double[count]);
    Arrays.setAll(points.x(), k -> lattice.x((int) ((first + k) / lattice.ny())));
    Arrays.setAll(points.y(), k -> lattice.y((int) ((first + k) % lattice.ny())));
    return LeafProbe.locate(mesh, points, k -> first + k);
  }

  private static Mesh mesh(Shared<MeshLeaves> leaves) {
    return leaves.get().discretization().mesh();
  }

  /** Points outside the domain may go anywhere, so they are spread about. */
  private static TargetPoints routed(MeshTree tree, JavaRDD<LeafProbe> probes) {
    Shared<MeshLeaves> leaves = tree.leaves();
    int count = tree.subtrees();
    var keyed =
        probes.mapToPair(
            probe -> {
              int spread = (int) (probe.indices()[0] / CHUNK % count);
              DomainPartition regions = leaves.get().partition();
              return new Tuple2<>(
                  probe.cell() == null ? spread : regions.regionOf(probe.cell()), probe);
            });
    JavaRDD<LeafProbe> routed = SparkJobs.route(keyed, count);
    return new TargetPoints(routed, null, tree.discretization().mesh().leafCount());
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
