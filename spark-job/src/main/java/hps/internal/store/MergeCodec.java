package hps.internal.store;

import hps.internal.merge.CompressedMerge;
import hps.internal.merge.Coupling;
import hps.internal.merge.Coupling.FluxBalance;
import hps.internal.merge.Coupling.ImpedanceExchange;
import hps.internal.merge.Interface;
import hps.internal.merge.Join;
import hps.internal.merge.Merge;
import hps.internal.tile.MergeStrip;
import java.io.IOException;

/** The operators of merges, whole or in strips. */
final class MergeCodec {
  private static final int DENSE_MERGE = 1;
  private static final int COMPRESSED_MERGE = 2;

  private static final int FLUX_BALANCE = 1;
  private static final int IMPEDANCE_EXCHANGE = 2;

  private static final int DENSE_STRIP = 1;

  private MergeCodec() {}

  static void write(PieceOutput out, Join merge) throws IOException {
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

  static Join read(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_MERGE -> readDense(in);
      case COMPRESSED_MERGE ->
          new CompressedMerge(
              new Interface(readPart(in), readPart(in)),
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
        new Interface(readPart(in), readPart(in)),
        readCoupling(in),
        MatrixCodec.read(in),
        MatrixCodec.read(in),
        MatrixCodec.readOptional(in),
        MatrixCodec.readOptional(in));
  }

  private static void writePart(PieceOutput out, Interface.Part part) throws IOException {
    out.int32(part.order());
    out.ints(part.outer());
    out.ints(part.shared());
  }

  private static Interface.Part readPart(PieceInput in) throws IOException {
    return new Interface.Part(in.int32(), in.ints(), in.ints());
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

  static void writeStrip(PieceOutput out, MergeStrip strip) throws IOException {
    out.tag(DENSE_STRIP);
    out.list(
        strip.inverse(),
        (to, panel) -> {
          to.ints(panel.rows());
          MatrixCodec.write(to, panel.columns());
        });
    out.list(
        strip.response(),
        (to, panel) -> {
          to.int32(panel.first());
          MatrixCodec.write(to, panel.columns());
        });
    out.real(strip.condition());
  }

  static MergeStrip readStrip(PieceInput in) throws IOException {
    in.expect(DENSE_STRIP);
    return new MergeStrip(
        in.list(from -> new MergeStrip.Inverse(from.ints(), MatrixCodec.read(from))),
        in.list(from -> new MergeStrip.Response(from.int32(), MatrixCodec.read(from))),
        in.real());
  }
}
