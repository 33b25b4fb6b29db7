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

  private final Loading loading;
  private final Checks checks;
  private final DefectMeter meter;
  private final List<@Nullable Piece> pieces;

  public FirstSolve(Loading loading, Checks checks) {
    this.loading = loading;
    this.checks = checks;
    meter = new DefectMeter(loading);
    pieces = new ArrayList<>(Collections.nCopies(loading.cells().size(), null));
  }

  @Override
  public void visit(int index, Supplier<Leaf> supplier, Matrix incoming) {
    Leaf leaf = supplier.get();
    LeafData data = loading.on(index, leaf.rim());
    Matrix nodal = leaf.solve(data, incoming, Leaf.EXACT);
    Matrix outgoing = checks.rounding() ? leaf.outgoing(nodal, data) : null;
    double growth = leaf.factors().growth();
    Piece piece =
        new Piece(nodal, growth, outgoing, null, NOT_MEASURED, NOT_MEASURED, NOT_MEASURED);
    pieces.set(index, checks.discretization() ? meter.measured(index, leaf, piece) : piece);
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
