package hps.internal.discretization.eigen;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.OperatorScales;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.EigenRequest;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Operator;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;

/** The operators A - shift w of an eigenproblem, and the sizes to expect of its eigenvalues. */
public final class Pencil {
  /** An eigenvalue below this share of the {@link #spacing} is zero, and has no relative error. */
  private static final double ZERO = 1e-7;

  private final Operator operator;
  private final EigenRequest request;
  private final double spacing;
  private final DiscreteOperator first;

  /** Makes the first mesh, and refuses all that can be refused without Spark. */
  public Pencil(Operator operator, EigenRequest request) {
    this.operator = operator;
    this.request = request;
    for (BoundaryCondition condition : operator.conditions()) {
      if (condition.kind() == BoundaryCondition.Kind.ABSORBING) {
        throw operator.refuse(
            operator.domain().key(condition.boundary()),
            "eigenvalues cannot be found with an absorbing side, whose layer has modes of its own;"
                + " use a dirichlet, neumann, robin or periodic condition");
      }
    }
    // The wavenumber of this operator is the root of the weight over the diffusion.
    Formula unit =
        Formula.parse("-abs(w)", Map.of("w", request.weight()), request.weight().origin());
    OperatorScales survey = OperatorScales.of(withPotential(unit));
    boolean seen = survey.wavenumber().getMax() > 0;
    double most = seen ? Math.pow(survey.wavenumber().getMax(), 2) : 1 / survey.diffusion();
    double mean = Math.max(most / 100, Math.pow(survey.wavenumber().getAverage(), 2));
    spacing =
        4 * Math.PI / (most * survey.lengths().stream().reduce(0.0, (sum, own) -> sum + own * own));
    // The mesh must resolve the waves of about this eigenvalue, and follow the weight as a load.
    double highest =
        request.near().real() + weylEigenvalue(request.count(), survey.lengths()) / mean;
    first =
        Scheme.discretize(
            shifted(Complex.ofCartesian(highest, 0)),
            List.of(homogeneous(operator, request.weight())));
  }

  /** By Weyl's law, the Laplacian on a box has about so many eigenvalues below this one. */
  private static double weylEigenvalue(int count, List<Double> lengths) {
    double half = lengths.size() / 2.0;
    double volume = lengths.stream().reduce(1.0, (a, b) -> a * b);
    // The factorial of half the dimension, from the volume of a ball.
    double factorial = half % 1 == 0 ? 1 : Math.sqrt(Math.PI);
    for (double factor = half; factor > 0; factor--) {
      factorial *= factor;
    }
    return 4 * Math.PI * Math.pow(factorial * count / volume, 1 / half);
  }

  /** A load with zero for the values of all boundary conditions. */
  public static LoadCase homogeneous(Operator operator, Formula load) {
    List<Formula> zeros = Collections.nCopies(operator.conditions().size(), Formula.ZERO);
    return new LoadCase(new Forcing(load, zeros, null, null), List.of());
  }

  public Operator operator() {
    return operator;
  }

  public EigenRequest request() {
    return request;
  }

  /** The order of the lowest gaps between eigenvalues, erring on the small side. */
  public double spacing() {
    return spacing;
  }

  /** What an eigenvalue's error is relative to. */
  public static double magnitude(Complex eigenvalue, double spacing) {
    return eigenvalue.abs() < ZERO * spacing ? spacing : eigenvalue.abs();
  }

  public double magnitude(Complex eigenvalue) {
    return magnitude(eigenvalue, spacing);
  }

  /** The first mesh at the problem's order, with some shift. */
  public DiscreteOperator first() {
    return first;
  }

  /** A - shift w on the mesh and at the order of another operator. */
  public DiscreteOperator discretize(Complex shift, DiscreteOperator like) {
    return like.with(shifted(shift)).with(first.kind());
  }

  private Operator shifted(Complex shift) {
    Formula term = Formula.constant(shift.real(), shift.imag()).times(request.weight());
    return withPotential(operator.equation().c().minus(term));
  }

  private Operator withPotential(Formula c) {
    Equation e = operator.equation();
    return new Operator(
        operator.domain(),
        operator.mesh(),
        new Equation(e.c11(), e.c12(), e.c22(), e.c1(), e.c2(), c, e.diffusion(), e.alongZ()),
        operator.conditions(),
        operator.origins());
  }
}
