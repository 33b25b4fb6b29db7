package hps.internal.estimate;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.estimate.SubtreeField.Piece;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Leaf;
import hps.internal.leaf.LeafData;
import hps.internal.leaf.MapKind;
import hps.internal.leaf.Rim;
import hps.internal.mesh.Cell;
import hps.internal.sweep.Drive;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A solve for a field's own residuals. The mismatch of the leaves' fluxes gives a step of iterative
 * refinement, which is added to the field. The defects give the error estimate, which is not.
 */
public final class Correction implements Drive, SubtreeSolve {
  /** A rounding error this small, relative to the field, is not worth a leaf solve. */
  private static final double NEGLIGIBLE = 1e-13;

  /** A leaf that magnifies less than this has no resonant error that its edges would not show. */
  private static final double CALM = 300;

  private static final double REFINEMENT_TOLERANCE = 1e-7;

  private final Discretization discretization;
  private final List<Cell> cells;
  private final Checks checks;
  private final List<Piece> before;
  private final List<@Nullable Piece> after;

  public Correction(Discretization discretization, SubtreeField field, Checks checks) {
    this.discretization = discretization;
    cells = field.cells();
    this.checks = checks;
    before = field.pieces();
    after = new ArrayList<>(before);
  }

  @Override
  public BitSet driven() {
    BitSet all = new BitSet();
    all.set(0, cells.size());
    return all;
  }

  @Override
  public Matrix outgoing(int index, Supplier<Leaf> leaf) {
    Piece piece = before.get(index);
    return checks.rounding() && checks.discretization()
        ? Matrix.beside(
            Objects.requireNonNull(piece.outgoing()), Objects.requireNonNull(piece.defect()))
        : Objects.requireNonNull(checks.rounding() ? piece.outgoing() : piece.defect());
  }

  @Override
  public void visit(int index, Supplier<Leaf> supplier, Matrix incoming) {
    Piece piece = before.get(index);
    int cases = piece.nodal().cols();
    double[] carried = piece.carried();
    if (checks.discretization() && incoming.rows() > 0) {
      carried =
          asValues(index, incoming.columnRange(incoming.cols() - cases, incoming.cols()))
              .columnMaxima();
    }
    Matrix nodal = piece.nodal();
    Matrix outgoing = piece.outgoing();
    double[] rounding = new double[cases];
    if (checks.rounding()) {
      Matrix step = incoming.columnRange(0, cases);
      rounding = step.columnMaxima();
      if (piece.growth() > CALM || matters(rounding, nodal.columnMaxima(), carried)) {
        Leaf leaf = supplier.get();
        Matrix change = leaf.solve(LeafData.NONE, step, REFINEMENT_TOLERANCE);
        rounding = change.columnMaxima();
        nodal = nodal.plus(change);
        outgoing = leaf.outgoing(change, LeafData.NONE).plus(outgoing);
      }
    }
    after.set(
        index, new Piece(nodal, piece.growth(), outgoing, null, piece.local(), carried, rounding));
  }

  private static boolean matters(double[] rounding, double[] size, double[] carried) {
    for (int k = 0; k < rounding.length; k++) {
      if (!(rounding[k]
          <= Math.max(NEGLIGIBLE * size[k], carried.length > 0 ? 0.01 * carried[k] : 0))) {
        return true;
      }
    }
    return false;
  }

  /** Impedance data are about twice tau times the values of a wave. */
  private Matrix asValues(int index, Matrix incoming) {
    if (discretization.kind() == MapKind.DTN) {
      return incoming;
    }
    List<Rim.Port> ports = new Rim(discretization, cells.get(index)).ports();
    int q = discretization.order();
    return Pointwise.times(
        incoming, Matrix.of(incoming.rows(), 1, (k, j) -> 0.5 / ports.get(k / q).impedance()));
  }

  @Override
  public Drive drive() {
    return this;
  }

  @Override
  public SubtreeField field() {
    return new SubtreeField(cells, after);
  }
}
