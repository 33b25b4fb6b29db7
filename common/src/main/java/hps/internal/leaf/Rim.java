package hps.internal.leaf;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Formula;
import hps.internal.geometry.Shape;
import hps.internal.geometry.Vectors;
import hps.internal.mesh.Border;
import hps.internal.mesh.Border.Contact;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Edge;
import hps.internal.model.Condition;
import hps.internal.model.Equation;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.ReferenceLeaf;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A leaf's four sides: the open edges on some, and the walls that close the others. Here the values
 * and fluxes on the sides become what the merges see, whatever the kind of map, the sizes of the
 * neighbours or the phase across a periodic side.
 */
public final class Rim {
  /** Values and outward fluxes, on the sides or on the open edges, with a column for each case. */
  public record Traces(Matrix values, Matrix fluxes) {}

  /**
   * An open edge as this leaf sees it.
   *
   * @param phase the leaf's field over the edge's; not 1 on the max side of a Bloch problem
   */
  public record Port(int side, Contact contact, Matrix phase, double impedance) {}

  private final Cell cell;
  private final Shape shape;
  private final MapKind kind;
  private final int q;
  private final ReferenceLeaf reference;
  private final List<Port> ports = new ArrayList<>(4);
  private final @Nullable Wall[] walls = new Wall[4];
  private final boolean[] conormalOnly = new boolean[4];
  private final Equation equation;
  private final Matrix diffusion;
  private final Matrix ofOutward;

  /**
   * The flux is the conormal one, whose slope along the side comes from inside the leaf, plus what
   * turns it back to the normal, whose slope comes from the side and so is equal in both leaves.
   */
  private final Matrix ofInnerSlope;

  private final Matrix ofSideSlope;

  public Rim(Discretization discretization, Cell cell) {
    this.cell = cell;
    shape = discretization.mesh().shape(cell);
    kind = discretization.kind();
    q = discretization.order();
    reference = ReferenceLeaf.of(q);
    equation = discretization.operator().equation();
    Formula a = equation.diffusion();
    diffusion =
        a == null
            ? Pointwise.ONE
            : Diffusion.onLeaf(discretization.operator(), a, shape, q).onSides();
    double[] nodes = Gauss.rule(q).nodes();
    Matrix[] outward = new Matrix[4];
    Matrix[] conormal = new Matrix[4];
    Matrix[] rest = new Matrix[4];
    boolean continuous = !discretization.principalPartMayJump();
    for (int side = 0; side < 4; side++) {
      SideMetric metric = SideMetric.of(shape, side, nodes);
      outward[side] = metric.outward();

      Border border = discretization.mesh().border(cell, side);
      // Between two leaves the rest cancels, and impedance maps are better conditioned without it.
      boolean cancels = !border.isClosed() && continuous;
      conormalOnly[side] = cancels;
      conormal[side] = metric.conormal(equation, shape, side, nodes, cancels).dot(metric.along());
      rest[side] = cancels ? Pointwise.ZERO : Pointwise.minus(metric.tangential(), conormal[side]);
      if (!border.isClosed()) {
        for (Contact contact : border.contacts()) {
          ports.add(port(discretization, side, contact));
        }
      } else if (discretization.openBoundary()) {
        ports.add(port(discretization, side, new Contact(cell.edge(side), Border.WHOLE, cell, 0)));
      } else {
        walls[side] =
            new Wall(
                discretization.operator(), shape, side, border.boundary(), nodes, diffusion(side));
      }
    }
    ofOutward = Pointwise.times(sideColumn(outward), diffusion);
    ofInnerSlope = Pointwise.product(Pointwise.simplified(sideColumn(conormal)), diffusion);
    ofSideSlope = Pointwise.product(Pointwise.simplified(sideColumn(rest)), diffusion);
  }

  private Port port(Discretization discretization, int side, Contact contact) {
    Matrix phase = Pointwise.ONE;
    if (contact.wrap() > 0) {
      phase = blochFactor(discretization, side / 2);
    }
    int along = 1 - side / 2;
    boolean halved = contact.part() != Border.WHOLE;
    return new Port(
        side, contact, phase, discretization.impedance(shape.span(along), along, halved));
  }

  /** The field on the max side of a periodic axis over that on the min side. */
  public static Matrix blochFactor(Discretization discretization, int axis) {
    Condition condition =
        discretization.operator().conditions().stream()
            .filter(c -> c.side() == 2 * axis)
            .findFirst()
            .orElseThrow();
    return Pointwise.constant(condition.a().constantValue());
  }

  private Matrix sideColumn(Matrix[] sides) {
    boolean complex =
        sides[0].complex() || sides[1].complex() || sides[2].complex() || sides[3].complex();
    Matrix result = Matrix.zeros(4 * q, 1, complex);
    for (int side = 0; side < 4; side++) {
      result.add(side * q, 0, Pointwise.expanded(sides[side], q));
    }
    return result;
  }

  public Cell cell() {
    return cell;
  }

  public Shape shape() {
    return shape;
  }

  public int order() {
    return q;
  }

  public List<Port> ports() {
    return ports;
  }

  public List<Edge> edges() {
    return ports.stream().map(port -> port.contact.edge()).toList();
  }

  public @Nullable Wall wall(int side) {
    return walls[side];
  }

  /** The factor of the normal derivative in the flux, along a side. */
  public Matrix diffusion(int side) {
    return Pointwise.isConstant(diffusion) ? diffusion : onSide(diffusion, side);
  }

