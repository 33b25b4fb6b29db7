package hps.internal.input.survey;

import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbered points, among which those near a place are found at once. */
final class PointIndex {
  private record Bin(long i, long j) {}

  private final double width;
  private final List<Vec> points = new ArrayList<>();
  private final Map<Bin, List<Integer>> bins = new HashMap<>();

  /** No search may reach further than the width. */
  PointIndex(PointList first, double width) {
    this.width = width;
    for (int k = 0; k < first.size(); k++) {
      add(new Vec(first.x()[k], first.y()[k]));
    }
  }

  /** Gives the point's number. */
  int add(Vec point) {
    bins.computeIfAbsent(bin(point, 0, 0), empty -> new ArrayList<>()).add(points.size());
    points.add(point);
    return points.size() - 1;
  }

  Vec get(int number) {
    return points.get(number);
  }

  /** The nearest point within reach along both axes, with any copies of it; or none. */
  List<Integer> nearest(Vec place, double reach) {
    List<Integer> found = new ArrayList<>();
    double least = Double.POSITIVE_INFINITY;
    for (int around = 0; around < 9; around++) {
      for (int number : bins.getOrDefault(bin(place, around / 3 - 1, around % 3 - 1), List.of())) {
        double distance = place.distance(get(number));
        if (within(place, get(number), reach) && distance <= least) {
          if (distance < least) {
            found.clear();
          }
          least = distance;
          found.add(number);
        }
      }
    }
    return found;
  }

  static boolean within(Vec first, Vec second, double reach) {
    return Math.abs(first.x() - second.x()) <= reach && Math.abs(first.y() - second.y()) <= reach;
  }

  /** For a message: it looks at every point. */
  Vec closestTo(Vec place) {
    return Collections.min(points, Comparator.comparingDouble(place::distance));
  }

  PointList list() {
    return listOf(points);
  }

  static PointList listOf(List<Vec> points) {
    return new PointList(
        points.stream().mapToDouble(Vec::x).toArray(),
        points.stream().mapToDouble(Vec::y).toArray());
  }

  private Bin bin(Vec place, int di, int dj) {
    return new Bin(
        (long) Math.floor(place.x() / width) + di, (long) Math.floor(place.y() / width) + dj);
  }
}
