package hps.internal.discretization.mesh;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The top of the tree: the mesh halved {@code depth} times into regions of equal cost. Region k of
 * one depth has the regions 2k and 2k + 1 of the next as its halves. A region may be empty.
 *
 * @param regions the 2^depth regions at the bottom, each one task's subtree
 */
public record DomainPartition(int depth, List<Region> regions) implements Serializable {
  /** A layer's leaf is complex, and costs about this many real ones. */
  private static final double LAYER_COST = 2;

  /** A cut on a coarser line is shorter, and is preferred while it is this near the middle. */
  private static final double IMBALANCE = 0.06;

  /** A patch's leaf needs an LU factorization, and shares it with no other. */
  private static final double PATCH_COST = 4;

  /** A cost beside that of the solids' base cells. */
  private record Weight(Cell cell, double cost) {}

  public static DomainPartition of(Mesh mesh, int depth) {
    List<Weight> extra = new ArrayList<>();
    for (Cell cell : mesh.splitCells()) {
      // One child of each split cell has the corner at which the cell itself is counted.
      mesh.children(cell).stream()
          .skip(1)
          .forEach(child -> extra.add(new Weight(child, child.isOnLattice() ? 1 : PATCH_COST)));
    }
    mesh.forest().roots().forEach(root -> extra.add(new Weight(root, PATCH_COST)));
    mesh.forest()
        .absentCells()
        .forEach(
            cell -> extra.add(new Weight(cell, mesh.shape(cell).isStretched() ? -LAYER_COST : -1)));
    List<Region> regions = new ArrayList<>();
    new WeightedRegion(mesh.everywhere(), mesh.solids(), extra).divide(depth, regions);
    return new DomainPartition(depth, List.copyOf(regions));
  }

  /** The index of the region that holds a leaf. */
  public int regionOf(Cell leaf) {
    int index = 0;
    for (int size = regions.size() / 2; size > 0; size /= 2) {
      // The first region of a half shares that half's lower corner.
      Region upper = regions.get(index + size);
      if (leaf.corner(0) >= upper.xFrom() && leaf.corner(1) >= upper.yFrom()) {
        index += size;
      }
    }
    return index;
  }

  /** The whole of region {@code index} at a depth from 0 to {@link #depth}. */
  public Region region(int atDepth, int index) {
    int size = 1 << (depth - atDepth);
    Region first = regions.get(index * size);
    Region last = regions.get((index + 1) * size - 1);
    return new Region(first.xFrom(), last.xTo(), first.yFrom(), last.yTo());
  }

  /** A region with what lies in it. */
  private static final class WeightedRegion {
    private final Region region;
    private final List<CellMask.Solid> solids;
    private final List<Weight> extra;

    /**
     * For each axis, the extra costs' positions in ascending order, and the sum of the costs before
     * each.
     */
    private final long[][] positions = new long[2][];

    private final double[][] sums = new double[2][];

    WeightedRegion(Region region, List<CellMask.Solid> solids, List<Weight> extra) {
      this.region = region;
      this.solids = solids;
      this.extra = extra;
    }

    private void sort(int axis) {
      List<Weight> sorted =
          extra.stream().sorted(Comparator.comparingLong(own -> own.cell.corner(axis))).toList();
      positions[axis] = sorted.stream().mapToLong(own -> own.cell.corner(axis)).toArray();
      sums[axis] =
          DoubleStream.concat(DoubleStream.of(0), sorted.stream().mapToDouble(Weight::cost))
              .toArray();
      Arrays.parallelPrefix(sums[axis], Double::sum);
    }

    void divide(int depth, List<Region> result) {
      if (depth == 0) {
        result.add(region);
        return;
      }
      sort(0);
      sort(1);
      int axis = spread(1) > spread(0) ? 1 : 0;
      long cut = cut(axis);
      within(region.below(axis, cut)).divide(depth - 1, result);
      within(region.above(axis, cut)).divide(depth - 1, result);
    }

    WeightedRegion within(Region part) {
      return new WeightedRegion(
          part,
          solids.stream().filter(solid -> baseCells(solid, part) > 0).toList(),
          extra.stream().filter(own -> part.contains(own.cell)).toList());
    }

    static double baseCells(CellMask.Solid solid, Region part) {
      return (double) solid.cells().commonBaseCells(part, 0)
          * solid.cells().commonBaseCells(part, 1);
    }

    /** Of what lies below a cut. */
    double cost(int axis, long cut) {
      Region part = region.below(axis, cut);
      double cost = 0;
      for (CellMask.Solid solid : solids) {
        cost += baseCells(solid, part) * (solid.stretched() ? LAYER_COST : 1);
      }
      int low = 0;
      for (int high = positions[axis].length; low < high; ) {
        int middle = (low + high) >>> 1;
        if (positions[axis][middle] < cut) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return cost + sums[axis][low];
    }

    /** How far the leaves reach along an axis, leaving out a tenth of the cost at each end. */
    long spread(int axis) {
      return quantile(axis, 0.9) - quantile(axis, 0.1);
    }

    /** The least position with more than that share of the cost at or below it. */
    long quantile(int axis, double share) {
      double wanted = share * cost(axis, region.to(axis));
      long low = region.from(axis);
      long high = Math.max(low, region.to(axis) - 1);
      while (low < high) {
        long middle = low + (high - low) / 2;
        if (cost(axis, middle + 1) > wanted) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }

    long cut(int axis) {
      double total = cost(axis, region.to(axis));
      long median = quantile(axis, 0.5);
      int finest =
          extra.stream()
              .mapToInt(own -> own.cell.isOnLattice() ? own.cell.level() : Cell.FINEST)
              .max()
              .orElse(0);
      long best = median;
      double bestMiss = Double.POSITIVE_INFINITY;
      for (int level = 0; level <= finest && bestMiss > IMBALANCE * total; level++) {
        long step = 1L << (Cell.FINEST - level);
        for (long cut : new long[] {median / step * step, median / step * step + step}) {
          if (cut >= region.from(axis) && cut <= region.to(axis)) {
            double miss = Math.abs(2 * cost(axis, cut) - total);
            if (miss < bestMiss) {
              best = cut;
              bestMiss = miss;
            }
          }
        }
      }
      return best;
    }
  }
}
