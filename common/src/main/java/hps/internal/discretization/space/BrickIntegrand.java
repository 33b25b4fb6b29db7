package hps.internal.discretization.space;

import hps.internal.discretization.field.Integrand;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.IntegralRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An integrand in space, over the box or over some of its sides. */
final class BrickIntegrand implements Integrand {
  private static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax", "zmin", "zmax");

  private final SpaceDiscretization discretization;
  private final Formula formula;
  private final @Nullable String along;

  BrickIntegrand(SpaceDiscretization discretization, IntegralRequest request, boolean complex) {
    this.discretization = discretization;
    formula = request.integrand().of(complex);
    along = request.along();
    if (along != null && !along.equals("all") && !SIDES.contains(along)) {
      throw request
          .origin()
          .refuse(
              "no side is named '%s'; give one of: all, %s"
                  .formatted(Formula.shorten(along), String.join(", ", SIDES)));
    }
  }

  /** A jump inside a leaf shows in the quadrature's error, which has a warning of its own. */
  @Override
  public List<String> checkMesh() {
    return List.of();
  }

  @Override
  public @Nullable Formula on(LeafId leaf, int side) {
    if (side == LeafGeometry.WHOLE_LEAF) {
      return formula;
    }
    AxisGrid axis = discretization.axes().get(side / 2);
    boolean outermost =
        ((Brick) leaf).index(side / 2) == axis.padding(0) + side % 2 * (axis.inside() - 1);
    return outermost && ("all".equals(along) || SIDES.get(side).equals(along)) ? formula : null;
  }
}
