package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.CurveArrangement;
import hps.internal.discretization.fitting.CurveArrangement.Strand;
import hps.internal.discretization.fitting.MaterialInterface;
import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.fitting.Stretch;
import hps.internal.discretization.geometry.Chart;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Of the curves that a problem states, the stretches that bound its domain or part two of its
 * materials.
 */
final class ActiveCurves {
  /**
   * The source of a stretch that bounds the domain. Any other is the number of a material
   * interface.
   */
  static final int WALL = -2;

  /** A curve's two sides are told apart this many tolerances from it. */
  static final double PROBE = 3;

  private final Domain domain;
  private final MaterialInterfaces interfaces;
  private final List<MaterialInterface> materials;
  private final double tolerance;

  ActiveCurves(Domain domain, MaterialInterfaces interfaces) {
    this.domain = domain;
    this.interfaces = interfaces;
    materials = interfaces.all();
    tolerance = MaterialInterfaces.tolerance(domain.bounds());
  }

  MaterialInterface material(Stretch stretch) {
    return materials.get(stretch.source());
  }

  /**
   * The curves are cut where they cross each other and the given lines, and the active parts are
   * joined again.
   */
  List<Stretch> find(Chart chart, List<List<Double>> lines) {
    List<Stretch> all = new ArrayList<>();
    domain
        .shapes()
        .forEach(
            shape ->
                MaterialInterface.outline(shape, domain, chart)
                    .forEach(curve -> all.add(Stretch.of(curve, WALL))));
    for (int k = 0; k < materials.size(); k++) {
      for (Curve curve : materials.get(k).curves()) {
        all.add(Stretch.of(curve, k));
      }
    }
    if (all.isEmpty()) {
      return all;
    }
    int curves = all.size();
    Rectangle bounds = domain.bounds();
    for (int axis = 0; axis < 2; axis++) {
      for (double line : lines.get(axis)) {
        all.add(
            Stretch.ofFrame(
                Vec.of(axis, line, bounds.min(1 - axis)),
                Vec.of(axis, line, bounds.max(1 - axis))));
      }
    }
    CurveArrangement arrangement = new CurveArrangement(all, tolerance);
    return IntStream.range(0, curves)
        .boxed()
        .flatMap(k -> joined(all.get(k), arrangement.strands(k)).stream())
        .toList();
  }

  private List<Stretch> joined(Stretch whole, List<Strand> strands) {
    if (strands.isEmpty() && whole.source() != WALL && whole.isClosed()) {
      interfaces.warn(
          material(whole).origin(), whole.middle().position(), "is too small for a leaf");
    }
    List<Stretch> runs = new ArrayList<>();
    for (Strand strand : strands) {
      Stretch own = strand.stretch();
      if (isActive(own)) {
        boolean continues = !runs.isEmpty() && runs.get(runs.size() - 1).to() == own.from();
        runs.add(continues ? own.between(runs.remove(runs.size() - 1).from(), own.to()) : own);
      }
    }
    if (whole.isClosed()
        && runs.size() > 1
        && whole.between(runs.get(0).from(), runs.get(runs.size() - 1).to()).isClosed()) {
      Stretch last = runs.remove(runs.size() - 1);
      runs.set(0, last.between(last.from(), runs.get(0).to() + whole.length()));
    }
    return runs;
  }

  private boolean isActive(Stretch stretch) {
    // Off the middle, where a symmetric neighbour would come closest.
    CurvePoint at = stretch.curve().at(stretch.from() + 0.4871 * stretch.length());
    int left = domain.boundaryAt(beside(at, PROBE * tolerance));
    int right = domain.boundaryAt(beside(at, -PROBE * tolerance));
    if (stretch.source() == WALL) {
      return Math.min(left, right) == Domain.INSIDE
          && Math.max(left, right) >= 4 + domain.removed().size();
    }
    if (left != Domain.INSIDE || right != Domain.INSIDE) {
      return false;
    }
    boolean changes = material(stretch).changesAcross(at, PROBE * tolerance);
    if (!changes && material(stretch).changesAcross(at, 2e-3 * tolerance)) {
      interfaces.warn(
          material(stretch).origin(), at.position(), "bounds a layer that is too thin for a leaf");
    }
    return changes;
  }

  /** The point so far to the left of a curve. */
  static Vec beside(CurvePoint at, double distance) {
    return at.position().plus(distance, at.tangent().unit().turned());
  }
}
