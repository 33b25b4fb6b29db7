package hps.internal.discretization.eigen;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.CoefficientBounds;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.Mesher;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.EigenRequest;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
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
  private final Discretization first;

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
    CoefficientBounds survey = new Mesher(withPotential(unit), List.of()).survey();
    double width = survey.speed(0).getAverage() * operator.domain().bounds().length(0);
    double height = survey.speed(1).getAverage() * operator.domain().bounds().length(1);
    boolean seen = survey.wavenumber().getMax() > 0;
    double most = seen ? Math.pow(survey.wavenumber().getMax(), 2) : 1 / survey.typicalDiffusion();
    double mean = Math.max(most / 100, Math.pow(survey.wavenumber().getAverage(), 2));
    spacing = 4 * Math.PI / (most * (width * width + height * height));
    // By Weyl's law, the mesh must resolve the waves of about this eigenvalue.
    double highest =
        request.near().real() + 4 * Math.PI * request.count() / (mean * width * height);
    first = Discretization.of(shifted(Complex.ofCartesian(highest, 0)), List.of(request.weight()));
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

  public Mesh firstMesh() {
    return first.mesh();
  }

  /** A - shift w on a mesh. */
  public Discretization discretize(Complex shift, Mesh mesh, int order) {
    return new Discretization(
        shifted(shift), mesh, order, first.kind(), false, first.scales(), 0, first.warnings());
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
        new Equation(e.c11(), e.c12(), e.c22(), e.c1(), e.c2(), c, e.diffusion()),
        operator.conditions(),
        operator.origins());
  }
}
