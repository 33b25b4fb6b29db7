package hps.internal.engine;

import hps.internal.field.Lattice;
import hps.internal.field.Probe;
import hps.internal.formula.Origin;
import hps.internal.mesh.Mesh;
import hps.internal.model.PointList;
import hps.internal.tree.Layout;
import hps.internal.tree.Shared;
import hps.internal.tree.Tasks;
import hps.internal.tree.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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
public record Targets(JavaRDD<Probe> probes, @Nullable BitSet subtrees, long leaves) {
  /** A longer list is located by the executors. */
  private static final int CHUNK = 50_000;

  /** Refuses a point outside the domain. */
  public static Targets of(Tree tree, PointList points, Origin origin) {
    Layout layout = tree.layout();
    if (points.size() > CHUNK) {
      Shared<PointList> list = new Shared<>(tree.spark(), points);
      Shared<Layout> shared = tree.shared();
      return routed(
          tree,
          Tasks.indices(tree.spark(), (points.size() + CHUNK - 1) / CHUNK)
              .flatMap(
                  chunk ->
                      locate(
                              shared.get().discretization().mesh(),
                              list.get(),
                              chunk * CHUNK,
                              origin)
                          .iterator()));
    }
    List<List<Probe>> bySubtree = new ArrayList<>();
    IntStream.range(0, layout.subtrees()).forEach(k -> bySubtree.add(new ArrayList<>()));
    BitSet subtrees = new BitSet();
    List<Probe> probes = locate(layout.discretization().mesh(), points, 0, origin);
    for (Probe probe : probes) {
      int subtree = layout.division().regionOf(probe.cell());
      bySubtree.get(subtree).add(probe);
      subtrees.set(subtree);
    }
    return new Targets(
        tree.spark().parallelize(bySubtree, bySubtree.size()).flatMap(List::iterator),
        subtrees,
        probes.size());
  }

  /** Locates one chunk of a list, from the given point on. */
  static List<Probe> locate(Mesh mesh, PointList points, int first, Origin origin) {
    int end = Math.min(points.size(), first + CHUNK);
    PointList some =
        new PointList(
            Arrays.copyOfRange(points.x(), first, end), Arrays.copyOfRange(points.y(), first, end));
    List<Probe> probes = Probe.locate(mesh, some, k -> (long) first + k);
    for (Probe probe : probes) {
      if (probe.cell() == null) {
        throw origin.refuse(
            "point "
                + probe.indices()[0]
                + ", ("
                + probe.x()[0]
                + ", "
                + probe.y()[0]
                + "), is outside the domain; move it inside");
      }
    }
    return probes;
  }

  public static Targets of(Tree tree, Lattice lattice) {
    Shared<Layout> layout = tree.shared();
    long chunks = (lattice.size() + CHUNK - 1) / CHUNK;
    int tasks = (int) Math.min(chunks, Math.max(tree.layout().subtrees(), chunks / 200));
    return routed(
        tree,
        Tasks.indices(tree.spark(), tasks)
            .flatMap(
                task ->
                    LongStream.range(chunks * task / tasks, chunks * (task + 1) / tasks)
                        .boxed()
                        .iterator())
            .flatMap(
                chunk -> {
                  long first = chunk * CHUNK;
                  int count = (int) Math.min(CHUNK, lattice.size() - first);
                  PointList points = new PointList(new double[count], new double[count]);
                  Arrays.setAll(points.x(), k -> lattice.x((int) ((first + k) / lattice.ny())));
                  Arrays.setAll(points.y(), k -> lattice.y((int) ((first + k) % lattice.ny())));
                  return Probe.locate(layout.get().discretization().mesh(), points, k -> first + k)
                      .iterator();
                }));
  }

  /** Points outside the domain may go anywhere, so they are spread about. */
  private static Targets routed(Tree tree, JavaRDD<Probe> probes) {
    Shared<Layout> layout = tree.shared();
    JavaRDD<Probe> routed =
        Tasks.route(
            probes.mapToPair(
                probe ->
                    new Tuple2<>(
                        probe.cell() == null
                            ? (int) (probe.indices()[0] / CHUNK % layout.get().subtrees())
                            : layout.get().division().regionOf(probe.cell()),
                        probe)),
            tree.layout().subtrees());
    return new Targets(routed, null, tree.layout().discretization().mesh().leafCount());
  }
}
