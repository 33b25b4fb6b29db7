package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Makes the mesh that an operator asks for, before any refinement toward a tolerance. */
public final class Mesher {
  private static final double MOST_LEAVES = 1e8;
  private static final int MOST_LEAVES_ALONG_AXIS = 1 << 21;

  /** Following the velocity lists the leaves on the driver, so a larger mesh stays uniform. */
  private static final double MOST_GRADED_LEAVES = 2e6;

  /** The resolution from which refinement toward a tolerance starts. */
  private static final double STARTING_POINTS_PER_WAVELENGTH = 6;

  /** A patch may be this much wider than the lattice's leaves before it is split. */
  private static final double PATCH_SLACK = 1.4;

  private final Operator operator;
  private final MeshRequest request;
  private final Rectangle bounds;
  private final Chart chart;
  private final CoefficientBounds survey;
  private final MaterialInterfaces interfaces;
  private final AbsorbingSides absorbing;

  /** Refuses a map that folds and an operator that is not elliptic. */
  public Mesher(Operator operator, List<Formula> loads) {
    this.operator = operator;
    request = operator.mesh();
    bounds = operator.domain().bounds();
    chart = Chart.of(operator.domain(), operator.origins().of("domain.map"));
    survey = CoefficientBounds.ofDomain(operator, chart);
    interfaces = new MaterialInterfaces(operator, loads, chart);
    absorbing = new AbsorbingSides(operator, chart, length(0), length(1));
  }

  public CoefficientBounds survey() {
    return survey;
  }

  /** About the interfaces that the {@link #mesh} does not follow. */
  public List<String> warnings() {
    return interfaces.warnings();
  }

  public Mesh mesh() {
    ElementMesh file = operator.domain().elements();
    Mesh mesh = file == null ? fitted() : fromFile(new FileMesh(operator, file));
    mesh =
        mesh.withCells(
            mesh.axisGrid(0),
            mesh.axisGrid(1),
            mesh.forest(),
            interfaces.digests(),
            mesh.splitCells());
    if (request.leavesX() == 0 && request.pointsPerWavelength() + request.tolerance() > 0) {
      mesh = withPatchesNoWiderThan(mesh, (file == null ? PATCH_SLACK : 1) * allowedPhase());
    }
    if (mesh.leafCount() == 0) {
      throw operator.refuse("domain.remove", "nothing is left of the domain; remove less");
    }
    for (int k = 0; k < request.refinements().size(); k++) {
      mesh = refinedAround(mesh, request.refinements().get(k), at("mesh.refine[" + k + "]"));
    }
    return mesh;
  }

  private Mesh fitted() {
    Mesh lattice =
        request.leavesX() > 0
            ? lattice(request.leavesX(), request.leavesY(), false)
            : byWavelength();
    // The box around a shape is no boundary.
    int skipped = operator.domain().hasSides() ? 0 : 1;
    List<Double> alongX = stops(0);
    List<Double> alongY = stops(1);
    List<List<Double>> lines =
        List.of(
            alongX.subList(
                operator.domain().isOnTheAxis(RectangleSide.XMIN) ? 0 : skipped,
                alongX.size() - skipped),
            alongY.subList(skipped, alongY.size() - skipped));
    return new CurveFitting(operator, lattice, lines, absorbing).fit(interfaces);
  }

  /** Its lattice only gives the patches their positions. */
  private Mesh fromFile(FileMesh file) {
    file.dropCrossing(interfaces);
    AxisGrid[] axisGrids = new AxisGrid[2];
    Arrays.setAll(
        axisGrids,
        axis ->
            AxisGrid.dividing(
                List.of(bounds.min(axis), bounds.max(axis)),
                (int) Math.min(1024, Math.max(1, bounds.length(axis) / bounds.length(1 - axis))),
                false,
                false));
    return file.on(plain(axisGrids), absorbing);
  }

