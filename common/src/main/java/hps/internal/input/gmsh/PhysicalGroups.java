package hps.internal.input.gmsh;

import hps.internal.input.gmsh.MshContents.ListedElement;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;

/**
 * The physical surfaces of each element and the physical curves of each boundary edge. Groups are
 * in the order of their tags. Those with one name are one group, and an empty group is left out.
 */
final class PhysicalGroups implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Membership surfaces;
  private final Membership curves;
  private final List<String> innerCurveNames;

  /** The half-edges that {@link #curves} describes, in rising order. */
  private final int[] boundary;

  /** Few sets of groups occur, so each member holds only the index of its set. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Membership(List<String> names, int[][] sets, int[] setOfMember)
      implements Serializable {
    static Membership of(List<Set<Integer>> tagsOfMember, IntFunction<String> naming) {
      Map<Set<Integer>, Integer> distinct = new HashMap<>();
      int[] setOfMember = new int[tagsOfMember.size()];
      for (int k = 0; k < setOfMember.length; k++) {
        setOfMember[k] = distinct.computeIfAbsent(tagsOfMember.get(k), unseen -> distinct.size());
      }
      List<String> names = namesOf(distinct.keySet(), naming);
      Map<String, Integer> indices = new HashMap<>();
      names.forEach(name -> indices.put(name, indices.size()));
      int[][] sets = new int[distinct.size()][];
      distinct.forEach(
          (tags, set) ->
              sets[set] =
                  tags.stream()
                      .mapToInt(tag -> indices.get(naming.apply(tag)))
                      .distinct()
                      .sorted()
                      .toArray());
      return new Membership(names, sets, setOfMember);
    }

    int[] groupsOf(int member) {
      return sets[setOfMember[member]];
    }
  }

  private PhysicalGroups(
      Membership surfaces, Membership curves, List<String> innerCurveNames, int[] boundary) {
    this.surfaces = surfaces;
    this.curves = curves;
    this.innerCurveNames = innerCurveNames;
    this.boundary = boundary;
  }

  static PhysicalGroups of(
      MshContents contents, ElementOutlines outlines, EdgeAdjacency adjacency) {
    Map<Long, Set<Integer>> tagsOfEdge = new HashMap<>();
    for (ListedElement line : contents.lines()) {
      long key =
          EdgeAdjacency.key(
              contents.outlineIndex(line.nodes()[0]), contents.outlineIndex(line.nodes()[1]));
      tagsOfEdge.computeIfAbsent(key, unseen -> new HashSet<>()).addAll(line.groups());
    }
    int[] boundary = adjacency.boundary();
    Membership curves =
        Membership.of(
            Arrays.stream(boundary)
                .mapToObj(halfEdge -> tagsOfEdge.getOrDefault(key(outlines, halfEdge), Set.of()))
                .toList(),
            contents::curveName);
    Set<String> outer = new HashSet<>(curves.names());
    List<String> inner =
        namesOf(tagsOfEdge.values(), contents::curveName).stream()
            .filter(name -> !outer.contains(name))
            .toList();
    Membership surfaces =
        Membership.of(
            contents.elements().stream().map(ListedElement::groups).toList(),
            contents::surfaceName);
    return new PhysicalGroups(surfaces, curves, inner, boundary);
  }

  List<String> surfaceNames() {
    return surfaces.names();
  }

  List<String> curveNames() {
    return curves.names();
  }

  List<String> innerCurveNames() {
    return innerCurveNames;
  }

  /** In rising order, and not to be changed. */
  int[] surfacesOf(int element) {
    return surfaces.groupsOf(element);
  }

  /** In rising order, and none for an inner edge. */
  int[] curvesOf(int element, int edge) {
    int member = Arrays.binarySearch(boundary, EdgeAdjacency.halfEdge(element, edge));
    return member < 0 ? new int[0] : curves.groupsOf(member).clone();
  }

  private static long key(ElementOutlines outlines, int halfEdge) {
    int element = EdgeAdjacency.element(halfEdge);
    int edge = EdgeAdjacency.edge(halfEdge);
    return EdgeAdjacency.key(outlines.corner(element, edge), outlines.corner(element, edge + 1));
  }

  private static List<String> namesOf(Collection<Set<Integer>> sets, IntFunction<String> naming) {
    Set<Integer> tags = new TreeSet<>();
    sets.forEach(tags::addAll);
    return tags.stream().map(naming::apply).distinct().toList();
  }
}
