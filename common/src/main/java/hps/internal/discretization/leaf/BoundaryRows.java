package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The boundary condition on a closed side of a leaf, at its Gauss nodes, in the form {@code ofValue
 * u + ofFlux F = data}. Each row is scaled to give about 1 for a polynomial of size 1.
 */
public final class BoundaryRows {
  private final SamplePoints sites;

  /** The index of the condition that holds at each node, or -1 at the end of a layer. */
  private final int[] chosen;

  private final Matrix scale;
  private final Matrix ofValue;
  private final Matrix ofFlux;

  /** What turns the condition's b into its part of {@code ofFlux}. */
  private final Matrix perB;

  static BoundaryRows on(
      Operator operator,
      ElementMap shape,
      RectangleSide side,
      int boundary,
      double[] nodes,
      Matrix diffusion) {
    SideMetric metric = SideMetric.of(shape, side, nodes);
    return new BoundaryRows(
        operator,
        boundary,
        metric.sites(shape, side, nodes),
        metric.length(),
        metric.outward().scaled(nodes.length),
        diffusion);
  }

  /**
   * In the plane or in space.
   *
   * @param measure the side's length or area for a unit of its reference coordinates
   * @param typicalFlux about that of a polynomial of size 1, without the diffusion
   */
  public BoundaryRows(
      Operator operator,
      int boundary,
      SamplePoints sites,
      Matrix measure,
      Matrix typicalFlux,
      Matrix diffusion) {
    int q = sites.size();
    this.sites = sites;
    chosen = choose(operator, boundary);
    List<BoundaryCondition> conditions = operator.conditions();
    Matrix a =
        boundary == SideNeighbours.LAYER_END ? Pointwise.ONE : pick(k -> conditions.get(k).a());
    Matrix b = Pointwise.times(pick(k -> conditions.get(k).b()), Pointwise.reciprocal(measure));
    Matrix sizes = Matrix.zeros(q, 1, a.complex());
    for (int k = 0; k < q; k++) {
      Complex value = Pointwise.at(a, k);
      double flux = b.abs(k) * Pointwise.at(typicalFlux, k).abs();
      if (!(value.abs() + flux > 0 && Double.isFinite(flux))) {
        throw operator.refuse(
            operator.domain().key(Math.max(0, boundary)),
            place(k)
                + (value.abs() + flux == 0
                    ? " both a and b are zero, which is no condition; make one of them nonzero"
                    : " the map shrinks part of this side to a point; shrink all of it, or none"));
      }
      sizes.set(k, flux == 0 ? value.real() : value.abs() + flux, flux == 0 ? value.imag() : 0);
    }
    scale = Pointwise.reciprocal(sizes);
    ofValue = Pointwise.times(scale, a);
    ofFlux = Pointwise.times(Pointwise.times(scale, b), Pointwise.reciprocal(diffusion));
    perB = Pointwise.times(scale, Pointwise.reciprocal(Pointwise.times(measure, diffusion)));
  }

  /**
   * For a side that is a point, where no condition can hold. There the solution's term of degree q
   * + 1 across the side stands for the flux, and is zero. That leaves q + 1 values on each line for
   * its q equations and its other end, and a smooth solution satisfies it to the mesh's accuracy.
   */
  BoundaryRows(ElementMap shape, RectangleSide side, double[] nodes) {
    sites = side.at(nodes, shape::medium);
    chosen = IntStream.range(0, nodes.length).map(k -> -1).toArray();
    scale = Pointwise.ONE;
    ofValue = Matrix.zeros(nodes.length, 1, false);
    ofFlux = Pointwise.ONE;
    perB = Pointwise.ZERO;
  }

  private String place(int node) {
    return Arrays.stream(sites.position(node))
        .mapToObj(own -> String.format(Locale.ROOT, "%.6g", own))
        .collect(Collectors.joining(", ", "at (", ")"));
  }

