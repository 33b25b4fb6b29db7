package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a change of the grids does to one leaf in space: to its operator, for a field that stays,
 * and to its data.
 */
final class BrickTangent {
  private final ModelChange model;
  private final SpaceDiscretization d;
  private final BrickBoundary boundary;
  private final DataTangent data;
  private final BrickMediumTangent change;
  private @Nullable BrickCoefficients medium;

  /** For the data to which all is added. */
  BrickTangent(ModelChange model, SpaceDiscretization d, BrickBoundary boundary, DataTangent data) {
    this.model = model;
    this.d = d;
    this.boundary = boundary;
    this.data = data;
    change = BrickMediumTangent.on(model, d, boundary.shape());
  }

  private BrickCoefficients medium() {
    medium =
        medium == null ? BrickCoefficients.on(d.operator(), boundary.shape(), d.order()) : medium;
    return medium;
  }

  /** Minus the operator's change, applied to nodal columns. */
  void addOperator(Matrix nodal) {
    data.addLoad(0, change.equations(boundary.shape(), nodal).scaled(-1));
    MeanPin pin = d.pin(boundary.leaf());
    if (pin != null) {
      Formula c11 = d.operator().equation().c11();
      SamplePoints site = SpaceDiscretization.siteOfPin(boundary.shape());
      data.addLoad(
          0,
          model
              .of(c11, site)
              .times(Pointwise.reciprocal(Projection.sample(c11, site)))
              .times(pin.from(null, nodal)));
    }
    Supplier<Traces> all = once(() -> boundary.traces(nodal));
    ReferenceCube cube = boundary.cube();
    TangentBlocks fluxes = new TangentBlocks(boundary.openRows(), nodal.cols());
    for (int side = 0; side < Brick.SIDES; side++) {
      int own = side;
      Supplier<Traces> traces =
          () ->
              new Traces(
                  cube.onSide(all.get().values(), own), cube.onSide(all.get().fluxes(), own));
      Tangent flux =
          change
              .exponentOn(side)
              .times(() -> traces.get().fluxes())
              .plus(boundary.turnedTangent(model, nodal, side));
      if (boundary.wall(side) == null) {
        fluxes.add(face(side) * cube.faceSize(), 0, onFace(side, flux));
      } else {
        addOnWall(side, 0, traces, flux);
      }
    }
    data.addFluxes(0, fluxes.sum());
  }

  private static Supplier<Traces> once(Supplier<Traces> costly) {
    Traces[] known = new Traces[1];
    return () -> {
      known[0] = known[0] == null ? costly.get() : known[0];
      return known[0];
    };
  }

  private int face(int side) {
    return Arrays.binarySearch(boundary.openSides(), side);
  }

  private Tangent onFace(int side, Tangent flux) {
    return flux.times(Pointwise.reciprocal(boundary.phase(side)));
  }

  private void addFlux(int side, int column, Tangent flux) {
    data.addFlux(face(side), column, flux, own -> onFace(side, own));
  }

  private void addOnWall(int side, int column, Supplier<Traces> field, Tangent flux) {
    data.addOnWall(
        side,
        column,
        boundary
            .wall(side)
            .tangent(model, d.operator().conditions(), field, flux, change.exponentOn(side))
            .scaled(-1));
  }

  private Tangent diffusionOn(int side) {
    return change.exponentOn(side).times(boundary.diffusion(side));
  }

  /** The load, the walls' data and the incident wave that some columns share. */
  void addForcing(Forcing forcing, List<Integer> columns) {
    for (int side = 0; side < Brick.SIDES; side++) {
      BoundaryRows wall = boundary.wall(side);
      Tangent values =
          wall == null ? Tangent.ZERO : wall.dataTangent(model, forcing.boundaryValues());
      for (int column : columns) {
        data.addOnWall(side, column, values);
      }
    }
    if (!boundary.shape().isInDomain()) {
      return;
    }
    Tangent load =
        Projection.tangentOnBrick(model, forcing.load(), boundary.shape(), d.order(), false);
    columns.forEach(column -> data.addLoad(column, load));
    BrickIncidentFlux incident = BrickIncidentFlux.of(d.operator(), forcing);
    if (incident == null || change.exponent().isZero()) {
      return;
    }
    Tangent ofWave = incident.loadTangent(boundary, change.first());
    columns.forEach(column -> data.addLoad(column, ofWave));
    for (int side : boundary.openSides()) {
      Matrix perDiffusion = incident.fluxPerDiffusion(d, boundary, side);
      if (perDiffusion != null) {
        Tangent flux = diffusionOn(side).times(perDiffusion);
        for (int column : columns) {
          addFlux(side, column, flux);
        }
      }
    }
  }

  /**
   * The data of a source's {@link RemainderData}, which change with the medium here and with that
   * at the source.
   */
  void addSource(SourceBox.NearSource source, int column) {
    SphericalWave wave = source.wave();
    var ofWave = SphericalWaveTangent.of(model, d.operator().equation(), source);
    ofWave.forEachTerm(
        (field, number) ->
            data.add(
                column,
                new RemainderData(d.operator(), boundary, source.with(field)).of(medium()),
                number));
    var remainder = new RemainderData(d.operator(), boundary, source);
    List<Tangent> factors = new ArrayList<>();
    factors.add(
        change
            .second()
            .get(0)
            .times(wave.squaredDecay())
            .minus(change.c())
            .plus(
                ofWave
                    .squaredDecay()
                    .times(() -> Pointwise.expanded(medium().second().get(0), d.leafUnknowns()))));
    if (!change.first().stream().allMatch(Tangent::isZero)) {
      change.first().forEach(drift -> factors.add(drift.scaled(-1)));
    }
    data.addLoad(column, remainder.loadTangent(medium(), factors));
    for (int side = 0; side < Brick.SIDES; side++) {
      int own = side;
      if (boundary.wall(side) != null) {
        if (!boundary.isLayerEnd(side)) {
          addOnWall(
              side,
              column,
              once(() -> remainder.traces(own, boundary.diffusion(own))),
              remainder.fluxTangent(side, diffusionOn(side)));
        }
      } else if (!source.inner().get(side)) {
        addFlux(side, column, remainder.fluxTangent(side, diffusionOn(side)));
      } else if (d.operator().equation().diffusionMayJump()) {
        Matrix atSource =
            Pointwise.expanded(Pointwise.constant(wave.diffusion()), boundary.cube().faceSize());
        addFlux(
            side,
            column,
            remainder.fluxTangent(
                side, diffusionOn(side).minus(ofWave.diffusion().times(atSource))));
      }
    }
  }
}
