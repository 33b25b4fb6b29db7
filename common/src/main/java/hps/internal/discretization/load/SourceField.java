package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.load.GreensFunction.Pole;
import hps.internal.discretization.load.ImageSources.Poles;
import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.model.Equation;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;

/** The Green's function of one source, and how it changes with the medium that it was frozen in. */
final class SourceField {
  /** The relative step of a central difference. Most of its error cancels in the remainder. */
  private static final double STEP = 1e-4;

  /**
   * A change of c leaves a singularity of r^2 log r, which a leaf resolves about this well alone.
   */
  private static final double LEFT_TO_THE_LEAF = 1e-4;

  /** The Green's functions on the source's side of a jump in the diffusion, and beyond it. */
  record TwoSided(GreensFunction near, GreensFunction far) {
    GreensFunction on(Member member) {
      return (member.beyond() ? far : near).moved(member.motion());
    }
  }

  /** The Green's function changes by {@code (above - below) * change}. */
  record GreenSlope(TwoSided above, TwoSided below, Tangent change) {}

  private final Discretization discretization;
  private final SourcePatch patch;
  private final PointSource shot;
  private final ElementMap shape;
  private final Matrix alongXi;
  private final Matrix alongEta;
  private final Radiation radiation;
  private final PdeCoefficients atSource;
  private final FrozenCoefficients frozen;
  private final ImageSources images;
  private final Vec moment;
  private final Complex ofDiffusion;
  private final TwoSided green;

  /** It takes the medium from its leaf's own polynomials, with which it must agree there. */
  SourceField(
      Discretization discretization, SourcePatch patch, PointSource shot, PdeCoefficients medium) {
    this.discretization = discretization;
    this.patch = patch;
    this.shot = shot;
    shape = discretization.mesh().shape(cell());
    LagrangeBasis gauss = ReferenceLeaf.of(discretization.order()).inner();
    alongXi = gauss.at(patch.location().xi());
    alongEta = gauss.at(patch.location().eta());
    atSource = typed(medium.interpolated(alongXi, alongEta));
    radiation =
        !discretization.operator().domain().axisymmetric()
            ? Radiation.PLANE
            : x() == 0 ? Radiation.ON_THE_AXIS : Radiation.RING;
    frozen = FrozenCoefficients.of(radiation.frozen(atSource, x(), origin()), size(), origin());
    moment = shot.dipole() == null ? Vec.ZERO : shot.dipole();
    if (radiation == Radiation.ON_THE_AXIS && moment.x() != 0) {
      throw origin()
          .refuse("a dipole across the axis is not axisymmetric; give its moment as [0, dy]");
    }
    ofDiffusion = shot.dipole() == null ? Complex.ZERO : chargeOfDipole();
    images = new ImageSources(discretization, patch.members(), patch.position());
    green = green(frozen, 0, 0);
  }

  /** Where a complex formula reads a grid, it stays complex at samples that make it real. */
  private PdeCoefficients typed(PdeCoefficients at) {
    Equation e = discretization.operator().equation();
    Predicate<Formula> complex = own -> own.isComplex() && !own.grids().isEmpty();
    boolean drift = complex.test(e.c1()) || complex.test(e.c2());
    return new PdeCoefficients(
        at.c11().widened(complex.test(e.c11())),
        at.c12(),
        at.c22(),
        new VectorField(at.drift().x().widened(drift), at.drift().y()),
        at.c().widened(complex.test(e.c())));
  }

  Cell cell() {
    return patch.location().cell();
  }

  TwoSided green() {
    return green;
  }

  private double x() {
    return patch.position().x();
  }

  private double size() {
    return SourcePatch.size(shape);
  }

  private KeyLocation origin() {
    return discretization.operator().origins().of("sources");
  }

