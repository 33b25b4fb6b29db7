package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.CurveArrangement;
import hps.internal.discretization.fitting.CurveArrangement.Strand;
import hps.internal.discretization.fitting.FittingFailure;
import hps.internal.discretization.fitting.GapMesher;
import hps.internal.discretization.fitting.GapMesher.Border;
import hps.internal.discretization.fitting.MaterialInterface;
import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.fitting.PlanarMesh;
import hps.internal.discretization.fitting.SizeField;
import hps.internal.discretization.fitting.Stretch;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntBiFunction;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/** Replaces the cells of a lattice that lie near curves by patches that follow those curves. */
final class CurveFitting {
  /** After so many failures, no curved interface between materials is followed. */
  private static final int MOST_ATTEMPTS = 4;

  /** The cells outside a shape are listed, so there must not be more than this. */
  private static final double MOST_CELLS_AROUND_SHAPES = 2e7;

  private final Operator operator;
  private final Domain domain;
  private final Mesh lattice;
  private final List<List<Double>> lines;
  private final AbsorbingSides layers;
  private final double tolerance;

  /**
   * For a lattice that has no patches yet.
   *
   * @param lines for each axis, the lines of the lattice that patches may not cross
   */
  CurveFitting(Operator operator, Mesh lattice, List<List<Double>> lines, AbsorbingSides layers) {
    this.operator = operator;
    domain = operator.domain();
    this.lattice = lattice;
    this.lines = lines;
    this.layers = layers;
    tolerance = MaterialInterfaces.tolerance(domain.bounds());
  }

  /** An interface that cannot be fitted is dropped with a warning; a boundary is refused. */
  Mesh fit(MaterialInterfaces interfaces) {
    for (int attempt = 1; ; attempt++) {
      ActiveCurves active = new ActiveCurves(domain, interfaces);
      List<Stretch> curves = List.of();
      try {
        curves = active.find(lattice.chart(), lines);
        return curves.isEmpty() && domain.shapes().isEmpty()
            ? lattice
            : around(
                curves,
                place ->
                    interfaces.warn(
                        operator.origins().of("mesh"),
                        place,
                        "bounds a layer that is too thin for a leaf"));
      } catch (FittingFailure failure) {
        List<MaterialInterface> suspects =
            curves.stream()
                .filter(curve -> curve.source() != ActiveCurves.WALL)
                .sorted(
                    Comparator.comparingDouble(
                        curve ->
                            curve.spans().stream()
                                .mapToDouble(span -> span.distance(failure.place()))
                                .min()
                                .orElseThrow()))
                .map(active::material)
                .distinct()
                .limit(attempt < MOST_ATTEMPTS ? 1 : Long.MAX_VALUE)
                .toList();
        if (suspects.isEmpty()) {
          throw operator.refuse(
              "domain",
              "the boundary near %s %s, so it cannot be meshed; simplify it there, or give a mesh.file"
                  .formatted(domain.position(failure.place()), failure.getMessage()));
        }
        suspects.forEach(own -> interfaces.drop(own, failure.place(), failure.getMessage()));
      }
    }
  }

  private Mesh around(List<Stretch> curves, Consumer<Vec> thin) {
    LatticeGap gap = new LatticeGap(lattice, curves);
    Map<Cell, Integer> absent = absentCells(gap);
    CurveArrangement arrangement =
        new CurveArrangement(
            Stream.concat(gap.frame(lines).stream(), curves.stream()).toList(), tolerance);
    List<Border> borders = new ArrayList<>();
    for (Strand strand : arrangement.distinctStrands(thin)) {
      CurvePoint at =
          strand.stretch().curve().at(strand.stretch().from() + 0.4871 * strand.stretch().length());
      Border border =
          new Border(strand, isToBeFilled(gap, at, 1), isToBeFilled(gap, at, -1), false);
      if (border.left() || border.right()) {
        borders.add(border);
      }
    }
    SizeField sizes =
        new SizeField(
            arrangement,
            borders.stream().map(Border::strand).toList(),
            domain.bounds(),
            gap::cellSize);
    Mesh graded = graded(gap, absent, sizes);
    addPerimeter(gap, graded, absent, arrangement, borders);
    double aspect = gap.widest().x() / gap.widest().y();
    PlanarMesh elements =
        borders.isEmpty()
            ? new PlanarMesh(List.of())
            : GapMesher.fill(
                new GapMesher.Gap(
                    borders,
                    sizes,
                    this::images,
                    aspect > 2 || aspect < 0.5 ? aspect : 1,
                    tolerance),
                arrangement);
    ToIntBiFunction<Integer, Integer> boundaries =
        (element, edge) ->
            domain.boundaryAt(
                ActiveCurves.beside(
                    elements.elements().get(element).blend().onEdge(edge, 0.0258),
                    -ActiveCurves.PROBE * tolerance));
    return graded.with(
        new ForestAssembly(operator, graded, absent, layers).of(elements, boundaries));
  }

