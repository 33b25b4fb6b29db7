package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.FittingFailure;
import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.fitting.PlanarMesh;
import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.BlendMapping;
import hps.internal.discretization.mesh.PatchTable.PatchSide;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Makes patches of elements, and links them to each other, to the lattice and to the boundaries.
 */
final class ForestAssembly {
  private static final List<RectangleSide> SIDE_OF_EDGE =
      List.of(RectangleSide.YMIN, RectangleSide.XMAX, RectangleSide.YMAX, RectangleSide.XMIN);

  /** What follows a vertex on a side of the domain is looked for this many tolerances from it. */
  private static final double ALONG_A_SIDE = 1e3;

  /**
   * A vertex in a layer: the one on the boundary, moved out to a line of the lattice across an
   * axis.
   */
  private record ColumnVertex(Integer vertex, int axis, long line) {}

  /** A side that lies on a periodic side of the domain, with its middle. */
  private record PeriodicSide(PatchSide side, boolean descends, Vec middle) {}

  private final Operator operator;
  private final Mesh lattice;
  private final Map<Cell, Integer> absent;
  private final AbsorbingSides layers;
  private final Rectangle bounds;
  private final double tolerance;
  private final PatchTable table = new PatchTable();
  private final Map<RectangleSide, TreeMap<Double, PeriodicSide>> periodic =
      new EnumMap<>(RectangleSide.class);

  /** For a lattice that is to lose the absent cells, as {@link Forest} takes them. */
  ForestAssembly(
      Operator operator, Mesh lattice, Map<Cell, Integer> absent, AbsorbingSides layers) {
    this.operator = operator;
    this.lattice = lattice;
    this.absent = new HashMap<>(absent);
    this.layers = layers;
    bounds = operator.domain().bounds();
    tolerance = MaterialInterfaces.tolerance(bounds);
    RectangleSide.ALL.forEach(side -> periodic.put(side, new TreeMap<>()));
  }

  /** The function gives the boundary behind an edge that has no other element, by their numbers. */
  Forest of(PlanarMesh mesh, ToIntBiFunction<Integer, Integer> boundaries) {
    List<List<PatchSide>> sides = mesh.elements().stream().map(this::add).toList();
    List<BoundaryEdge> edges = new ArrayList<>();
    for (int k = 0; k < sides.size(); k++) {
      for (int edge = 0; edge < mesh.elements().get(k).vertices().size(); edge++) {
        PatchSide side = sides.get(k).get(SIDE_OF_EDGE.get(edge).index());
        if (table.isOpen(side)) {
          edges.add(
              new BoundaryEdge(mesh.elements().get(k), edge, side, boundaries.applyAsInt(k, edge)));
        }
      }
    }
    continueAbsenceIntoLayers();
    Map<PatchSide, Runnable> lateral = new LinkedHashMap<>();
    for (BoundaryEdge edge : edges) {
      if (edge.boundary() == Domain.INSIDE) {
        linkToLattice(edge);
      } else if (operator.kind(edge.boundary()) == BoundaryCondition.Kind.ROBIN) {
        table.link(edge.side(), Link.closed(edge.boundary()));
      } else if (operator.kind(edge.boundary()) == BoundaryCondition.Kind.PERIODIC) {
        addPeriodic(
            edge.facing(), new PeriodicSide(edge.side(), edge.descends(), edge.at(0).position()));
      } else if (edge.boundary() < 4) {
        addColumn(edge, lateral);
      }
    }
    lateral.entrySet().stream()
        .filter(own -> table.isOpen(own.getKey()))
        .forEach(own -> own.getValue().run());
    RectangleSide.ALL.forEach(this::joinPeriodic);
    new CurvedLayer(operator, table, edges).add(lattice.chart(), layers);
    return new Forest(table.finish(), absent);
  }

  private List<PatchSide> add(PlanarMesh.Element element) {
    BlendMapping mapping = new BlendMapping(lattice.chart(), element.blend(), BlendMapping.WHOLE);
    Vec centre = mapping.at(element.blend().isTriangle() ? 1.0 / 3 : 0, 0).at();
    Patch patch =
        Patch.of(
            element.blend(),
            mapping.at(Mesh.WITNESS.x(), Mesh.WITNESS.y()).at(),
            new long[] {position(0, centre.x()), position(1, centre.y())});
    List<Integer> v = element.vertices();
    return table.add(patch, v.get(0), v.get(1), v.get(2), v.get(3 % v.size()));
  }

