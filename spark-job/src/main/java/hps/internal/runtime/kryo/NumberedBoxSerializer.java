package hps.internal.runtime.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.merge.Box;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.runtime.tree.NumberedBox;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;

/** Ships only the lower triangle of a symmetric map, which halves the build's shuffles. */
final class NumberedBoxSerializer extends Serializer<NumberedBox> {
  @Override
  public void write(Kryo kryo, Output output, NumberedBox built) {
    output.writeInt(built.index());
    output.writeBoolean(built.mirrored());
    if (!built.mirrored()) {
      kryo.writeObject(output, built.box());
      return;
    }
    Matrix map = built.box().map();
    kryo.writeClassAndObject(output, built.box().faces());
    output.writeInt(map.rows());
    output.writeBoolean(map.complex());
    byte[] column = new byte[Double.BYTES * below(map, 0)];
    for (int j = 0; j < map.cols(); j++) {
      numbers(column).put(map.data(), diagonal(map, j), below(map, j));
      output.writeBytes(column, 0, Double.BYTES * below(map, j));
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public NumberedBox read(Kryo kryo, Input input, Class<NumberedBox> type) {
    int index = input.readInt();
    if (!input.readBoolean()) {
      return new NumberedBox(index, kryo.readObject(input, Box.class), false);
    }
    List<FaceId> faces = (List<FaceId>) kryo.readClassAndObject(input);
    int size = input.readInt();
    Matrix map = Matrix.zeros(size, size, input.readBoolean());
    byte[] column = new byte[Double.BYTES * below(map, 0)];
    for (int j = 0; j < size; j++) {
      input.readBytes(column, 0, Double.BYTES * below(map, j));
      numbers(column).get(map.data(), diagonal(map, j), below(map, j));
    }
    MatrixBlocks.mirrorLowerTriangle(map);
    return new NumberedBox(index, new Box(faces, map), true);
  }

  private static DoubleBuffer numbers(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  private static int diagonal(Matrix map, int j) {
    return j * (map.rows() + 1) * map.width();
  }

  /** The numbers in a column from the diagonal down. */
  private static int below(Matrix map, int j) {
    return (map.rows() - j) * map.width();
  }
}
