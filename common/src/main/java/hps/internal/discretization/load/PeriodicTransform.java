package hps.internal.discretization.load;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Pointwise;
import org.apache.commons.numbers.complex.Complex;

/** The rigid motion, and the Bloch factor, that carry a field across periodic sides. */
record PeriodicTransform(double cos, double sin, double dx, double dy, Complex phase) {
  static final PeriodicTransform NONE = new PeriodicTransform(1, 0, 0, 0, Complex.ONE);

  double x(double x, double y) {
    return cos * x - sin * y + dx;
  }

  double y(double x, double y) {
    return sin * x + cos * y + dy;
  }

  /** This motion, and then the one from a leaf's periodic side to its neighbour's. */
  PeriodicTransform across(Discretization discretization, Cell leaf, Neighbour contact) {
    if (contact.wrap() == 0) {
      return this;
    }
    RectangleSide side = contact.wrappedSide();
    int axis = side.axis();
    SamplePoints from = ends(discretization.mesh(), leaf, side);
    SamplePoints to = ends(discretization.mesh(), leaf, side.opposite());
    double angle = direction(to) - direction(from);
    angle = Math.abs(Math.sin(angle)) < 1e-12 && Math.cos(angle) > 0 ? 0 : angle;
    var turn = new PeriodicTransform(Math.cos(angle), Math.sin(angle), 0, 0, Complex.ONE);
    double offsetX = dx - from.x(0);
    double offsetY = dy - from.y(0);
    Complex bloch = Pointwise.at(LeafBoundary.blochFactor(discretization, axis), 0);
    return new PeriodicTransform(
        turn.x(cos, sin),
        turn.y(cos, sin),
        turn.x(offsetX, offsetY) + to.x(0),
        turn.y(offsetX, offsetY) + to.y(0),
        contact.wrap() > 0 ? phase.divide(bloch) : phase.multiply(bloch));
  }

  /**
   * Two points on a side of the lattice, level with a leaf; not a cell's ends, which may be one
   * point.
   */
  private static SamplePoints ends(Mesh mesh, Cell leaf, RectangleSide side) {
    long[] index = {leaf.corner(0) >> Cell.FINEST, leaf.corner(1) >> Cell.FINEST};
    index[side.axis()] = side.end() * (mesh.axisGrid(side.axis()).count() - 1L);
    return side.at(
        new double[] {-0.5, 0.5}, mesh.shape(new Cell(0, index[0], index[1]))::positions);
  }

  private static double direction(SamplePoints two) {
    return Math.atan2(two.y(1) - two.y(0), two.x(1) - two.x(0));
  }
}
