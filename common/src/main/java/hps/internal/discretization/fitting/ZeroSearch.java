package hps.internal.discretization.fitting;

import hps.internal.input.formula.LevelSet;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Finds a point on every component of a smooth function's zero set. A box is halved until its
 * bounds show no zero, or show that the function is monotone along an axis. No closed curve fits in
 * such a box, so each one parts some box's corners (Plantinga and Vegter 2004).
 */
final class ZeroSearch {
  private static final int LEAST_LEVEL = 2;
  private static final int MOST_LEVELS = 42;

  /** Where bounds cannot decide this many boxes, they are sampled. */
  private static final int MOST_BOXES = 16_384;

  private static final int MOST_DESCENTS = 1024;

  /** Off the middle, so that corners miss the places where symmetric curves cross. */
  private static final double CUT = 0.4871;

  private final LevelSet function;
  private final List<LevelSet> slopes;

  ZeroSearch(LevelSet function) {
    this.function = function;
    slopes = List.of(function.derivative(0), function.derivative(1));
  }

  LevelSet function() {
    return function;
  }

  Vec gradient(Vec at) {
    return new Vec(slopes.get(0).at(at), slopes.get(1).at(at));
  }

  double[] slope(int axis, SamplePoints at) {
    return slopes.get(axis).at(at);
  }

  /** The zero that Newton's method reaches from a point, to within a distance; or null. */
  @Nullable Vec descend(Vec from, double within) {
    Vec at = from;
    for (int step = 0; step < 50 && at.isFinite(); step++) {
      Vec gradient = gradient(at);
      Vec change = gradient.times(-function.at(at) / gradient.dot(gradient));
      at = at.plus(change);
      if (change.length() <= within) {
        return at;
      }
    }
    return null;
  }

  /** Points at which the sign changes. Those of the larger boxes come first. */
  List<Vec> seeds(Envelope whole, double tolerance) {
    List<Vec> seeds = new ArrayList<>();
    List<Envelope> open = List.of(whole);
    for (int level = 0; level < MOST_LEVELS && open.size() < MOST_BOXES; level++) {
      List<Envelope> undecided = new ArrayList<>();
      for (Envelope box :
          open.stream().flatMap(ZeroSearch::quarters).filter(function::mayVanishIn).toList()) {
        if (level >= LEAST_LEVEL && slopes.stream().anyMatch(slope -> slope.keepsItsSignIn(box))) {
          addBetweenCorners(box, seeds);
        } else {
          undecided.add(box);
        }
      }
      open = undecided;
    }
    List<Vec> corners = corners(whole);
    for (int k = 0; k < 4; k++) {
      seeds.addAll(function.crossings(corners.get(k), corners.get((k + 1) % 4)));
    }
    for (int k = 0; k < open.size(); k++) {
      Envelope box = open.get(k);
      addBetweenCorners(box, seeds);
      Vec zero =
          k % (1 + open.size() / MOST_DESCENTS) == 0
              ? descend(new Vec(box.centre().x, box.centre().y), 1e-3 * tolerance)
              : null;
      if (zero != null && whole.contains(zero.x(), zero.y())) {
        Vec step = gradient(zero).unit().times(0.1 * tolerance);
        if (function.at(zero.plus(step)) * function.at(zero.minus(step)) < 0) {
          seeds.add(zero);
        }
      }
    }
    return seeds;
  }

  private void addBetweenCorners(Envelope box, List<Vec> seeds) {
    List<Vec> corners = corners(box);
    double[] values = corners.stream().mapToDouble(function::at).toArray();
    for (int k = 0; k < 4; k++) {
      if (values[k] < 0 && values[(k + 1) % 4] >= 0) {
        seeds.add(function.bisected(corners.get(k), corners.get((k + 1) % 4)));
      }
    }
  }

  private static List<Vec> corners(Envelope box) {
    return List.of(
        new Vec(box.getMinX(), box.getMinY()),
        new Vec(box.getMaxX(), box.getMinY()),
        new Vec(box.getMaxX(), box.getMaxY()),
        new Vec(box.getMinX(), box.getMaxY()));
  }

  private static Stream<Envelope> quarters(Envelope box) {
    double x = box.getMinX() + CUT * box.getWidth();
    double y = box.getMaxY() - CUT * CUT * 2 * box.getHeight();
    return corners(box).stream().map(corner -> new Envelope(corner.x(), x, corner.y(), y));
  }
}
