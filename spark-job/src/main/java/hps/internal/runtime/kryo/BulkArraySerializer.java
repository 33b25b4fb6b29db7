package hps.internal.runtime.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.io.UnsafeInput;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntFunction;

/** Moves an array of numbers in chunks that stay in the cache, not one number at a time. */
final class BulkArraySerializer<A> extends Serializer<A> {
  private static final int CHUNK_BYTES = 1 << 16;

  private interface Copy<A> {
    void apply(ByteBuffer chunk, A array, int from, int count);
  }

  /** Shared by all arrays, since most are small. A Kryo serves one thread at a time. */
  private byte[] chunk = new byte[0];

  private final int width;
  private final IntFunction<A> allocate;
  private final Copy<A> toChunk;
  private final Copy<A> fromChunk;

  private BulkArraySerializer(
      int width, IntFunction<A> allocate, Copy<A> toChunk, Copy<A> fromChunk) {
    this.width = width;
    this.allocate = allocate;
    this.toChunk = toChunk;
    this.fromChunk = fromChunk;
  }

  static void registerAll(Kryo kryo) {
    kryo.register(
        double[].class,
        new BulkArraySerializer<double[]>(
            Double.BYTES,
            double[]::new,
            (chunk, array, from, count) -> chunk.asDoubleBuffer().put(array, from, count),
            (chunk, array, from, count) -> chunk.asDoubleBuffer().get(array, from, count)));
    kryo.register(
        long[].class,
        new BulkArraySerializer<long[]>(
            Long.BYTES,
            long[]::new,
            (chunk, array, from, count) -> chunk.asLongBuffer().put(array, from, count),
            (chunk, array, from, count) -> chunk.asLongBuffer().get(array, from, count)));
    kryo.register(
        int[].class,
        new BulkArraySerializer<int[]>(
            Integer.BYTES,
            int[]::new,
            (chunk, array, from, count) -> chunk.asIntBuffer().put(array, from, count),
            (chunk, array, from, count) -> chunk.asIntBuffer().get(array, from, count)));
  }

  @Override
  public void write(Kryo kryo, Output output, A array) {
    int length = Array.getLength(array);
    output.writeInt(length);
    reserve(length);
    for (int from = 0; from < length; ) {
      int count = Math.min(length - from, CHUNK_BYTES / width);
      toChunk.apply(view(chunk), array, from, count);
      output.writeBytes(chunk, 0, count * width);
      from += count;
    }
  }

  @Override
  public A read(Kryo kryo, Input input, Class<A> type) {
    int length = input.readInt();
    A array = allocate.apply(length);
    reserve(length);
    for (int from = 0; from < length; ) {
      int count = Math.min(length - from, CHUNK_BYTES / width);
      fill(input, count * width);
      fromChunk.apply(view(chunk), array, from, count);
      from += count;
    }
    return array;
  }

  /** Spark gives Kryo a buffer of 4 kB on a bare file, so what is not in it yet is read past it. */
  private void fill(Input input, int bytes) {
    InputStream source = input.getInputStream();
    boolean plain =
        source != null
            && (input.getClass() == Input.class || input.getClass() == UnsafeInput.class);
    int buffered = input.limit() - input.position();
    if (!plain || bytes - buffered < input.getBuffer().length) {
      input.readBytes(chunk, 0, bytes);
      return;
    }
    input.readBytes(chunk, 0, buffered);
    try {
      if (source.readNBytes(chunk, buffered, bytes - buffered) < bytes - buffered) {
        throw new IOException("the data end within an array");
      }
    } catch (IOException e) {
      throw new KryoException(e);
    }
    input.setTotal(input.total() - input.position() + bytes - buffered);
  }

  private void reserve(int length) {
    int bytes = Math.min(length, CHUNK_BYTES / width) * width;
    if (chunk.length < bytes) {
      chunk = new byte[bytes];
    }
  }

  private static ByteBuffer view(byte[] chunk) {
    return ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
  }
}
