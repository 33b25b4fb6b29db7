package hps.internal.estimate;

import hps.internal.dense.Matrix;
import hps.internal.estimate.SubtreeField.Piece;
import hps.internal.leaf.Leaf;
import hps.internal.leaf.LeafData;
import hps.internal.load.Loading;
import hps.internal.sweep.Drive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Solves on each leaf that a downward pass reaches, and notes what a correction will need. */
public final class FirstSolve implements SubtreeSolve {
  private static final double[] NOT_MEASURED = {};

  /** An estimate needs few digits. */
  private static final double ROUGHLY = 1e-2;

  private final Loading loading;
  private final Checks checks;
  private final Defect.Meter meter;
  private final List<@Nullable Piece> pieces;

  public FirstSolve(Loading loading, Checks checks) {
    this.loading = loading;
    this.checks = checks;
    meter = new Defect.Meter(loading);
    pieces = new ArrayList<>(Collections.nCopies(loading.cells().size(), null));
  }

  @Override
  public void visit(int index, Supplier<Leaf> supplier, Matrix incoming) {
    Leaf leaf = supplier.get();
    LeafData data = loading.on(index, leaf.rim());
    Matrix nodal = leaf.solve(data, incoming, Leaf.EXACT);
    Matrix outgoing = checks.rounding() ? leaf.outgoing(nodal, data) : null;
    double growth = leaf.factors().growth();
    if (!checks.discretization()) {
      pieces.set(
          index,
          new Piece(nodal, growth, outgoing, null, NOT_MEASURED, NOT_MEASURED, NOT_MEASURED));
      return;
    }
    Defect defect = meter.measure(index, leaf.rim(), nodal);
    Matrix none = Matrix.zeros(incoming.rows(), incoming.cols(), false);
    Matrix alone = leaf.solve(defect.data(), none, ROUGHLY);
    // With no edges to show it, the correction is all here.
    double[] carried =
        leaf.rim().ports().isEmpty() ? alone.columnMaxima() : new double[nodal.cols()];
    pieces.set(
        index,
        new Piece(
            nodal,
            growth,
            outgoing,
            leaf.outgoing(alone, LeafData.NONE),
            defect.local(),
            carried,
            NOT_MEASURED));
  }

  @Override
  public Drive drive() {
    return loading;
  }

  @Override
  public SubtreeField field() {
    return new SubtreeField(loading.cells(), pieces);
  }
}
