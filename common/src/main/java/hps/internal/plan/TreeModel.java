package hps.internal.plan;

import hps.internal.leaf.Discretization;
import hps.internal.leaf.LeafBuild;
import hps.internal.leaf.MapKind;
import hps.internal.mesh.Location;
import hps.internal.mesh.Mesh;
import hps.internal.model.Condition;
import hps.internal.model.Rectangle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The sizes of a tree's merges, level by level, for a rectangle with as many leaves as the mesh.
 */
public final class TreeModel {
  private static final int SAMPLED_LEAVES = 12;

  /**
   * The merges at one depth.
   *
   * @param leaves in the largest of their boxes
   * @param mapBytes of the maps that they take in
   * @param taskBytes the memory of the largest, if it runs in one task
   * @param taskFlops the work of the largest
   */
  public record Level(
      long leaves,
      double flops,
      double bytes,
      double mapBytes,
      double taskBytes,
      double taskFlops) {}

  /** A box of w x h leaves; bit s of {@code outer} is set if its side s is the domain's. */
  private record Block(long w, long h, int outer) {}

  private final int q;
  private final boolean impedance;
  private final boolean symmetric;
  private final boolean allComplex;
  private final List<Level> levels = new ArrayList<>();
  private final double denseShare;
  private final long leafCount;
  private int complexSides;
  private int openSides;

  public TreeModel(Discretization discretization) {
    Mesh mesh = discretization.mesh();
    q = discretization.order();
    impedance = discretization.kind() == MapKind.ITI;
    symmetric = discretization.isSymmetric();
    allComplex = discretization.hasComplexCoefficients();
    leafCount = mesh.leafCount();
    openSides = discretization.openBoundary() ? 15 : 0;
    for (Condition c : discretization.operator().conditions()) {
      int bit = 1 << Math.min(4, c.side());
      complexSides |=
          c.kind() == Condition.Kind.ABSORBING || c.a().isComplex() || c.b().isComplex() ? bit : 0;
      openSides |= c.kind() == Condition.Kind.PERIODIC ? bit : 0;
    }
    double aspect = (double) mesh.ruling(0).count() / mesh.ruling(1).count();
    long w = Math.max(1, Math.round(Math.sqrt((double) leafCount * aspect)));
    Map<Block, Long> blocks =
        Map.of(new Block(w, Math.max(1, Math.round((double) leafCount / (double) w)), 15), 1L);
    while (blocks.keySet().stream().anyMatch(block -> block.w * block.h > 1)) {
      blocks = descend(blocks);
    }
    denseShare = denseShare(discretization);
  }

  private Map<Block, Long> descend(Map<Block, Long> blocks) {
    Map<Block, Long> halves = new HashMap<>();
    double[] sums = new double[5];
    long leaves = 0;
    for (Map.Entry<Block, Long> entry : blocks.entrySet()) {
      Block box = entry.getKey();
      if (box.w * box.h == 1) {
        continue;
      }
      boolean wide = box.w >= box.h;
      Block a =
          wide
              ? new Block(box.w / 2, box.h, box.outer & ~2)
              : new Block(box.w, box.h / 2, box.outer & ~8);
      Block b =
          wide
              ? new Block(box.w - a.w, box.h, box.outer & ~1)
              : new Block(box.w, box.h - a.h, box.outer & ~4);
      halves.merge(a, entry.getValue(), Long::sum);
      halves.merge(b, entry.getValue(), Long::sum);
      double e = openRows(box);
      double n = (openRows(a) + openRows(b) - e) / 2;
      double entries = impedance ? 3 * n * (n + e) : n * n + (symmetric ? 1 : 2) * n * e;
      double flops =
          impedance
              ? 8 * n * n * n / 3 + 5 * n * n * e + 2 * n * e * e
              : 2 * n * n * n / 3 + 2 * n * n * e + (symmetric ? 1.1 : 2) * n * e * e;
      flops *= isComplex(box) ? 4 : 1;
      double maps = mapBytes(a) + mapBytes(b);
      double count = (double) entry.getValue();
      sums[0] += count * flops;
      sums[1] += count * entries * entryBytes(box);
      sums[2] += count * maps;
      // Beside the maps and the operators, a task holds blocks cut from them.
      sums[3] = Math.max(sums[3], maps + 1.5 * mapBytes(box) + 2 * entries * entryBytes(box));
      sums[4] = Math.max(sums[4], flops);
      leaves = Math.max(leaves, box.w * box.h);
    }
    levels.add(new Level(leaves, sums[0], sums[1], sums[2], sums[3], sums[4]));
    return halves;
  }

  private double openRows(Block box) {
    double edges = 0;
    for (int side = 0; side < 4; side++) {
      int both = 3 << (side & 2);
      boolean joined = (box.outer & both) == both && openSides != 15;
      boolean open = (box.outer >> side & 1) == 0 || ((openSides >> side & 1) != 0 && !joined);
      edges += (double) (open ? (side < 2 ? box.h : box.w) : 0);
    }
    return q * edges;
  }

  private boolean isComplex(Block box) {
    return impedance || allComplex || ((box.outer | 16) & complexSides) != 0;
  }

  private int entryBytes(Block box) {
    return isComplex(box) ? 16 : 8;
  }

  private double mapBytes(Block box) {
    return entryBytes(box) * openRows(box) * openRows(box);
  }

  private static double denseShare(Discretization discretization) {
    Rectangle bounds = discretization.operator().domain().bounds();
    int dense = 0;
    int tried = 0;
    for (int k = 0; k < SAMPLED_LEAVES; k++) {
      Location place =
          discretization
              .mesh()
              .locate(
                  bounds.xMin() + bounds.length(0) * (k + 0.5) / SAMPLED_LEAVES,
                  bounds.yMin() + bounds.length(1) * ((k + 0.5) * 0.618034 % 1));
      if (place != null) {
        LeafBuild leaf = new LeafBuild(discretization, place.cell());
        dense += leaf.likeness() == null && leaf.isDense() ? 1 : 0;
        tried++;
      }
    }
    return tried == 0 ? 1 : (double) dense / tried;
  }

  /** From the root down. */
  public List<Level> levels() {
    return levels;
  }

  /** Of the leaves that keep an LU factorization. */
  public double denseLeafBytes() {
    return (double) leafCount * denseShare * (allComplex ? 16.0 : 8.0) * q * q * (q * q + 4 * q);
  }

  /** Of what all other leaves keep. */
  public double lightLeafBytes() {
    double fold = impedance ? 16.0 * 16 * q * q : 0;
    return (double) leafCount * ((1 - denseShare) * (allComplex ? 16.0 : 8.0) * 1.5 * q * q + fold);
  }
}