  private Mesh plain(AxisGrid[] axisGrids) {
    return new Mesh(
        chart,
        axisGrids[0],
        axisGrids[1],
        operator.domain().removed(),
        Forest.NONE,
        Set.of(),
        List.of());
  }

  /** The most radians that a wave may turn through across a leaf. */
  private double allowedPhase() {
    if (request.pointsPerWavelength() > 0 && survey.phase(0).getMax() <= 0) {
      throw operator.refuse(
          "mesh.points_per_wavelength",
          "this equation has no waves; give mesh.leaves or mesh.tolerance instead");
    }
    return 2
        * Math.PI
        * request.order()
        / (request.pointsPerWavelength() > 0
            ? request.pointsPerWavelength()
            : STARTING_POINTS_PER_WAVELENGTH);
  }

  /** The survey of the domain can miss a small inclusion, and a file's elements have any size. */
  private Mesh withPatchesNoWiderThan(Mesh start, double allowedPhase) {
    Mesh mesh = start;
    for (List<Cell> suspects = start.forest().roots().filter(start::isInDomain).toList();
        !suspects.isEmpty(); ) {
      List<Cell> wide =
          suspects.stream()
              .filter(leaf -> survey.phaseAcross(start.shape(leaf)) > allowedPhase)
              .toList();
      if ((double) mesh.leafCount() + 3.0 * wide.size() > MOST_GRADED_LEAVES && !wide.isEmpty()) {
        throw operator.refuse(
            "mesh",
            "the waves need more than the limit of %.0e curved leaves; check the units of the domain and of the wavenumber or velocity"
                .formatted(MOST_GRADED_LEAVES));
      }
      mesh = mesh.refined(wide);
      suspects = wide.stream().flatMap(leaf -> start.children(leaf).stream()).toList();
    }
    return mesh;
  }

  private KeyLocation at(String key) {
    return operator.origins().of(key);
  }

