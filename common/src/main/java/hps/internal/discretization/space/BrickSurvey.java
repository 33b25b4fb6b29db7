package hps.internal.discretization.space;

import hps.internal.discretization.adjoint.NearProblem;
import hps.internal.discretization.adjoint.SurveyLeaves;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.OperatorTangent;
import hps.internal.discretization.leaf.TransposedLeaf;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The {@link SurveyLeaves} of space. Sources are placed only if a pass asks. */
public final class BrickSurvey implements SurveyLeaves {
  private final SpaceDiscretization d;
  private final List<Brick> leaves;
  private final List<LoadCase> cases;
  private @Nullable BrickCases posed;

  public BrickSurvey(SpaceDiscretization d, List<? extends LeafId> leaves, List<LoadCase> cases) {
    this.d = d;
    this.leaves = BrickLeaves.bricks(leaves);
    this.cases = cases;
  }

  /** Refuses a near problem whose sources cannot be differenced with these. */
  public static void requireComparable(
      SpaceDiscretization d, List<LoadCase> cases, NearProblem near) {
    var other = (SpaceDiscretization) near.discretization();
    SpaceCaseChecks.requireSolvable(other, near.cases());
    for (int k = 0; k < cases.size(); k++) {
      for (int shot = 0; shot < cases.get(k).shots().size(); shot++) {
        new SourceBox(d, cases.get(k).shots().get(shot))
            .requireLike(new SourceBox(other, near.cases().get(k).shots().get(shot)));
      }
    }
  }

  private BrickCases posed() {
    posed = posed == null ? new BrickCases(d, leaves, cases, Map.of()) : posed;
    return posed;
  }

  @Override
  public LeafGeometry geometry() {
    return new BrickGeometry(d);
  }

  @Override
  public LeafSides boundary(int index) {
    return new BrickBoundary(d, leaves.get(index));
  }

  @Override
  public boolean isInDomain(int index) {
    return d.shape(leaves.get(index)).isInDomain();
  }

  @Override
  public Matrix volumes(LeafSides boundary) {
    return Gauss.weights(d.order(), 3).scaled(jacobian(boundary).abs(0));
  }

  private static Matrix jacobian(LeafSides boundary) {
    BrickMap shape = ((BrickBoundary) boundary).shape();
    return Pointwise.times(shape.area(0), shape.half(0));
  }

  @Override
  public IntStream driven(int index) {
    Brick leaf = leaves.get(index);
    return posed().hasForcing(leaf)
        ? IntStream.range(0, cases.size())
        : posed().waves(leaf).stream().mapToInt(BrickCases.CaseWave::column).distinct();
  }

  /** Complex near a complex wave even where they vanish, since their tangent is. */
  @Override
  public LeafRightHandSide data(int index, LeafSides boundary) {
    boolean complex = d.isComplex() && !posed().waves(leaves.get(index)).isEmpty();
    return posed().data((BrickBoundary) boundary).map(part -> part.widened(complex));
  }

  @Override
  public LeafRightHandSide defect(LeafSides sides, Matrix nodal, LeafRightHandSide data) {
    BrickBoundary boundary = (BrickBoundary) sides;
    MeanPin pin = d.pin(boundary.leaf());
    Matrix residual =
        BrickCoefficients.on(d.operator(), boundary.shape(), d.order())
            .onReference(boundary.shape())
            .equations(nodal)
            .minus(pin == null ? data.load() : pin.from(data.load(), nodal));
    return OperatorTangent.defect(boundary, residual, nodal, data);
  }

  @Override
  public LeafReading reading(LeafProbe probe, DiscreteOperator locatedFor) {
    return LeafReading.of(probe);
  }

  @Override
  public Matrix knownFields(LeafProbe probe) {
    return BrickField.known(d, posed()).at(probe, false)[0];
  }

  @Override
  public TransposedLeaf transposed(FactoredLeaf leaf) {
    return new TransposedBrick((BrickBoundary) leaf.boundary(), leaf.factors());
  }

  @Override
  public Matrix onLoadByReciprocity(LeafSides boundary, Matrix nodal) {
    Equation equation = d.operator().equation();
    Matrix volume = jacobian(boundary).scaled(-1);
    Matrix weight =
        equation.diffusion() != null
            ? volume
            : Pointwise.times(
                volume, Pointwise.reciprocal(Pointwise.constant(equation.c11().constantValue())));
    Matrix inside = ReferenceLeaf.of(d.order()).inside();
    return Pointwise.times(
        Kronecker.apply(BrickMap.along(0, inside, inside), nodal),
        Pointwise.times(Gauss.weights(d.order(), 3), weight));
  }

  @Override
  public GridTangents tangents(ModelChange model, double tolerance) {
    return new GridTangents() {
      @Override
      public void addTo(
          DataTangent data,
          int index,
          LeafSides boundary,
          Matrix nodal,
          IntUnaryOperator columnOf) {
        var tangent = new BrickTangent(model, d, (BrickBoundary) boundary, data);
        tangent.addOperator(nodal);
        if (posed().hasForcing(leaves.get(index))) {
          LoadCases.forEachForcing(cases, driven(index), columnOf, tangent::addForcing);
        }
        for (BrickCases.CaseWave own : posed().waves(leaves.get(index))) {
          tangent.addSource(own.source(), columnOf.applyAsInt(own.column()));
        }
      }

      @Override
      public Tangent ofKnownFields(int index, LeafProbe probe) {
        BrickMap shape = d.shape(leaves.get(index));
        TangentBlocks all = new TangentBlocks(probe.indices().length, cases.size());
        for (BrickCases.CaseWave own : posed().waves(leaves.get(index))) {
          SphericalWaveTangent.of(model, d.operator().equation(), own.source())
              .forEachTerm(
                  (field, number) ->
                      all.add(0, own.column(), number.times(field.at(shape, probe, false))));
        }
        return all.sum();
      }
    };
  }
}