  private TwoSided green(FrozenCoefficients medium, double moreCharge, double moreReflection) {
    // The derivative of a ring's load by its radius has a monopole too, since the ring grows.
    Complex charge =
        shot.dipole() == null
            ? Complex.ONE
            : ofDiffusion
                .add(moreCharge)
                .subtract(radiation == Radiation.RING ? moment.x() / x() : 0);
    Poles poles =
        images.of(new Pole(x(), patch.position().y(), Complex.ONE, moment), medium, moreReflection);
    Complex strength = shot.strength().divide(radiation == Radiation.RING ? 2 * Math.PI * x() : 1);
    return new TwoSided(
        new GreensFunction(medium, radiation, poles.near(), strength, charge, size()),
        new GreensFunction(medium, radiation, poles.far(), strength, charge, size()));
  }

  /**
   * Where the diffusion a varies, the operator gives the frozen dipole's field a monopole of p .
   * grad(a) / a, which this cancels.
   */
  private Complex chargeOfDipole() {
    Equation equation = discretization.operator().equation();
    if (equation.diffusion() == null) {
      if (!Stream.of(equation.c11(), equation.c12(), equation.c22())
          .allMatch(Formula::isConstant)) {
        throw origin()
            .refuse(
                "a dipole needs constant c11, c12 and c22, or a diffusion; fire two sources together instead");
      }
      return Complex.ZERO;
    }
    int q = discretization.order();
    Metric metric = shape.metric(Gauss.rule(q).nodes(), Gauss.rule(q).nodes());
    PdeCoefficients own =
        PdeCoefficients.onLeaf(discretization.operator().withoutConvection(), shape, metric, q)
            .interpolated(alongXi, alongEta);
    return Pointwise.at(
            own.drift().dot(new VectorField(Matrix.column(moment.x()), Matrix.column(moment.y()))),
            0)
        .divide(Pointwise.at(own.c11(), 0));
  }

  /** One for each number in the Green's function that changes with the medium of its leaf. */
  List<GreenSlope> slopes(ModelChange model, MediumTangent medium, double tolerance) {
    List<GreenSlope> slopes = new ArrayList<>();
    for (MediumTangent.CoefficientTangent term : medium.terms()) {
      if (term.unit().differentialOrder() == 0 && tolerance >= LEFT_TO_THE_LEAF) {
        continue;
      }
      Matrix step = step(term.unit());
      slopes.add(
          slope(
              by -> {
                PdeCoefficients at = atSource.plus(step.scaled(by), term.unit());
                return green(frozen.near(radiation.frozen(at, x(), origin()), origin()), 0, 0);
              },
              term.change().under(alongXi, alongEta).times(Pointwise.reciprocal(step))));
    }
    if (shot.dipole() != null && !medium.exponent().isZero()) {
      double scale = Math.hypot(moment.x(), moment.y()) / size();
      Tangent charge =
          medium
              .principal()
              .get(0)
              .change()
              .times(Pointwise.constant(ofDiffusion))
              .plus(medium.diffusionSlope().get(0).scaled(moment.x()))
              .plus(medium.diffusionSlope().get(1).scaled(moment.y()))
              .under(alongXi, alongEta)
              .times(Pointwise.reciprocal(atSource.c11().scaled(-scale)));
      slopes.add(slope(by -> green(frozen, by * scale, 0), charge));
    }
    Tangent reflection = images.reflectionTangent(model);
    if (!reflection.isZero()) {
      slopes.add(slope(by -> green(frozen, 0, by), reflection));
    }
    return slopes;
  }

  private static GreenSlope slope(DoubleFunction<TwoSided> shifted, Tangent change) {
    return new GreenSlope(shifted.apply(STEP), shifted.apply(-STEP), change.scaled(0.5 / STEP));
  }

  /** A large change of a coefficient. Those of derivatives keep the phase that they share. */
  private Matrix step(PdeCoefficients unit) {
    return switch (unit.differentialOrder()) {
      case 0 ->
          Matrix.column(Math.max(atSource.c().abs(0), atSource.c11().abs(0) / (size() * size())));
      case 1 -> atSource.c11().scaled(1 / size());
      default -> atSource.c11().scaled(Math.min(1, frozen.yy() / frozen.xx()));
    };
  }
}
