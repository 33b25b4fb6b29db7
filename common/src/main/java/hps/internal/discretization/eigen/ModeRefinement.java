package hps.internal.discretization.eigen;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.SamplePoints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Refines a mesh for eigenvalues: once where the modes are smooth, and often toward a corner. */
public final class ModeRefinement {
  /** The powers of two by which a level lowers the error at a corner of 270 degrees. */
  private static final double GAIN_PER_LEVEL = 4.0 / 3;

  /**
   * The terms beyond a singular tail have this times its energy for each square of the order, as
   * measured.
   */
  private static final double BEYOND = 0.2;

  /** A singular leaf's least share of its family's error. */
  private static final double DOMINANT = 0.9;

  /**
   * A slow tail below this share of the worst comes from a singular neighbour, and goes with it.
   */
  private static final double POLLUTION = 1e-2;

  private static final int MOST_LEVELS = 24;
  private static final double[] ENDS = {-1, 1};

  /** A leaf that is to be split so many more times toward a point. */
  private record Grading(Cell leaf, double x, double y, int levels) {}

  private final Mesh start;
  private final Set<Cell> singular = new HashSet<>();

  /** By rising error. */
  private final List<ModeTail> tails = new ArrayList<>();

  /**
   * Takes a leaf with a slow tail and far more error than its siblings to be singular at the corner
   * that it shares with its parent.
   */
  public ModeRefinement(Discretization d, List<ModeTail> all) {
    start = d.mesh();
    Map<Cell, Double> families = new HashMap<>();
    all.forEach(tail -> families.merge(parent(tail.leaf()), tail.error(), Double::sum));
    for (ModeTail tail : all) {
      Cell leaf = tail.leaf();
      if (tail.algebraic()
          && leaf.level() > 0
          && tail.error() > DOMINANT * families.get(parent(leaf))) {
        singular.add(leaf);
        tails.add(
            new ModeTail(leaf, tail.error() * Math.max(1, BEYOND * d.order() * d.order()), true));
      } else {
        tails.add(tail);
      }
    }
    tails.sort(Comparator.comparingDouble(ModeTail::error));
  }

  private static Cell parent(Cell leaf) {
    return leaf.ancestor(Math.max(0, leaf.level() - 1));
  }

  /** The sum of the leaves' errors, which is never zero. */
  public double indicated() {
    return tails.stream().mapToDouble(ModeTail::error).sum() + Double.MIN_NORMAL;
  }

  /** A mesh on which that sum should be less than a target. */
  public Mesh refined(double target) {
    int spared = 0;
    for (double sum = 0; spared < tails.size() - 1; spared++) {
      sum += tails.get(spared).error();
      if (sum > target / 2) {
        break;
      }
    }
    double worst = tails.get(tails.size() - 1).error();
    List<ModeTail> marked =
        tails.stream()
            .skip(spared)
            .filter(
                tail ->
                    !tail.algebraic()
                        || singular.contains(tail.leaf())
                        || tail.error() >= POLLUTION * worst)
            .toList();
    List<ModeTail> graded = marked.stream().filter(tail -> singular.contains(tail.leaf())).toList();
    List<Grading> pending = new ArrayList<>();
    for (ModeTail tail : graded) {
      Cell leaf = tail.leaf();
      SamplePoints corner =
          start
              .shape(leaf)
              .positions(
                  new double[] {ENDS[(int) (leaf.i() & 1)]},
                  new double[] {ENDS[(int) (leaf.j() & 1)]});
      double levels =
          Math.log(tail.error() * graded.size() * 2 / target) / Math.log(2) / GAIN_PER_LEVEL;
      pending.add(
          new Grading(
              leaf, corner.x(0), corner.y(0), (int) Math.min(MOST_LEVELS, Math.ceil(levels))));
    }
    Mesh mesh = start.refined(marked.stream().map(ModeTail::leaf).toList());
    while (!pending.isEmpty()) {
      pending = deeper(mesh, pending);
      mesh = mesh.refined(pending.stream().map(Grading::leaf).toList());
    }
    return mesh;
  }

  /** The parts of the split leaves that touch their points and need more levels. */
  private static List<Grading> deeper(Mesh mesh, List<Grading> split) {
    List<Grading> next = new ArrayList<>();
    for (Grading own : split) {
      for (Cell part : mesh.leavesOf(own.leaf)) {
        int left = own.levels - (part.level() - own.leaf.level());
        if (left > 0 && part.level() < Cell.FINEST && touches(mesh.shape(part), own)) {
          next.add(new Grading(part, own.x, own.y, left));
        }
      }
    }
    return next;
  }

  private static boolean touches(ElementMap shape, Grading point) {
    SamplePoints corners = shape.positions(ENDS, ENDS);
    double slack = 0.01 * Math.min(shape.halfLength(0), shape.halfLength(1));
    return IntStream.range(0, 4)
        .anyMatch(k -> Math.hypot(corners.x(k) - point.x, corners.y(k) - point.y) < slack);
  }
}
