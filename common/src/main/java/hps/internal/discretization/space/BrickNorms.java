package hps.internal.discretization.space;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.ModeNorms;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.load.LoadCase;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sizes of a solution on a subtree in space. */
public final class BrickNorms {
  private BrickNorms() {}

  public static ErrorNorms errors(
      SpaceDiscretization d, List<LoadCase> cases, SubtreeSolution field) {
    ErrorNorms norms = ErrorNorms.zeros(cases.size());
    BrickGeometry geometry = new BrickGeometry(d);
    BrickField reader = BrickField.of(d, field.leaves(), cases, field::nodal);
    // Between the collocation nodes, and not at the centre, where a source often lies.
    List<double[]> lines = geometry.gaussLines(d.order() / 2 * 2 + 2);
    Map<LeafId, SubtreeSolution.LeafSolution> pieces = new HashMap<>();
    for (int k = 0; k < field.leaves().size(); k++) {
      Brick leaf = (Brick) field.leaves().get(k);
      if (d.shape(leaf).isInDomain()) {
        pieces.put(leaf, field.pieces().get(k));
        norms.add(field.pieces().get(k));
        LeafProbe probe = geometry.grid(leaf, lines);
        norms.addValues(reader.at(probe, false)[0], geometry.sites(probe), cases);
      }
    }
    for (LeafProbe probe : geometry.locate(cases.get(0).forcing().receivers(), k -> k)) {
      SubtreeSolution.LeafSolution piece = pieces.get(probe.leaf());
      if (piece != null && piece.local().length > 0) {
        norms.addReceivers(piece, reader.at(probe, false)[0]);
      }
    }
    return norms;
  }

  public static ModeNorms ofMode(SpaceDiscretization d, SubtreeSolution field) {
    ModeNorms sum = new ModeNorms(0, 0);
    for (int k = 0; k < field.leaves().size(); k++) {
      BrickMap shape = d.shape((Brick) field.leaves().get(k));
      if (shape.isInDomain()) {
        double entries =
            BrickCoefficients.on(d.operator(), shape, d.order())
                    .onReference(shape)
                    .second()
                    .stream()
                    .mapToDouble(Matrix::maxAbs)
                    .sum()
                * d.order()
                * d.order();
        double mass =
            shape.area(0).abs(0) * shape.half(0).abs(0) * Math.pow(field.nodal(k).maxAbs(), 2);
        sum = sum.plus(new ModeNorms(mass, mass * entries));
      }
    }
    return sum;
  }
}
