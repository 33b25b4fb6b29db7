package hps.internal.estimate;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.estimate.SubtreeField.Piece;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Leaf;
import hps.internal.leaf.LeafData;
import hps.internal.leaf.MapKind;
import hps.internal.leaf.Rim;
import hps.internal.load.Loading;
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
  /**
   * A rounding error this small, relative to the field, is not worth a leaf solve. It must stay
   * near the last digits: a skipped or rough solve leaves a jump in the values that later steps
   * cannot see, and a cavity magnifies.
   */
  private static final double NEGLIGIBLE = 1e-12;

  /** A leaf that magnifies less than this has no resonant error that its edges would not show. */
  private static final double CALM = 300;

  private static final double REFINEMENT_TOLERANCE = 1e-7;

  private final Discretization discretization;
  private final List<Cell> cells;
  private final Checks checks;
  private final List<Piece> before;
  private final List<@Nullable Piece> after;
  private @Nullable DefectMeter meter;

  public Correction(Discretization discretization, SubtreeField field, Checks checks) {
    this.discretization = discretization;
    cells = field.cells();
    this.checks = checks;
    before = field.pieces();
    after = new ArrayList<>(before);
  }

  /** Also measures the defects again, which rounding errors had drowned the first time. */
  public Correction measuringAgain(Loading loading) {
    meter = new DefectMeter(loading);
    return this;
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
    double[] rounding =
        checks.rounding() ? incoming.columnRange(0, cases).columnMaxima() : new double[cases];
    boolean worthASolve =
        checks.rounding()
            && (meter != null
                || piece.growth() > CALM
                || matters(rounding, piece.nodal().columnMaxima()));
    if (!worthASolve) {
      after.set(
          index,
          new Piece(
              piece.nodal(),
              piece.growth(),
              piece.outgoing(),
              null,
              piece.local(),
              carried,
              rounding));
      return;
    }
    Leaf leaf = supplier.get();
    Matrix change = leaf.solve(LeafData.NONE, incoming.columnRange(0, cases), REFINEMENT_TOLERANCE);
    Matrix outgoing = leaf.outgoing(change, LeafData.NONE).plus(piece.outgoing());
    Piece refined =
        new Piece(
            piece.nodal().plus(change),
            piece.growth(),
            outgoing,
            null,
            piece.local(),
            carried,
            change.columnMaxima());
    after.set(index, meter == null ? refined : meter.measured(index, leaf, refined));
  }

  private static boolean matters(double[] rounding, double[] size) {
    for (int k = 0; k < rounding.length; k++) {
      if (!(rounding[k] <= NEGLIGIBLE * size[k])) {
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
