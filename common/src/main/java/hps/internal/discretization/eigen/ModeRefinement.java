package hps.internal.discretization.eigen;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.SamplePoints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Refines a mesh for eigenvalues: once where the modes are smooth, and often toward a corner. */
public final class ModeRefinement {
  /** The powers of two by which a level lowers the error at a corner of 270 degrees. */
  private static final double GAIN_PER_LEVEL = 4.0 / 3;

  private static final int MOST_LEVELS = 24;
  private static final double[] ENDS = {-1, 1};

  /** A leaf that is to be split so many more times toward a point. */
  private record Grading(Cell leaf, double x, double y, int levels) {}

  private ModeRefinement() {}

  /** A mesh on which the leaves' errors should sum to less than a target. */
  public static Mesh refine(Mesh start, List<ModeTail> tails, double target) {
    List<ModeTail> marked = new ArrayList<>(tails);
    marked.sort(Comparator.comparingDouble(ModeTail::error));
    int spared = 0;
    for (double sum = 0; spared < marked.size() - 1; spared++) {
      sum += marked.get(spared).error();
      if (sum > target / 2) {
        break;
      }
    }
    marked = marked.subList(spared, marked.size());
    List<ModeTail> singular = marked.stream().filter(tail -> tail.corner() >= 0).toList();
    double allowed = target / 2 / Math.max(1, singular.size());
    List<Grading> pending = new ArrayList<>();
    for (ModeTail tail : singular) {
      SamplePoints corners = start.shape(tail.leaf()).positions(ENDS, ENDS);
      double levels = Math.log(tail.error() / allowed) / Math.log(2) / GAIN_PER_LEVEL;
      pending.add(
          new Grading(
              tail.leaf(),
              corners.x(tail.corner()),
              corners.y(tail.corner()),
              (int) Math.min(MOST_LEVELS, Math.ceil(levels))));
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
