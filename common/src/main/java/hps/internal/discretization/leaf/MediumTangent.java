package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The tangent of a leaf's {@link PdeCoefficients}, at its Gauss nodes.
 *
 * @param principal the second-order terms, with the drift that a diffusion adds
 * @param lower the terms of c1, c2 and c
 * @param exponent of the diffusion's {@link LeafDiffusion#exponent}, which is its relative change
 * @param diffusionSlope of the diffusion's gradient, by x and by y
 */
public record MediumTangent(
    List<CoefficientTangent> principal,
    List<CoefficientTangent> lower,
    Tangent exponent,
    List<Tangent> diffusionSlope,
    int order) {

  /** The coefficients change by constant ones times a tangent. */
  public record CoefficientTangent(PdeCoefficients unit, Tangent change) {}

  private static final PdeCoefficients LAPLACIAN = PdeCoefficients.of(1, 0, 1, 0, 0, 0);
  static final PdeCoefficients DRIFT_X = PdeCoefficients.of(0, 0, 0, 1, 0, 0);
  private static final PdeCoefficients DRIFT_Y = PdeCoefficients.of(0, 0, 0, 0, 1, 0);

  public static MediumTangent onLeaf(
      ModelChange model, Operator operator, ElementMap shape, int order) {
    Equation e = operator.equation();
    Function<Formula, Tangent> projected =
        own -> Projection.tangent(model, own, shape, order, false);
    List<CoefficientTangent> lower =
        changing(
            new CoefficientTangent(DRIFT_X, projected.apply(e.c1())),
            new CoefficientTangent(DRIFT_Y, projected.apply(e.c2())),
            new CoefficientTangent(PdeCoefficients.of(0, 0, 0, 0, 0, 1), projected.apply(e.c())));
    double[] nodes = Gauss.rule(order).nodes();
    Tangent exponent =
        e.diffusion() == null
            ? Tangent.ZERO
            : Projection.tangent(model, e.diffusion(), shape, order, true);
    if (exponent.isZero()) {
      List<CoefficientTangent> principal =
          e.diffusion() == null ? sampled(model, e, shape.medium(nodes, nodes)) : List.of();
      return new MediumTangent(
          principal, lower, exponent, List.of(Tangent.ZERO, Tangent.ZERO), order);
    }
    LeafDiffusion a = LeafDiffusion.onLeaf(operator, e.diffusion(), shape, order);
    List<Tangent> slope = slopeOf(a, exponent, shape.metric(nodes, nodes));
    return new MediumTangent(
        changing(
            new CoefficientTangent(LAPLACIAN, exponent.times(a.inside())),
            new CoefficientTangent(DRIFT_X, slope.get(0).scaled(-1)),
            new CoefficientTangent(DRIFT_Y, slope.get(1).scaled(-1))),
        lower,
        exponent,
        slope,
        order);
  }

  /** Of c11, c12 and c22 at some points. */
  static List<CoefficientTangent> sampled(ModelChange model, Equation e, SamplePoints sites) {
    var mixed =
        new CoefficientTangent(PdeCoefficients.of(0, 1, 0, 0, 0, 0), model.of(e.c12(), sites));
    Tangent first = model.of(e.c11(), sites);
    return e.c11().sameAs(e.c22())
        ? changing(new CoefficientTangent(LAPLACIAN, first), mixed)
        : changing(
            new CoefficientTangent(PdeCoefficients.of(1, 0, 0, 0, 0, 0), first),
            mixed,
            new CoefficientTangent(PdeCoefficients.of(0, 0, 1, 0, 0, 0), model.of(e.c22(), sites)));
  }

  private static List<CoefficientTangent> changing(CoefficientTangent... terms) {
    return Stream.of(terms).filter(term -> !term.change.isZero()).toList();
  }

  /** The gradient of a is a times that of its exponent. */
  private static List<Tangent> slopeOf(LeafDiffusion a, Tangent exponent, Metric metric) {
    Matrix derivative = ReferenceLeaf.of(a.order()).inner().derivative();
    Tangent byXi = exponent.along(0, derivative, Matrix.identity(a.order())).times(a.inside());
    Tangent byEta = exponent.along(1, derivative, Matrix.identity(a.order())).times(a.inside());
    VectorField gradient = a.gradient(metric);
    return Stream.<Function<VectorField, Matrix>>of(VectorField::x, VectorField::y)
        .map(
            part ->
                exponent
                    .times(part.apply(gradient))
                    .plus(byXi.times(part.apply(metric.gradient(0))))
                    .plus(byEta.times(part.apply(metric.gradient(1)))))
        .toList();
  }

  public List<CoefficientTangent> terms() {
    return Stream.concat(principal.stream(), lower.stream()).toList();
  }

  /** The diffusion's relative change at a side's Gauss nodes. */
  public Tangent exponentOn(RectangleSide side) {
    return exponent.isZero()
        ? exponent
        : exponent.along(
            side.axis(), ReferenceLeaf.of(order).inner().at(side.sign()), Matrix.identity(order));
  }
}