  private Mesh byWavelength() {
    boolean asked = request.pointsPerWavelength() > 0;
    double allowed = allowedPhase();
    double[] counts = new double[2];
    double contrast = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 2; axis++) {
      DoubleSummaryStatistics phase = survey.phase(axis);
      double aspect = length(axis) / Math.min(length(0), length(1));
      double least = asked ? 1 : 2 * Math.min(32, Math.rint(aspect));
      counts[axis] = Math.max(least, phase.getMax() * bounds.length(axis) / allowed - 1e-9);
      contrast =
          Math.min(contrast, Math.min(counts[axis] / least, phase.getMax() / phase.getMin()));
    }
    Mesh uniform = lattice(counts[0], counts[1], true);
    int levels = contrast >= 2 ? Math.min(4, Math.getExponent(contrast)) : 0;
    if (levels == 0 || counts[0] * counts[1] > MOST_GRADED_LEAVES) {
      return uniform;
    }
    Mesh best = uniform;
    for (int coarser = 1; coarser <= levels; coarser++) {
      Mesh graded = lattice(Math.scalb(counts[0], -coarser), Math.scalb(counts[1], -coarser), true);
      for (int pass = 0; pass < coarser; pass++) {
        graded = graded.refined(tooWide(graded, pass, allowed));
      }
      best = graded.leafCount() < 0.95 * (double) best.leafCount() ? graded : best;
    }
    return best;
  }

  private List<Cell> tooWide(Mesh mesh, int level, double allowedPhase) {
    return mesh.leavesIn(mesh.everywhere()).stream()
        .filter(
            leaf ->
                leaf.level() == level
                    && survey.phaseAcross(mesh.shape(leaf)) > allowedPhase * (1 + 1e-9))
        .toList();
  }

  private double length(int axis) {
    return survey.speed(axis).getAverage() * bounds.length(axis);
  }

  private Mesh lattice(double countX, double countY, boolean atLeast) {
    if (countX * countY > MOST_LEAVES || Math.max(countX, countY) > MOST_LEAVES_ALONG_AXIS) {
      throw operator.refuse(
          "mesh",
          String.format(
              Locale.ROOT,
              "this takes %.0f x %.0f leaves, and the limits are %.0e in all and %d along an"
                  + " axis; check the units of the domain and of the wavenumber or velocity",
              countX,
              countY,
              MOST_LEAVES,
              MOST_LEAVES_ALONG_AXIS));
    }
    AxisGrid[] axisGrids = new AxisGrid[2];
    for (int axis = 0; axis < 2; axis++) {
      int count = (int) Math.ceil(axis == 0 ? countX : countY);
      // Following an interface must not make any leaf wider than it was asked to be.
      boolean lined = !interfaces.lines(axis).isEmpty() || !request.lines().get(axis).isEmpty();
      axisGrids[axis] =
          AxisGrid.dividing(
              stops(axis),
              count,
              atLeast || lined,
              is(RectangleSide.of(axis, 0), BoundaryCondition.Kind.PERIODIC));
      if (axisGrids[axis].isPeriodic()) {
        checkSidesMatch(axis);
      }
    }
    for (RectangleSide side : RectangleSide.ALL) {
      if (is(side, BoundaryCondition.Kind.ABSORBING)
          && !ElementMap.of(chart, bounds).isCollapsed(side)) {
        axisGrids[side.axis()] =
            absorbing.withLayer(axisGrids[side.axis()], axisGrids[side.along()], side);
      }
    }
    return plain(axisGrids);
  }

  private boolean is(RectangleSide side, BoundaryCondition.Kind kind) {
    return operator.kind(side.index()) == kind;
  }

  /** The lines that the lattice must have. A hole's sides come first, as they must be exact. */
  private List<Double> stops(int axis) {
    TreeSet<Double> sides = new TreeSet<>();
    operator
        .domain()
        .removed()
        .forEach(hole -> sides.addAll(List.of(hole.min(axis), hole.max(axis))));
    double slack = MaterialInterfaces.NARROWEST * bounds.length(axis);
    Stream.concat(interfaces.lines(axis).stream(), request.lines().get(axis).stream())
        .filter(line -> sides.subSet(line - slack, true, line + slack, true).isEmpty())
        .forEachOrdered(sides::add);
    List<Double> stops = new ArrayList<>(List.of(bounds.min(axis)));
    for (double side : sides) {
      if (side > stops.get(stops.size() - 1) + slack && side < bounds.max(axis) - slack) {
        stops.add(side);
      }
    }
    stops.add(bounds.max(axis));
    return stops;
  }

  private void checkSidesMatch(int axis) {
    if (chart.isBox()) {
      return;
    }
    double low =
        CoefficientBounds.ofSide(operator, chart, RectangleSide.of(axis, 0))
            .speed(1 - axis)
            .getAverage();
    double high =
        CoefficientBounds.ofSide(operator, chart, RectangleSide.of(axis, 1))
            .speed(1 - axis)
            .getAverage();
    if (Math.abs(low - high) > 1e-3 * low) {
      throw at("boundary." + RectangleSide.of(axis, 0).key(operator.domain()))
          .refuse("the map gives the two periodic sides different lengths; make them congruent");
    }
  }

  private Mesh refinedAround(Mesh start, MeshRequest.Refinement point, KeyLocation origin) {
    PointList at =
        chart.parameters(new PointList(new double[] {point.x()}, new double[] {point.y()}));
    Mesh mesh = start;
    for (int level = 0; level < point.levels(); level++) {
      int reached = level;
      List<Cell> touching = mesh.leavesTouching(at.x()[0], at.y()[0]);
      if (touching.isEmpty()) {
        throw origin.refuse(
            "(%s, %s) is outside the domain; give a point in it or on its boundary"
                .formatted(point.x(), point.y()));
      }
      int base =
          start.leavesTouching(at.x()[0], at.y()[0]).stream().mapToInt(Cell::level).min().orElse(0);
      mesh =
          mesh.refined(touching.stream().filter(leaf -> leaf.level() <= base + reached).toList());
    }
    return mesh;
  }
}
