package hps.internal.input.survey;

import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbered points, among which those near a place are found at once. */
final class PointIndex {
  private record Bin(long i, long j, long k) {}

  private final double width;
  private final List<SurveyPoint> points = new ArrayList<>();
  private final Map<Bin, List<Integer>> bins = new HashMap<>();

  /** No search may reach further than the width. */
  PointIndex(PointList first, double width) {
    this.width = width;
    for (int k = 0; k < first.size(); k++) {
      add(SurveyPoint.of(first, k));
    }
  }

  /** Gives the point's number. */
  int add(SurveyPoint point) {
    bins.computeIfAbsent(bin(point, 0, 0, 0), empty -> new ArrayList<>()).add(points.size());
    points.add(point);
    return points.size() - 1;
  }

  SurveyPoint get(int number) {
    return points.get(number);
  }

  /** The nearest point within reach along every axis, with any copies of it; or none. */
  List<Integer> nearest(SurveyPoint place, double reach) {
    List<Integer> found = new ArrayList<>();
    double least = Double.POSITIVE_INFINITY;
    for (int around = 0; around < (place.dimension() == 2 ? 9 : 27); around++) {
      for (int number :
          bins.getOrDefault(
              bin(place, around / 3 % 3 - 1, around % 3 - 1, (around / 9 + 1) % 3 - 1),
              List.of())) {
        double distance = place.distance(get(number));
        if (place.isWithin(reach, get(number)) && distance <= least) {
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

  /** For a message: it looks at every point. */
  SurveyPoint closestTo(SurveyPoint place) {
    return Collections.min(points, Comparator.comparingDouble(place::distance));
  }

  PointList list(int dimension) {
    return SurveyPoint.listOf(dimension, points);
  }

  private Bin bin(SurveyPoint place, int di, int dj, int dk) {
    return new Bin(
        (long) Math.floor(place.x() / width) + di,
        (long) Math.floor(place.y() / width) + dj,
        (long) Math.floor(place.z() / width) + dk);
  }
}