  private int[] choose(Operator operator, int boundary) {
    int[] result = new int[sites.size()];
    Arrays.fill(result, -1);
    List<BoundaryCondition> conditions = operator.conditions();
    Formula lastTest = null;
    for (int index = 0; index < conditions.size(); index++) {
      BoundaryCondition condition = conditions.get(index);
      if (condition.boundary() == boundary) {
        lastTest = condition.where();
        Matrix test = lastTest == null ? Pointwise.ONE : Projection.sample(lastTest, sites);
        for (int k = 0; k < result.length; k++) {
          result[k] = result[k] < 0 && Pointwise.at(test, k).abs() != 0 ? index : result[k];
        }
      }
    }
    for (int k = 0; k < result.length && lastTest != null; k++) {
      if (result[k] < 0) {
        throw lastTest
            .origin()
            .refuse(
                "no condition applies " + place(k) + "; end the list with one that has no where");
      }
    }
    return result;
  }

  /** At each node the value of its own condition's formula, which is read nowhere else. */
  private Matrix pick(IntFunction<Formula> formulaOfCondition) {
    Matrix result = Matrix.zeros(chosen.length, 1, false);
    for (int index : Arrays.stream(chosen).filter(k -> k >= 0).distinct().toArray()) {
      int[] nodes = IntStream.range(0, chosen.length).filter(k -> chosen[k] == index).toArray();
      Matrix values = Projection.sample(formulaOfCondition.apply(index), sites.subset(nodes));
      result = result.widened(values.complex());
      for (int k = 0; k < nodes.length; k++) {
        Complex value = Pointwise.at(values, k);
        result.set(nodes[k], value.real(), value.imag());
      }
    }
    return result;
  }

  /** The right-hand side for the given values of the operator's conditions. */
  public Matrix data(List<Formula> boundaryValues) {
    return Pointwise.times(pick(boundaryValues::get), scale);
  }

  private Tangent pickTangent(ModelChange model, IntFunction<Formula> formulaOfCondition) {
    Tangent result = Tangent.ZERO;
    for (int index : Arrays.stream(chosen).filter(k -> k >= 0).distinct().toArray()) {
      if (model.affects(formulaOfCondition.apply(index))) {
        int[] nodes = IntStream.range(0, chosen.length).filter(k -> chosen[k] == index).toArray();
        result =
            result.plus(
                model
                    .of(formulaOfCondition.apply(index), sites.subset(nodes))
                    .under(MatrixBlocks.gatherColumns(Matrix.identity(chosen.length), nodes)));
      }
    }
    return result;
  }

  /** The tangent of {@link #data}. The rows' scale may stay as it is, since they are satisfied. */
  public Tangent dataTangent(ModelChange model, List<Formula> boundaryValues) {
    return pickTangent(model, boundaryValues::get).times(scale);
  }

  /**
   * The tangent of {@link #apply} for a field that does not change.
   *
   * @param flux the tangent of the field's fluxes
   * @param exponent the diffusion's relative change on this side
   */
  public Tangent tangent(
      ModelChange model,
      List<BoundaryCondition> conditions,
      Supplier<LeafBoundary.Traces> field,
      Tangent flux,
      Tangent exponent) {
    return pickTangent(model, k -> conditions.get(k).a())
        .times(scale)
        .times(() -> field.get().values())
        .plus(
            pickTangent(model, k -> conditions.get(k).b())
                .times(perB)
                .minus(exponent.times(ofFlux))
                .times(() -> field.get().fluxes()))
        .plus(flux.times(ofFlux));
  }

  /** The left-hand side for columns of values and fluxes on this side. */
  public Matrix apply(Matrix values, Matrix fluxes) {
    Matrix result = Pointwise.times(values, ofValue);
    return isDirichlet() ? result : result.plus(Pointwise.times(fluxes, ofFlux));
  }

  public boolean isDirichlet() {
    return ofFlux.maxAbs() == 0;
  }

  /** Whether more than a share of the condition is about the value, near a point of the side. */
  public boolean fixesValue(double along, double share) {
    return ofValue.abs((int) (Math.acos(-along) / Math.PI * (chosen.length - 1e-9))) > share;
  }

  public List<Matrix> rows() {
    return List.of(ofValue, ofFlux);
  }
}