  private long position(int axis, double parameter) {
    AxisGrid grid = lattice.axisGrid(axis);
    long cell = (long) grid.cellAt(parameter) << Cell.FINEST;
    return Math.max(cell, Math.min(cell + (1L << Cell.FINEST) - 1, grid.position(parameter)));
  }

  private void linkToLattice(BoundaryEdge edge) {
    Vec middle = edge.at(0).position();
    Cell leaf =
        lattice.leavesTouching(middle.x(), middle.y()).stream()
            .filter(own -> !absent.containsKey(own.ancestor(0)))
            .findFirst()
            .orElseThrow(() -> new FittingFailure(middle, "is too fine or too close to another"));
    table.link(edge.side(), Link.to(leaf, edge.facing().opposite(), edge.descends(), 0));
  }

  /**
   * Beyond an absent cell a layer has columns, or nothing; and nothing beyond a corner that the
   * domain lacks.
   */
  private void continueAbsenceIntoLayers() {
    Map.copyOf(absent)
        .forEach(
            (cell, boundary) -> {
              for (long i : beyond(cell, 0)) {
                for (long j : beyond(cell, 1)) {
                  Cell outer = new Cell(0, i, j);
                  boolean corner =
                      !lattice.axisGrid(0).isInside(i) && !lattice.axisGrid(1).isInside(j);
                  int behind =
                      corner
                          ? behindCorner(
                              new Vec(
                                  lattice.axisGrid(0).end(i < cell.i() ? 0 : 1),
                                  lattice.axisGrid(1).end(j < cell.j() ? 0 : 1)))
                          : boundary;
                  if (lattice.has(outer) && !(corner && behind == Domain.INSIDE)) {
                    absent.put(outer, behind);
                  }
                }
              }
            });
  }

  /**
   * The obstacle that covers either side of the domain at one of its corners, or {@link
   * Domain#INSIDE}.
   */
  private int behindCorner(Vec corner) {
    Vec inward =
        new Vec(
            corner.x() == bounds.xMin() ? tolerance : -tolerance,
            corner.y() == bounds.yMin() ? tolerance : -tolerance);
    return IntStream.range(0, 2)
        .mapToObj(axis -> Vec.of(axis, ALONG_A_SIDE, ActiveCurves.PROBE))
        .mapToInt(
            steps ->
                operator
                    .domain()
                    .boundaryAt(
                        corner.plus(new Vec(steps.x() * inward.x(), steps.y() * inward.y()))))
        .max()
        .orElseThrow();
  }

  /** A base cell's index along an axis, and those of the layers that it touches. */
  private long[] beyond(Cell cell, int axis) {
    AxisGrid grid = lattice.axisGrid(axis);
    long own = cell.index(axis);
    return LongStream.range(
            grid.isInside(own - 1) ? own : 0, grid.isInside(own + 1) ? own + 1 : grid.count())
        .toArray();
  }

