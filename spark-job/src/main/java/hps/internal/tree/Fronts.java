package hps.internal.tree;

import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.merge.Interface;
import hps.internal.mesh.Edge;
import hps.internal.plan.BuildPlan;
import hps.internal.store.Manifest.Tiling;
import hps.internal.sweep.Outline;
import hps.internal.tile.Front;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** The tiled merges of one depth, and the partition of each of their strips. */
final class Fronts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Front[] fronts;
  private final int[] firstPartition;

  private Fronts(List<Front> fronts) {
    this.fronts = fronts.toArray(Front[]::new);
    firstPartition = new int[fronts.size() + 1];
    for (int k = 0; k < fronts.size(); k++) {
      firstPartition[k + 1] = firstPartition[k] + fronts.get(k).strips();
    }
  }

  /** For each tiled depth, from the root down. It needs the mesh alone, and no operator. */
  static List<Shared<Fronts>> plan(JavaSparkContext spark, Shared<Layout> layout) {
    BuildPlan plan = layout.get().plan();
    MapKind kind = layout.get().discretization().kind();
    return cut(
        spark,
        layout,
        (depth, box, shared, complex) ->
            Front.of(
                shared,
                kind,
                complex,
                (plan.slots() + (1 << depth) - 1) >> depth,
                plan.taskMemory()));
  }

  /** The same, with the widths of an earlier plan. */
  static List<Shared<Fronts>> asStored(
      JavaSparkContext spark, Shared<Layout> layout, List<Tiling> tiles) {
    MapKind kind = layout.get().discretization().kind();
    return cut(
        spark,
        layout,
        (depth, box, shared, complex) -> {
          Tiling own = tiles.get((1 << depth) - 1 + box);
          return new Front(shared, kind, complex, own.innerWidth(), own.outerWidth(), own.strips());
        });
  }

  private interface Cutter {
    Front cut(int depth, int box, Interface shared, boolean complex);
  }

  private static List<Shared<Fronts>> cut(
      JavaSparkContext spark, Shared<Layout> layout, Cutter cutter) {
    Discretization discretization = layout.get().discretization();
    int frontier = layout.get().plan().tiledDepth();
    List<Shared<Fronts>> byDepth = new ArrayList<>();
    if (frontier == 0) {
      return byDepth;
    }
    List<List<Edge>> boxes =
        Tasks.named(
            spark,
            "Laying out tiles",
            () ->
                Tasks.indices(spark, 1 << frontier)
                    .map(
                        k ->
                            Outline.of(
                                layout.get().discretization(),
                                layout.get().division(),
                                frontier,
                                k))
                    .collect());
    boolean complex = discretization.isComplex() || discretization.kind() == MapKind.ITI;
    for (int depth = frontier - 1; depth >= 0; depth--) {
      List<Front> fronts = new ArrayList<>();
      List<List<Edge>> parents = new ArrayList<>();
      for (int k = 0; k < boxes.size(); k += 2) {
        Interface shared =
            Interface.between(boxes.get(k), boxes.get(k + 1), discretization.order());
        fronts.add(cutter.cut(depth, k / 2, shared, complex));
        parents.add(shared.outerEdges(boxes.get(k), boxes.get(k + 1)));
      }
      byDepth.add(0, new Shared<>(spark, new Fronts(fronts)));
      boxes = parents;
    }
    return byDepth;
  }

  List<Tiling> tilings() {
    return Arrays.stream(fronts)
        .map(front -> new Tiling(front.innerWidth(), front.outerWidth(), front.strips()))
        .toList();
  }

  Front of(int box) {
    return fronts[box];
  }

  int merges() {
    return fronts.length;
  }

  int partitions() {
    return firstPartition[fronts.length];
  }

  int steps() {
    return Arrays.stream(fronts).mapToInt(Front::steps).max().orElseThrow();
  }

  int hops() {
    return Arrays.stream(fronts).mapToInt(Front::hops).max().orElseThrow();
  }

  /**
   * A value that one strip holds, keyed for that strip and for those that it serves in this hop.
   */
  <T> Iterator<Tuple2<Integer, T>> passOn(int box, int holder, int hopsLeft, T value) {
    long stride = (long) Math.pow(Front.FAN_OUT, hopsLeft - 1);
    return LongStream.range(0, Front.FAN_OUT)
        .map(k -> holder + k * stride)
        .filter(partition -> partition < firstPartition[box + 1])
        .mapToObj(partition -> new Tuple2<>((int) partition, value))
        .iterator();
  }

  int partition(int box, int strip) {
    return firstPartition[box] + strip;
  }

  int boxOf(int partition) {
    int found = Arrays.binarySearch(firstPartition, partition);
    return found >= 0 ? found : -found - 2;
  }

  /** A value, keyed for each strip of a merge. */
  <T> Iterator<Tuple2<Integer, T>> toStrips(int box, T value) {
    return IntStream.range(firstPartition[box], firstPartition[box + 1])
        .mapToObj(partition -> new Tuple2<>(partition, value))
        .iterator();
  }
}
