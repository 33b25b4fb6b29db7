package hps.internal.load;

import hps.internal.dense.Pointwise;
import hps.internal.formula.Sites;
import hps.internal.geometry.Shape;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Rim;
import hps.internal.mesh.Border.Contact;
import hps.internal.mesh.Cell;
import org.apache.commons.numbers.complex.Complex;

/** The rigid motion, and the Bloch factor, that carry a field across periodic sides. */
record Motion(double cos, double sin, double dx, double dy, Complex phase) {
  static final Motion NONE = new Motion(1, 0, 0, 0, Complex.ONE);

  double x(double x, double y) {
    return cos * x - sin * y + dx;
  }

  double y(double x, double y) {
    return sin * x + cos * y + dy;
  }

  /** This motion, and then the one from a leaf's periodic side to its neighbour's. */
  Motion across(Discretization discretization, Cell leaf, int side, Contact contact) {
    if (contact.wrap() == 0) {
      return this;
    }
    int axis = side / 2;
    Cell base = leaf.ancestor(0);
    Cell opposite = contact.neighbour().ancestor(0);
    Sites from = ends(discretization.mesh().shape(base), axis, contact.wrap());
    Sites to = ends(discretization.mesh().shape(opposite), axis, -contact.wrap());
    double angle = direction(to) - direction(from);
    angle = Math.abs(Math.sin(angle)) < 1e-12 && Math.cos(angle) > 0 ? 0 : angle;
    Motion turn = new Motion(Math.cos(angle), Math.sin(angle), 0, 0, Complex.ONE);
    double offsetX = dx - from.x(0);
    double offsetY = dy - from.y(0);
    Complex bloch = Pointwise.at(Rim.blochFactor(discretization, axis), 0);
    return new Motion(
        turn.x(cos, sin),
        turn.y(cos, sin),
        turn.x(offsetX, offsetY) + to.x(0),
        turn.y(offsetX, offsetY) + to.y(0),
        contact.wrap() > 0 ? phase.divide(bloch) : phase.multiply(bloch));
  }

  /** Two points on a side; not its ends, which may be one point. */
  private static Sites ends(Shape shape, int axis, double sign) {
    double[] along = {-0.5, 0.5};
    double[] across = {sign};
    return axis == 0 ? shape.positions(across, along) : shape.positions(along, across);
  }

  private static double direction(Sites two) {
    return Math.atan2(two.y(1) - two.y(0), two.x(1) - two.x(0));
  }
}
