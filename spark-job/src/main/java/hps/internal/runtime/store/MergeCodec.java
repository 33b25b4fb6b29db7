package hps.internal.runtime.store;

import hps.internal.elimination.merge.CompressedMerge;
import hps.internal.elimination.merge.Coupling;
import hps.internal.elimination.merge.Coupling.FluxBalance;
import hps.internal.elimination.merge.Coupling.ImpedanceExchange;
import hps.internal.elimination.merge.Merge;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;

/** The operators of merges that run in one task. */
final class MergeCodec {
  private static final int DENSE_MERGE = 1;
  private static final int COMPRESSED_MERGE = 2;

  private static final int FLUX_BALANCE = 1;
  private static final int IMPEDANCE_EXCHANGE = 2;

  private MergeCodec() {}

  static void write(PieceOutput out, MergeFactors merge) throws IOException {
    out.tag(merge instanceof Merge ? DENSE_MERGE : COMPRESSED_MERGE);
    writePart(out, merge.shared().a());
    writePart(out, merge.shared().b());
    if (merge instanceof CompressedMerge compressed) {
      HodlrCodec.writeInverse(out, compressed.coupling());
      out.real(compressed.condition());
      HodlrCodec.writeBlock(out, compressed.inward());
      HodlrCodec.writeBlock(out, compressed.outward());
    } else {
      writeDense(out, (Merge) merge);
    }
  }

  static MergeFactors read(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_MERGE -> readDense(in);
      case COMPRESSED_MERGE ->
          new CompressedMerge(
              new SharedFaces(readPart(in), readPart(in)),
              HodlrCodec.readInverse(in),
              in.real(),
              HodlrCodec.readBlock(in),
              HodlrCodec.readOptionalBlock(in));
      default -> throw in.unknown(tag);
    };
  }

  private static void writeDense(PieceOutput out, Merge merge) throws IOException {
    writeCoupling(out, merge.coupling());
    MatrixCodec.write(out, merge.fromA());
    MatrixCodec.write(out, merge.fromB());
    MatrixCodec.write(out, merge.toA());
    MatrixCodec.write(out, merge.toB());
  }

  private static Merge readDense(PieceInput in) throws IOException {
    return new Merge(
        new SharedFaces(readPart(in), readPart(in)),
        readCoupling(in),
        MatrixCodec.read(in),
        MatrixCodec.read(in),
        MatrixCodec.readOptional(in),
        MatrixCodec.readOptional(in));
  }

  private static void writePart(PieceOutput out, BoxFaces part) throws IOException {
    out.int32(part.faceSize());
    out.ints(part.outer());
    out.ints(part.shared());
  }

  private static BoxFaces readPart(PieceInput in) throws IOException {
    return new BoxFaces(in.int32(), in.ints(), in.ints());
  }

  private static void writeCoupling(PieceOutput out, Coupling coupling) throws IOException {
    if (coupling instanceof FluxBalance balance) {
      out.tag(FLUX_BALANCE);
      MatrixCodec.writeLu(out, balance.lu());
    } else {
      ImpedanceExchange exchange = (ImpedanceExchange) coupling;
      out.tag(IMPEDANCE_EXCHANGE);
      MatrixCodec.writeLu(out, exchange.lu());
      MatrixCodec.write(out, exchange.a());
      MatrixCodec.write(out, exchange.b());
    }
    out.real(coupling.condition());
  }

  private static Coupling readCoupling(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case FLUX_BALANCE -> new FluxBalance(MatrixCodec.readLu(in), in.real());
      case IMPEDANCE_EXCHANGE ->
          new ImpedanceExchange(
              MatrixCodec.readLu(in), MatrixCodec.read(in), MatrixCodec.read(in), in.real());
      default -> throw in.unknown(tag);
    };
  }
}
