package hps.internal.discretization.field;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainBoundary;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;

/** Checks that waves leave a domain into a uniform medium all around, as a far field needs. */
public final class Exterior {
  /** The share by which the medium may vary, as it does in the tail of a smooth scatterer. */
  private static final double NEGLIGIBLE = 1e-6;

  private static final double[] SAMPLES = Gauss.rule(6).nodes();

  private final Discretization discretization;
  private final Operator operator;
  private final DomainBoundary boundary;

  private Exterior(Discretization discretization) {
    this.discretization = discretization;
    operator = discretization.operator();
    boundary = new DomainBoundary(operator, discretization.mesh());
  }

  /** The wavenumber outside the domain. Refuses cases that have no far field. */
  public static Complex wavenumber(Discretization d, List<LoadCase> cases) {
    return new Exterior(d).wavenumber(cases);
  }

  private Complex wavenumber(List<LoadCase> cases) {
    if (operator.domain().axisymmetric()) {
      throw refuse("the far field of an axisymmetric problem is not supported; use output.points");
    }
    List<Cell> collar = boundary.collar();
    if (collar.isEmpty()) {
      throw refuse(
          "a far field needs waves that leave the domain, but no side is absorbing; give a helmholtz equation and boundary: {all: absorbing}");
    }
    collar.forEach(this::requireOpen);
    List<SamplePoints> edge =
        collar.stream()
            .map(cell -> discretization.mesh().shape(cell).medium(SAMPLES, SAMPLES))
            .toList();
    Equation equation = operator.equation();
    Complex diffusion = uniform(equation.c11(), edge);
    if (uniform(equation.c22(), edge).subtract(diffusion).abs() > 1e-12 * diffusion.abs()) {
      throw refuse("a far field needs an isotropic medium outside, but c11 is not c22 there");
    }
    Complex square = uniform(equation.c(), edge).divide(diffusion).negate();
    if (square.real() <= 0 && Math.abs(square.imag()) <= 1e-14 * square.abs()) {
      throw refuse("this equation has no waves outside the domain, so it has no far field");
    }
    cases.stream()
        .map(LoadCase::forcing)
        .filter(forcing -> forcing.incident() != null)
        .distinct()
        .forEach(forcing -> requireBackground(forcing, edge));
    return square.sqrt();
  }

  private void requireOpen(Cell cell) {
    for (RectangleSide side : RectangleSide.ALL) {
      SideNeighbours border = discretization.mesh().border(cell, side);
      if (border.isClosed() && border.boundary() >= 0) {
        throw refuse(
            "a far field needs open space all around, but the wall of %s reaches the outside; make it absorbing, or end it inside the domain"
                .formatted(operator.domain().key(border.boundary())));
      }
      for (SideNeighbours.Neighbour contact : border.contacts()) {
        if (contact.wrap() != 0 && !isPlainSeam(contact.wrappedSide().index())) {
          throw refuse(
              "a far field needs open space all around, but %s is periodic; make it absorbing"
                  .formatted(operator.domain().key(contact.wrappedSide().index())));
        }
      }
    }
  }

  private boolean isPlainSeam(int side) {
    return boundary.isSeam(side)
        && operator.conditions().stream()
            .filter(own -> own.boundary() == side)
            .allMatch(own -> own.a().constantValue().subtract(1).abs() < 1e-12);
  }

  private Complex uniform(Formula coefficient, List<SamplePoints> edge) {
    Complex first = Pointwise.at(Projection.sample(coefficient, edge.get(0)), 0);
    Formula change = coefficient.minus(Formula.constant(first.real(), first.imag()));
    if (largest(change, edge) > NEGLIGIBLE * first.abs()) {
      throw refuse(
          "a far field needs a uniform medium outside, but the medium varies on the absorbing boundary; enlarge the domain until the scatterer ends inside it");
    }
    return first;
  }

  private void requireBackground(Forcing forcing, List<SamplePoints> edge) {
    double wave = largest(operator.equation().c().times(forcing.incident()), edge);
    if (largest(forcing.load(), edge) > NEGLIGIBLE * wave) {
      throw refuse(
          "the scattered field has sources on the absorbing boundary, where the wavenumber is not the background's or the load is not zero; enlarge the domain until they end inside it");
    }
  }

  private static double largest(Formula formula, List<SamplePoints> edge) {
    return edge.stream()
        .mapToDouble(sites -> Projection.sample(formula, sites).maxAbs())
        .max()
        .orElseThrow();
  }

  private RuntimeException refuse(String fault) {
    return operator.refuse("output.far_field", fault);
  }
}