  /**
   * The flux of a known field at some points of a side is the diffusion times this dot its
   * gradient.
   */
  public Vectors fluxDirection(int side, double[] along) {
    SideMetric metric = SideMetric.of(shape, side, along);
    return conormalOnly[side]
        ? metric.conormal(equation, shape, side, along, true)
        : metric.normal();
  }

  private Matrix onSide(Matrix sides, int side) {
    return sides.rowRange(side * q, (side + 1) * q);
  }

  /** Whether all that is prescribed on the sides is the values themselves. */
  boolean isDirichlet() {
    for (Wall wall : walls) {
      if (wall != null && !wall.isDirichlet()) {
        return false;
      }
    }
    return kind == MapKind.DTN;
  }

  /** Whether each side is one open edge as it stands. */
  boolean isPlain() {
    return ports.size() == 4
        && ports.stream()
            .allMatch(port -> port.contact.part() == Border.WHOLE && port.contact.wrap() <= 0);
  }

  public Traces traces(Matrix nodal) {
    Matrix values = reference.sideValues(nodal);
    Matrix fluxes = fluxes(reference.outwardDerivatives(nodal));
    if (!Pointwise.isZero(ofInnerSlope)) {
      fluxes = fluxes.plus(Pointwise.times(reference.slopesFromInside(nodal), ofInnerSlope));
    }
    if (!Pointwise.isZero(ofSideSlope)) {
      fluxes = fluxes.plus(Pointwise.times(reference.slopesOfSides(values), ofSideSlope));
    }
    return new Traces(values, fluxes);
  }

  /** The part of the fluxes that the outward reference derivatives give. */
  Matrix fluxes(Matrix outwardDerivatives) {
    return Pointwise.times(outwardDerivatives, ofOutward);
  }

  boolean isOrthogonal() {
    return Pointwise.isZero(ofInnerSlope) && Pointwise.isZero(ofSideSlope);
  }

  /** From the sides to the open edges. */
  Traces onEdges(Traces sides) {
    return isPlain() ? sides : new Traces(onEdges(sides.values, 1), onEdges(sides.fluxes, 0.5));
  }

  private Matrix onEdges(Matrix sides, double halfFactor) {
    Matrix result = Matrix.zeros(ports.size() * q, sides.cols(), sides.complex());
    for (int k = 0; k < ports.size(); k++) {
      Port port = ports.get(k);
      Matrix rows = Pointwise.times(onSide(sides, port.side), Pointwise.reciprocal(port.phase));
      int part = port.contact.part();
      rows = part == Border.WHOLE ? rows : reference.toHalf(part).times(rows).scaled(halfFactor);
      result = result.widened(rows.complex());
      result.add(k * q, 0, rows);
    }
    return result;
  }

  /** From the open edges to the sides, with zeros on the walls. Two halves are projected in L2. */
  Matrix onSides(Matrix edges) {
    if (isPlain()) {
      return edges;
    }
    Matrix result = Matrix.zeros(4 * q, edges.cols(), edges.complex());
    for (int k = 0; k < ports.size(); k++) {
      Port port = ports.get(k);
      Matrix rows = Pointwise.times(edges.rowRange(k * q, (k + 1) * q), port.phase);
      int part = port.contact.part();
      result = result.widened(rows.complex());
      result.add(
          port.side * q, 0, part == Border.WHOLE ? rows : reference.fromHalf(part).times(rows));
    }
    return result;
  }

  public Matrix incoming(Traces edges) {
    return kind == MapKind.DTN ? edges.values : impedanceData(edges, -1);
  }

  public Matrix outgoing(Traces edges) {
    if (kind == MapKind.ITI) {
      return impedanceData(edges, 1);
    }
    double[] weights = Gauss.rule(q).weights();
    return Pointwise.times(edges.fluxes, Matrix.of(ports.size() * q, 1, (k, j) -> weights[k % q]));
  }

  private Matrix impedanceData(Traces edges, int sign) {
    Matrix tau = Matrix.zeros(ports.size() * q, 1, true);
    for (int k = 0; k < tau.size(); k++) {
      tau.set(k, 0, sign * ports.get(k / q).impedance);
    }
    return edges.fluxes.plus(Pointwise.times(edges.values, tau));
  }

  /** The left-hand sides of the walls' conditions, as side columns with zeros elsewhere. */
  public Matrix onWalls(Traces sides) {
    Matrix result = Matrix.zeros(4 * q, sides.values.cols(), false);
    for (int side = 0; side < 4; side++) {
      Wall wall = walls[side];
      if (wall != null) {
        Matrix rows = wall.apply(onSide(sides.values, side), onSide(sides.fluxes, side));
        result = result.widened(rows.complex());
        result.add(side * q, 0, rows);
      }
    }
    return result;
  }

  /** All that is prescribed on the sides: the incoming data and the walls' conditions. */
  Matrix prescribed(Traces sides) {
    return onSides(incoming(onEdges(sides))).plus(onWalls(sides));
  }

  /** Adds numbers that are equal for two rims only if those act alike. */
  void describe(List<Matrix> description) {
    description.addAll(List.of(ofOutward, ofInnerSlope, ofSideSlope));
    for (Port port : ports) {
      description.add(Matrix.column(port.side, port.contact.part(), port.impedance));
      description.add(port.phase);
    }
    for (Wall wall : walls) {
      description.addAll(wall == null ? List.of() : wall.rows());
    }
  }
}
