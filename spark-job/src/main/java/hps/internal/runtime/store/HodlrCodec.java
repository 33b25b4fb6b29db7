package hps.internal.runtime.store;

import hps.internal.elimination.hodlr.CompressedBlock;
import hps.internal.elimination.hodlr.FixedPointMatrix;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.hodlr.HodlrInverse;
import hps.internal.elimination.hodlr.HodlrInverse.DenseInverse;
import hps.internal.elimination.hodlr.HodlrInverse.SplitInverse;
import hps.internal.elimination.hodlr.LowRank;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hierarchical matrices, their factorizations and their blocks. */
final class HodlrCodec {
  private static final int DENSE = 1;
  private static final int SPLIT = 2;

  private static final int ABSENT = 0;
  private static final int FULL = 1;
  private static final int LOW_RANK = 2;
  private static final int PACKED_WHOLE = 3;
  private static final int PACKED_PRODUCT = 4;

  private HodlrCodec() {}

  static void write(PieceOutput out, Hodlr matrix) throws IOException {
    if (matrix instanceof Hodlr.Split split) {
      out.tag(SPLIT);
      write(out, split.first());
      writeLowRank(out, split.upper());
      writeLowRank(out, split.lower());
      write(out, split.second());
    } else {
      out.tag(DENSE);
      MatrixCodec.write(out, matrix.dense());
    }
  }

  static Hodlr read(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE -> new Hodlr.Dense(MatrixCodec.read(in));
      case SPLIT -> new Hodlr.Split(read(in), readLowRank(in), readLowRank(in), read(in));
      default -> throw in.unknown(tag);
    };
  }

  static void writeInverse(PieceOutput out, HodlrInverse inverse) throws IOException {
    if (inverse instanceof SplitInverse split) {
      out.tag(SPLIT);
      writeInverse(out, split.first());
      writeLowRank(out, split.upper());
      writeLowRank(out, split.lower());
      writeInverse(out, split.second());
      MatrixCodec.writeLu(out, split.core());
    } else {
      out.tag(DENSE);
      writeBlock(out, ((DenseInverse) inverse).entries());
    }
  }

  static HodlrInverse readInverse(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE -> new DenseInverse(readBlock(in));
      case SPLIT ->
          new SplitInverse(
              readInverse(in),
              readLowRank(in),
              readLowRank(in),
              readInverse(in),
              MatrixCodec.readLu(in));
      default -> throw in.unknown(tag);
    };
  }

  static void writeBlock(PieceOutput out, @Nullable CompressedBlock block) throws IOException {
    if (block == null) {
      out.tag(ABSENT);
    } else if (block instanceof LowRank product) {
      out.tag(LOW_RANK);
      writeLowRank(out, product);
    } else if (block instanceof FixedPointMatrix.Whole whole) {
      out.tag(PACKED_WHOLE);
      writePacked(out, whole.entries());
    } else if (block instanceof FixedPointMatrix.Product product) {
      out.tag(PACKED_PRODUCT);
      writePacked(out, product.left());
      writePacked(out, product.right());
    } else {
      out.tag(FULL);
      MatrixCodec.write(out, block.dense());
    }
  }

  static CompressedBlock readBlock(PieceInput in) throws IOException {
    return Objects.requireNonNull(readOptionalBlock(in));
  }

  static @Nullable CompressedBlock readOptionalBlock(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case ABSENT -> null;
      case FULL -> new CompressedBlock.Full(MatrixCodec.read(in));
      case LOW_RANK -> readLowRank(in);
      case PACKED_WHOLE -> new FixedPointMatrix.Whole(readPacked(in));
      case PACKED_PRODUCT -> new FixedPointMatrix.Product(readPacked(in), readPacked(in));
      default -> throw in.unknown(tag);
    };
  }

  private static void writeLowRank(PieceOutput out, LowRank product) throws IOException {
    MatrixCodec.write(out, product.left());
    MatrixCodec.write(out, product.right());
  }

  private static LowRank readLowRank(PieceInput in) throws IOException {
    return new LowRank(MatrixCodec.read(in), MatrixCodec.read(in));
  }

  private static void writePacked(PieceOutput out, FixedPointMatrix packed) throws IOException {
    out.int32(packed.rows());
    out.int32(packed.cols());
    out.tag(packed.complex() ? 1 : 0);
    out.int32(packed.units().length);
    out.reals(packed.units());
    out.int32(packed.widths().length);
    for (byte width : packed.widths()) {
      out.tag(width);
    }
    out.int32(packed.words().length);
    for (long word : packed.words()) {
      out.int64(word);
    }
  }

  private static FixedPointMatrix readPacked(PieceInput in) throws IOException {
    int rows = in.int32();
    int cols = in.int32();
    boolean complex = in.tag() == 1;
    double[] units = new double[in.int32()];
    in.fill(units);
    byte[] widths = new byte[in.int32()];
    for (int k = 0; k < widths.length; k++) {
      widths[k] = (byte) in.tag();
    }
    long[] words = new long[in.int32()];
    for (int k = 0; k < words.length; k++) {
      words[k] = in.int64();
    }
    return new FixedPointMatrix(rows, cols, complex, units, widths, words);
  }
}
