package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.field.MeshGeometry;
import hps.internal.discretization.field.SolutionEvaluator;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.OperatorTangent;
import hps.internal.discretization.leaf.TransposedCell;
import hps.internal.discretization.leaf.TransposedLeaf;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadTangent;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The {@link SurveyLeaves} of the plane. Sources are placed only if a pass asks. */
public final class MeshSurvey implements SurveyLeaves {
  private final Discretization d;
  private final List<Cell> cells;
  private final List<LoadCase> cases;
  private @Nullable LoadAssembler loads;

  public MeshSurvey(Discretization d, List<Cell> cells, List<LoadCase> cases) {
    this.d = d;
    this.cells = cells;
    this.cases = cases;
  }

  private LoadAssembler loads() {
    loads = loads == null ? new LoadAssembler(d, cells, cases, Map.of()) : loads;
    return loads;
  }

  @Override
  public LeafGeometry geometry() {
    return new MeshGeometry(d);
  }

  @Override
  public LeafSides boundary(int index) {
    return new LeafBoundary(d, cells.get(index));
  }

  @Override
  public boolean isInDomain(int index) {
    return d.mesh().shape(cells.get(index)).isInDomain();
  }

  @Override
  public Matrix volumes(LeafSides boundary) {
    double[] nodes = Gauss.rule(d.order()).nodes();
    Matrix signed =
        Pointwise.times(
            Gauss.weights(d.order(), 2),
            ((LeafBoundary) boundary).shape().metric(nodes, nodes).determinant());
    return Matrix.of(signed.rows(), 1, (k, j) -> signed.abs(k));
  }

  @Override
  public IntStream driven(int index) {
    return loads().driven(index);
  }

  @Override
  public LeafRightHandSide data(int index, LeafSides boundary) {
    return loads().on(index, (LeafBoundary) boundary);
  }

  @Override
  public LeafRightHandSide defect(LeafSides boundary, Matrix nodal, LeafRightHandSide data) {
    return OperatorTangent.defect(d, (LeafBoundary) boundary, nodal, data);
  }

  @Override
  public LeafReading reading(LeafProbe probe, DiscreteOperator locatedFor) {
    LeafReading own = LeafReading.of(probe);
    return d.mesh().equals(((Discretization) locatedFor).mesh())
        ? own
        : own.on(d.mesh().shape(probe.cell()));
  }

  @Override
  public Matrix knownFields(LeafProbe probe) {
    Matrix none = Matrix.zeros((int) d.nodalSize(), cases.size(), false);
    return new SolutionEvaluator(loads(), leaf -> none).at(probe, false)[0];
  }

  @Override
  public TransposedLeaf transposed(FactoredLeaf leaf) {
    return new TransposedCell((LeafSolver) leaf);
  }

  @Override
  public Matrix onLoadByReciprocity(LeafSides boundary, Matrix nodal) {
    return TransposedCell.onLoadByReciprocity(d, (LeafBoundary) boundary, nodal);
  }

  @Override
  public GridTangents tangents(ModelChange model, double tolerance) {
    LoadTangent ofLoads = new LoadTangent(loads(), model, tolerance);
    return new GridTangents() {
      @Override
      public void addTo(
          DataTangent data, int index, LeafSides sides, Matrix nodal, IntUnaryOperator columnOf) {
        LeafBoundary boundary = (LeafBoundary) sides;
        MediumTangent medium = ofLoads.medium(cells.get(index));
        new OperatorTangent(model, d, boundary, medium, nodal).addTo(data);
        if (driven(index).findAny().isPresent()) {
          ofLoads.addTo(data, index, boundary, medium, columnOf);
        }
      }

      @Override
      public Tangent ofKnownFields(int index, LeafProbe probe) {
        return ofLoads.ofGreensFunctions(index, geometry().sites(probe));
      }
    };
  }
}
