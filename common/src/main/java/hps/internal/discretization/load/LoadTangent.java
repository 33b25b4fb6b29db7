package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.load.SourceField.GreenSlope;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** How the unknown grids change the data that a {@link LoadAssembler} gives. For one thread. */
public final class LoadTangent {
  private final LoadAssembler loads;
  private final ModelChange model;
  private final double tolerance;
  private final Discretization discretization;
  private final Map<Cell, MediumTangent> atSources = new HashMap<>();
  private final IdentityHashMap<SourceField, List<GreenSlope>> slopes = new IdentityHashMap<>();

  /** For tangents of the given relative accuracy. */
  public LoadTangent(LoadAssembler loads, ModelChange model, double tolerance) {
    this.tolerance = tolerance;
    this.loads = loads;
    this.model = model;
    discretization = loads.discretization();
  }

  /** The tangent of a leaf's coefficients. */
  public MediumTangent medium(Cell cell) {
    MediumTangent known = atSources.get(cell);
    return known != null
        ? known
        : MediumTangent.onLeaf(
            model,
            discretization.operator(),
            discretization.mesh().shape(cell),
            discretization.order());
  }

  private List<GreenSlope> slopes(SourceSingularity near) {
    return slopes.computeIfAbsent(
        near.source(),
        source -> {
          atSources.put(source.cell(), medium(source.cell()));
          return source.slopes(model, atSources.get(source.cell()), tolerance);
        });
  }

  /**
   * Adds the tangent of a leaf's data.
   *
   * @param columnOf takes a case that drives the leaf to its column in the data
   */
  public void addTo(
      DataTangent data,
      int index,
      LeafBoundary boundary,
      MediumTangent change,
      IntUnaryOperator columnOf) {
    LoadCases.forEachForcing(
        loads.cases(),
        loads.driven(index),
        columnOf,
        (forcing, columns) -> addForcing(data, boundary, change, forcing, columns));
    if (loads.singularities(index).isEmpty()) {
      return;
    }
    PdeCoefficients medium = loads.medium(boundary.shape(), boundary.order());
    for (SourceSingularity near : loads.singularities(index)) {
      int column = columnOf.applyAsInt(near.column());
      var singular = new SingularData(discretization.operator(), boundary, medium, near);
      singular.addTangent(data, column, model, change);
      for (GreenSlope slope : slopes(near)) {
        LeafRightHandSide above = singular.of(slope.above().on(near.member()));
        LeafRightHandSide below = singular.of(slope.below().on(near.member()));
        data.add(column, above.plus(below.map(part -> part.scaled(-1))), slope.change());
      }
    }
  }

  private void addForcing(
      DataTangent data,
      LeafBoundary boundary,
      MediumTangent change,
      Forcing forcing,
      List<Integer> columns) {
    for (RectangleSide side : RectangleSide.ALL) {
      BoundaryRows wall = boundary.wall(side);
      Tangent values =
          wall == null ? Tangent.ZERO : wall.dataTangent(model, forcing.boundaryValues());
      columns.forEach(column -> data.addOnWall(side.index(), column, values));
    }
    ElementMap shape = boundary.shape();
    if (!shape.isInDomain()) {
      return;
    }
    Tangent load = Projection.tangent(model, forcing.load(), shape, boundary.order(), false);
    columns.forEach(column -> data.addLoad(column, load));
    IncidentFlux incident = loads.incident(forcing);
    if (incident == null || change.exponent().isZero()) {
      return;
    }
    Tangent ofWave = incident.loadTangent(shape, change);
    columns.forEach(column -> data.addLoad(column, ofWave));
    for (int k = 0; k < boundary.openEdges().size(); k++) {
      OpenEdge edge = boundary.openEdges().get(k);
      if (IncidentFlux.crosses(discretization.mesh(), edge)) {
        Tangent flux = incident.edgeTangent(boundary, edge, change);
        for (int column : columns) {
          data.addFlux(boundary, k, column, flux);
        }
      }
    }
  }

  /** The tangent of the Green's functions at some points of a leaf, with a column for each case. */
  public Tangent ofGreensFunctions(int index, SamplePoints sites) {
    TangentBlocks all = new TangentBlocks(sites.size(), loads.cases().size());
    for (SourceSingularity near : loads.singularities(index)) {
      for (GreenSlope slope : slopes(near)) {
        Matrix above = slope.above().on(near.member()).at(sites, 0).value();
        Matrix below = slope.below().on(near.member()).at(sites, 0).value();
        all.add(0, near.column(), slope.change().times(above.minus(below)));
      }
    }
    return all.sum();
  }
}
