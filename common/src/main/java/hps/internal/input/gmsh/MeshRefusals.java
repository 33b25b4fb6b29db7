package hps.internal.input.gmsh;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import java.math.BigDecimal;
import java.math.MathContext;

/** What is said of a well-formed file whose mesh cannot be used. Elements go by their numbers. */
record MeshRefusals(String location, KeyLocation origin) {
  private static final String JOIN_SURFACES =
      "Make the surfaces share their curves, with BooleanFragments or Coherence, and mesh again.";

  BadInputException noSurfaceElements() {
    return refuse(
        "there are no triangles or quadrilaterals. Mesh in two dimensions, with gmsh -2. If there are physical groups, Gmsh saves only their elements, so add a Physical Surface.");
  }

  BadInputException volumeElements() {
    return refuse(
        "the mesh has volume elements, but must be two-dimensional. Mesh a plane surface, with gmsh -2.");
  }

  BadInputException notPlane(double lowest, double highest) {
    return refuse(
        "the mesh does not lie in a plane z = const: z runs from %s to %s. Draw the geometry in the xy plane."
            .formatted(lowest, highest));
  }

  BadInputException nonFiniteNode(long node) {
    return refuse(
        "node %s has a coordinate that is not finite. Check the geometry, and mesh again."
            .formatted(node));
  }

  BadInputException repeatedNode(long node) {
    return refuse("node %s is defined twice. Export the mesh again from Gmsh.".formatted(node));
  }

  BadInputException missingNode(long element, long node) {
    return refuse(
        "element %s uses node %s, which is missing from $Nodes. Export the mesh again from Gmsh."
            .formatted(element, node));
  }

  BadInputException folded(long element, double x, double y) {
    return refuse(
        "element %s, near %s, is folded or degenerate: its Jacobian vanishes or changes sign. Use smaller elements there, or set Mesh.HighOrderOptimize = 2 if they are curved. Angles must be below 180 degrees, so a quadrilateral with two edges on one smooth curve must become triangles."
            .formatted(element, point(x, y)));
  }

  BadInputException flipped(long element, long neighbour) {
    return refuse(
        "element %s is folded over its neighbour, element %s: they overlap, on one side of the edge that they share. Check that no surface is meshed twice and no node has moved across an edge."
            .formatted(element, neighbour));
  }

  BadInputException crowdedEdge(long first, long second, long third) {
    return nonConforming(
        "element %s, element %s and element %s share one edge. Remove the surface or the element that lies over another."
            .formatted(first, second, third));
  }

  BadInputException differentEdgeNodes(long element, long neighbour) {
    return nonConforming(
        "element %s and element %s share the ends of an edge, but not the nodes along it. %s"
            .formatted(element, neighbour, JOIN_SURFACES));
  }

  BadInputException differentEdgeCurves(long element, long neighbour) {
    return nonConforming(
        "element %s and element %s have different orders, and different curves for the edge that they share. Mesh again with one order."
            .formatted(element, neighbour));
  }

  BadInputException hangingNode(long element, long neighbour, double x, double y) {
    return nonConforming(
        "element %s has a hanging node on an edge, at %s, which is a corner of element %s. %s"
            .formatted(element, point(x, y), neighbour, JOIN_SURFACES));
  }

  BadInputException unnamedCrack(long element, long neighbour, double x, double y) {
    return nonConforming(
        "element %s and element %s meet along an edge at %s, but with duplicated nodes. %s If a crack is meant, put both of its sides in physical curves."
            .formatted(element, neighbour, point(x, y), JOIN_SURFACES));
  }

  BadInputException overlap(long element, long other) {
    return nonConforming(
        "element %s and element %s overlap. %s".formatted(element, other, JOIN_SURFACES));
  }

  private BadInputException nonConforming(String faultAndRemedy) {
    return refuse("the mesh is non-conforming: " + faultAndRemedy);
  }

  private BadInputException refuse(String faultAndRemedy) {
    return origin.refuse(location + ": " + faultAndRemedy);
  }

  private static String point(double x, double y) {
    return "(" + sixDigits(x) + ", " + sixDigits(y) + ")";
  }

  private static double sixDigits(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(6)).doubleValue()
        : value;
  }
}
