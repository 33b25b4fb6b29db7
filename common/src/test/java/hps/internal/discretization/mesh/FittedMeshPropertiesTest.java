package hps.internal.discretization.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Random shapes, against facts that do not depend on the mesher: areas by JTS, and the geometry of
 * neighbours.
 */
class FittedMeshPropertiesTest {
  private static final int CASES = Integer.getInteger("hps.meshes", 30);
  private static final GeometryFactory PLANE = new GeometryFactory();
  private static final Geometry SQUARE = PLANE.toGeometry(new Envelope(-1, 1, -1, 1));

  /** A shape as a problem file has it, and as a polygon of the same area. */
  private record Drawn(String text, Geometry polygon) {}

  /** Round numbers make shapes touch each other, the lattice and the sides. */
  private static double number(SplittableRandom random, boolean round, double from, double to) {
    double value = random.nextDouble(from, to);
    return round ? Math.ceil(4 * value) / 4 : value;
  }

  private static Drawn circle(SplittableRandom random, boolean round) {
    double x = number(random, round, -0.9, 0.7);
    double y = number(random, round, -0.9, 0.7);
    double r =
        round
            ? number(random, true, 0.1, 0.7)
            : 0.7 * Math.pow(10, -3 * Math.pow(random.nextDouble(), 3));
    int n = 2048;
    double outer = r * Math.sqrt(2 * Math.PI / n / Math.sin(2 * Math.PI / n));
    Coordinate[] ring =
        IntStream.rangeClosed(0, n)
            .mapToObj(
                k ->
                    new Coordinate(
                        x + outer * Math.cos(2 * Math.PI * (k % n) / n),
                        y + outer * Math.sin(2 * Math.PI * (k % n) / n)))
            .toArray(Coordinate[]::new);
    return new Drawn(
        "{circle: {center: [%s, %s], radius: %s}}".formatted(x, y, r), PLANE.createPolygon(ring));
  }