  /**
   * Adds the cells beyond an edge on an absorbing side, and notes how to link their long sides if
   * no other column does.
   */
  private void addColumn(BoundaryEdge edge, Map<PatchSide, Runnable> lateral) {
    RectangleSide side = edge.facing();
    int axis = side.axis();
    AxisGrid across = lattice.axisGrid(axis);
    if (across.padding(side.end()) == 0) {
      throw new FittingFailure(edge.from(), "leaves too little of an absorbing side");
    }
    boolean ascends = edge.from().along(1 - axis) < edge.to().along(1 - axis);
    List<Integer> vertices =
        ascends ? List.of(edge.start(), edge.end()) : List.of(edge.end(), edge.start());
    List<Vec> ends = ascends ? List.of(edge.from(), edge.to()) : List.of(edge.to(), edge.from());
    AxisInterval along =
        AxisInterval.inside(
            edge.at(0).position().along(1 - axis), edge.from().distance(edge.to()) / 2);
    long border = across.padding(0) + (long) side.end() * across.inside();
    for (int depth = 0; depth < across.padding(side.end()); depth++) {
      long index = side.end() == 0 ? border - 1 - depth : border + depth;
      long[] position = new long[2];
      position[axis] = index << Cell.FINEST;
      position[1 - axis] = position(1 - axis, along.centre());
      BiFunction<Integer, Integer, Object> corner =
          (i, j) -> {
            long line = index + (axis == 0 ? i : j);
            Integer vertex = vertices.get(axis == 0 ? j : i);
            return line == border ? vertex : new ColumnVertex(vertex, axis, line);
          };
      AxisInterval outward = across.span(0, index);
      List<PatchSide> sides =
          table.add(
              Patch.of(
                  null,
                  axis == 0 ? outward : along,
                  axis == 0 ? along : outward,
                  table.patch(edge.side().patch()).witness(),
                  position),
              corner.apply(0, 0),
              corner.apply(1, 0),
              corner.apply(1, 1),
              corner.apply(0, 1));
      Cell replaced = new Cell(0, position[0] >> Cell.FINEST, position[1] >> Cell.FINEST);
      Vec offset = Vec.of(axis, side.sign() * (depth + 1) * bounds.length(axis), 0);
      for (int end = 0; end < 2; end++) {
        PatchSide own = sides.get(RectangleSide.of(1 - axis, end).index());
        Vec vertex = ends.get(end);
        lateral.put(own, () -> linkLaterally(own, side, vertex, offset, replaced));
      }
    }
  }

  /** The offset tells the depths of a layer apart. */
  private void linkLaterally(
      PatchSide own, RectangleSide absorbing, Vec vertex, Vec offset, Cell replaced) {
    RectangleSide side = own.side();
    Vec probe =
        vertex.plus(
            Vec.of(side.axis(), ALONG_A_SIDE * side.sign(), -ActiveCurves.PROBE * absorbing.sign())
                .times(tolerance));
    int boundary = operator.domain().boundaryAt(probe);
    if (boundary == side.index() && operator.kind(boundary) == BoundaryCondition.Kind.ABSORBING) {
      boundary = behindCorner(vertex);
    }
    BoundaryCondition.Kind kind =
        boundary == Domain.INSIDE ? BoundaryCondition.Kind.ABSORBING : operator.kind(boundary);
    if (kind == BoundaryCondition.Kind.ROBIN) {
      table.link(own, Link.closed(boundary));
    } else if (kind == BoundaryCondition.Kind.PERIODIC) {
      addPeriodic(side, new PeriodicSide(own, false, vertex.plus(offset)));
    } else {
      Cell other = replaced.withIndex(side.axis(), replaced.index(side.axis()) + side.sign());
      if (absent.containsKey(other) || !lattice.has(other)) {
        throw new FittingFailure(vertex, "meets an absorbing side at too small an angle");
      }
      table.link(own, Link.to(other, side.opposite(), false, 0));
    }
  }

  private void addPeriodic(RectangleSide side, PeriodicSide own) {
    periodic.get(side).put(own.middle.along(side.along()), own);
  }

  /** A side with nothing across from it faces an obstacle. */
  private void joinPeriodic(RectangleSide side) {
    periodic
        .get(side)
        .forEach(
            (at, own) -> {
              Map.Entry<Double, PeriodicSide> other =
                  periodic
                      .get(side.opposite())
                      .subMap(at - 5 * tolerance, true, at + 5 * tolerance, true)
                      .firstEntry();
              if (other != null) {
                table.join(
                    own.side,
                    other.getValue().side,
                    own.descends != other.getValue().descends,
                    side.sign() * (1 + side.axis()));
                return;
              }
              double inset = ActiveCurves.PROBE * tolerance;
              Vec image =
                  Vec.of(
                      side.axis(),
                      bounds.at(side.opposite()) + side.sign() * inset,
                      Math.max(
                          bounds.min(side.along()) + inset,
                          Math.min(bounds.max(side.along()) - inset, at)));
              int boundary = operator.domain().boundaryAt(image);
              if (boundary == Domain.INSIDE) {
                throw new FittingFailure(image, "has no match across the periodic side");
              }
              table.link(own.side, Link.closed(boundary));
            });
  }
}