  private boolean isToBeFilled(LatticeGap gap, CurvePoint at, int side) {
    Vec probe = ActiveCurves.beside(at, side * ActiveCurves.PROBE * tolerance);
    return gap.contains(probe) && domain.boundaryAt(probe) == Domain.INSIDE;
  }

  /** The gap, and the cells that shapes cover or leave out. */
  private Map<Cell, Integer> absentCells(LatticeGap gap) {
    Envelope box = new Envelope();
    domain.obstacles().forEach(shape -> box.expandToInclude(shape.bounds()));
    Envelope range =
        domain.outline() != null || (domain.map() != null && !box.isNull())
            ? domain.bounds().envelope()
            : box.intersection(domain.bounds().envelope());
    if (range.getArea() > MOST_CELLS_AROUND_SHAPES * gap.widest().x() * gap.widest().y()) {
      throw operator.refuse(
          "mesh",
          "more than the limit of %.0e leaves lie in the box around the domain's shapes; use fewer, of a higher order"
              .formatted(MOST_CELLS_AROUND_SHAPES));
    }
    Map<Cell, Integer> absent = new HashMap<>();
    if (!range.isNull()) {
      gap.cellsBetween(
              new Vec(range.getMinX(), range.getMinY()), new Vec(range.getMaxX(), range.getMaxY()))
          .forEach(
              cell -> {
                int boundary =
                    domain.boundaryAt(
                        gap.ends(cell, RectangleSide.XMIN)
                            .get(0)
                            .toward(gap.ends(cell, RectangleSide.XMAX).get(1), 0.5));
                if (boundary != Domain.INSIDE) {
                  absent.put(cell, boundary);
                }
              });
    }
    gap.cells().forEach(cell -> absent.put(cell, Domain.INSIDE));
    return absent;
  }

  /**
   * The lattice, with the leaves beside the gap split until they are small enough for what lies in
   * it.
   */
  private Mesh graded(LatticeGap gap, Map<Cell, Integer> absent, SizeField sizes) {
    Set<Cell> near = new HashSet<>();
    for (Cell cell : gap.cells()) {
      gap.cellsBetween(
              gap.ends(cell, RectangleSide.XMIN).get(0).minus(gap.widest().times(0.9)),
              gap.ends(cell, RectangleSide.XMAX).get(1).plus(gap.widest().times(0.9)))
          .filter(other -> !absent.containsKey(other))
          .forEach(near::add);
    }
    Mesh mesh = lattice;
    for (List<Cell> suspects =
            near.stream().flatMap(cell -> lattice.leavesOf(cell).stream()).toList();
        !suspects.isEmpty(); ) {
      List<Cell> large =
          suspects.stream()
              .filter(
                  leaf ->
                      RectangleSide.ALL.stream()
                          .map(side -> gap.ends(leaf, side))
                          .anyMatch(
                              ends ->
                                  sizes
                                          .at(ends.get(0))
                                          .overClearance(
                                              sizes.at(ends.get(1)),
                                              ends.get(0).distance(ends.get(1)))
                                      > 1.05))
              .toList();
      mesh = mesh.refined(large);
      suspects = large.stream().flatMap(leaf -> lattice.children(leaf).stream()).toList();
    }
    return mesh;
  }

  /** The sides of the lattice's leaves that face the gap. */
  private static void addPerimeter(
      LatticeGap gap,
      Mesh graded,
      Map<Cell, Integer> absent,
      CurveArrangement arrangement,
      List<Border> borders) {
    for (Cell cell : gap.cells()) {
      for (RectangleSide side : RectangleSide.ALL) {
        Cell other = gap.neighbour(cell, side);
        double line = gap.ends(cell, side).get(0).along(side.axis());
        for (Cell leaf :
            other == null || absent.containsKey(other) ? List.<Cell>of() : graded.leavesOf(other)) {
          List<Vec> ends = gap.ends(leaf, side.opposite());
          if (ends.get(0).along(side.axis()) == line) {
            boolean left = side == RectangleSide.XMAX || side == RectangleSide.YMIN;
            borders.add(
                new Border(
                    new Strand(
                        Stretch.ofFrame(ends.get(0), ends.get(1)),
                        arrangement.vertexAt(ends.get(0)),
                        arrangement.vertexAt(ends.get(1))),
                    left,
                    !left,
                    true));
          }
        }
      }
    }
  }

  private List<Vec> images(Vec point) {
    Rectangle bounds = domain.bounds();
    return RectangleSide.ALL.stream()
        .filter(
            side ->
                lattice.axisGrid(side.axis()).isPeriodic()
                    && point.along(side.axis()) == bounds.at(side))
        .map(side -> Vec.of(side.axis(), bounds.at(side.opposite()), point.along(side.along())))
        .toList();
  }
}
