package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.LineEigenmodes;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Leaves' factorizations in a store. The plane and space each add their ids. */
public abstract class LeafFactorsCodec implements LeafCodec {
  private static final int DENSE_INTERIOR = 1;
  private static final int SEPARABLE_INTERIOR = 2;
  private static final int SEPARABLE_WITH_MODES = 3;

  private final int dimension;

  protected LeafFactorsCodec(int dimension) {
    this.dimension = dimension;
  }

  @Override
  public void writeOperators(PieceOutput out, LeafOperators operators) throws IOException {
    LeafFactors leaf = (LeafFactors) operators;
    writeInterior(out, leaf.interior());
    out.real(leaf.robin());
    MatrixCodec.writeLu(out, leaf.fold());
    out.real(leaf.condition());
  }

  @Override
  public LeafFactors readOperators(PieceInput in) throws IOException {
    return new LeafFactors(readInterior(in), in.real(), MatrixCodec.readOptionalLu(in), in.real());
  }

  private void writeInterior(PieceOutput out, InteriorSolver interior) throws IOException {
    if (interior instanceof DenseInterior dense) {
      out.tag(DENSE_INTERIOR);
      MatrixCodec.writeLu(out, dense.lu());
      MatrixCodec.write(out, dense.response());
      return;
    }
    SeparableInterior separable = (SeparableInterior) interior;
    if (separable.modes().equals(LeafModes.plain(separable.order(), dimension))) {
      out.tag(SEPARABLE_INTERIOR);
      out.int32(separable.order());
    } else {
      out.tag(SEPARABLE_WITH_MODES);
      for (LineEigenmodes line : separable.modes().axes()) {
        MatrixCodec.write(out, Matrix.column(line.eigenvalues()));
        MatrixCodec.write(out, line.vectors());
      }
    }
    for (Matrix stiffness : separable.stiffness()) {
      MatrixCodec.write(out, stiffness);
    }
    MatrixCodec.write(out, separable.mean());
    MatrixCodec.write(out, separable.variation());
    out.ints(separable.near());
    MatrixCodec.write(out, separable.nearInverse());
  }

  private InteriorSolver readInterior(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_INTERIOR -> new DenseInterior(MatrixCodec.readLu(in), MatrixCodec.read(in));
      case SEPARABLE_INTERIOR, SEPARABLE_WITH_MODES ->
          new SeparableInterior(
              tag == SEPARABLE_INTERIOR
                  ? LeafModes.plain(in.int32(), dimension)
                  : new LeafModes(readModes(in)),
              readStiffness(in),
              MatrixCodec.read(in),
              MatrixCodec.read(in),
              in.ints(),
              MatrixCodec.read(in));
      default -> throw in.unknown(tag);
    };
  }

  private List<LineEigenmodes> readModes(PieceInput in) throws IOException {
    List<LineEigenmodes> axes = new ArrayList<>();
    while (axes.size() < dimension) {
      axes.add(new LineEigenmodes(MatrixCodec.read(in).data(), MatrixCodec.read(in)));
    }
    return List.copyOf(axes);
  }

  private List<Matrix> readStiffness(PieceInput in) throws IOException {
    List<Matrix> axes = new ArrayList<>();
    while (axes.size() < dimension) {
      axes.add(MatrixCodec.read(in));
    }
    return List.copyOf(axes);
  }
}