  private static Drawn polygon(SplittableRandom random, boolean round) {
    while (true) {
      Coordinate[] ring = new Coordinate[random.nextInt(4, 9)];
      Arrays.setAll(
          ring,
          k -> new Coordinate(number(random, round, -1.3, 1.2), number(random, round, -1.3, 1.2)));
      ring[ring.length - 1] = ring[0];
      Geometry polygon = PLANE.createPolygon(ring);
      if (polygon.isValid() && polygon.intersection(SQUARE).getArea() > 0.01) {
        return new Drawn(
            "{polygon: " + Stream.of(ring).map(c -> List.of(c.x, c.y)).toList() + "}", polygon);
      }
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, CASES);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void leavesFillEachMaterialAndMeetEdgeToEdge(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean round = seed % 3 == 0;
    List<Drawn> shapes =
        IntStream.range(0, 3)
            .mapToObj(k -> random.nextBoolean() ? circle(random, round) : polygon(random, round))
            .toList();
    Geometry rest = SQUARE.difference(shapes.get(2).polygon);
    boolean obstacle =
        random.nextBoolean()
            && Stream.of(0, 1)
                .allMatch(
                    k ->
                        shapes.get(k).polygon.intersection(rest).getArea()
                            > 0.01 * shapes.get(k).polygon.getArea());
    String sides =
        List.of(
                "all: {dirichlet: 0}",
                "all: absorbing",
                "all: periodic",
                "all: absorbing, xmin: periodic, xmax: periodic")
            .get(random.nextInt(4));
    String problem =
        "shapes: {a: %s, b: %s, o: %s}, domain: {x: [-1, 1], y: [-1, 1]%s}, mesh: {leaves: [%s, %s], order: 6}, equation: {diffusion: 1 + a + 2*b + 4*o, c: -9}, boundary: {%s}"
            .formatted(
                shapes.get(0).text,
                shapes.get(1).text,
                shapes.get(2).text,
                obstacle ? ", remove: [{shape: o, boundary: {dirichlet: 0}}]" : "",
                random.nextInt(1, 9),
                random.nextInt(1, 9),
                sides);
    Discretization d = Discretizations.of(problem);
    assertEquals(List.of(), d.warnings(), problem);
    List<Cell> coarse = d.mesh().leavesIn(d.mesh().everywhere());
    Mesh mesh = d.mesh().refined(coarse.stream().filter(leaf -> random.nextInt(8) == 0).toList());
    mesh =
        mesh.refined(
            mesh.leavesIn(mesh.everywhere()).stream()
                .filter(leaf -> random.nextInt(30) == 0)
                .toList());
    double[] areas = new double[3];
    List<Cell> leaves = mesh.leavesIn(mesh.everywhere());
    assertEquals(leaves.size(), mesh.leafCount());
    for (Cell leaf : leaves) {
      assertNeighboursAgree(mesh, leaf, problem);
      if (mesh.isInDomain(leaf)) {
        ElementMap shape = mesh.shape(leaf);
        int material =
            (int) d.operator().equation().diffusion().on(shape.branch()).constantValue().real() - 1;
        double area = area(shape, problem);
        IntStream.range(0, 3).forEach(k -> areas[k] += (material >> k & 1) * area);
        SamplePoints inner = shape.positions(new double[] {0.3}, new double[] {-0.6});
        assertTrue(mesh.leavesTouching(inner.x(0), inner.y(0)).contains(leaf), problem);
      }
    }
    for (int k = 0; k < 3; k++) {
      Geometry polygon = shapes.get(k).polygon;
      assertEquals(
          polygon.intersection(obstacle ? rest : SQUARE).getArea() * (obstacle && k == 2 ? 0 : 1),
          areas[k],
          1e-6 * Math.min(1, polygon.getArea()) + 1e-8,
          problem);
    }
  }

  private static double area(ElementMap shape, String problem) {
    Quadrature rule = Gauss.rule(12);
    Matrix jacobian =
        Pointwise.expanded(shape.metric(rule.nodes(), rule.nodes()).determinant(), 144);
    assertTrue(Arrays.stream(jacobian.data()).allMatch(value -> value > 0), problem);
    return IntStream.range(0, 144)
        .mapToDouble(k -> rule.weights()[k % 12] * rule.weights()[k / 12] * jacobian.re(k))
        .sum();
  }

  /** Both leaves of an edge name it, and put its nodes in the same places. */
  private static void assertNeighboursAgree(Mesh mesh, Cell leaf, String problem) {
    for (RectangleSide side : RectangleSide.ALL) {
      SideNeighbours border = mesh.border(leaf, side);
      assertTrue(
          !border.isClosed()
              || border.boundary() != SideNeighbours.LAYER_END
              || mesh.shape(leaf).isStretched(),
          problem);
      for (Neighbour contact : border.contacts()) {
        List<Vec> seen = new ArrayList<>();
        for (RectangleSide other : RectangleSide.ALL) {
          mesh.border(contact.neighbour(), other).contacts().stream()
              .filter(
                  back ->
                      back.edge().equals(contact.edge())
                          && back.neighbour().equals(leaf)
                          && back.wrap() == -contact.wrap())
              .forEach(back -> seen.add(onEdge(mesh, contact.neighbour(), other, back)));
        }
        Vec period =
            contact.wrap() == 0
                ? Vec.ZERO
                : Vec.of(contact.wrappedSide().axis(), 2 * contact.wrappedSide().sign(), 0);
        assertEquals(1, seen.size(), problem);
        assertEquals(
            0, onEdge(mesh, leaf, side, contact).distance(seen.get(0).plus(period)), 1e-9, problem);
      }
    }
  }

  private static Vec onEdge(Mesh mesh, Cell leaf, RectangleSide side, Neighbour contact) {
    double t = contact.reversed() ? -0.4 : 0.4;
    SamplePoints at =
        side.at(
            new double[] {
              contact.part() == SideNeighbours.WHOLE ? t : contact.part() - 0.5 + t / 2
            },
            mesh.shape(leaf)::positions);
    return new Vec(at.x(0), at.y(0));
  }
}
