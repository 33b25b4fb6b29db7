package hps.internal.input.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;

/** Writers of the formats, and assertions that the readers' tests share. */
public final class Fixtures {
  private Fixtures() {}

  static GridSpec spec(
      String location, int nx, int ny, @Nullable String order, @Nullable String layout) {
    return new GridSpec(
        "v",
        location,
        null,
        nx == 0 && ny == 0 ? List.of() : List.of(nx, ny),
        List.of(1.0, 1.0),
        List.of(0.0, 0.0),
        order,
        layout);
  }

  static SampledGrid open(String location, byte[] bytes) {
    return open(spec(location, 0, 0, null, null), bytes);
  }

  static SampledGrid open(GridSpec spec, byte[] bytes) {
    return GridFiles.open(spec, new MemoryFile(bytes), KeyLocation.NONE);
  }

  static double[][] table(int nx, int ny, DoubleBinaryOperator value) {
    double[][] table = new double[nx][ny];
    for (int i = 0; i < nx; i++) {
      for (int j = 0; j < ny; j++) {
        table[i][j] = value.applyAsDouble(i, j);
      }
    }
    return table;
  }

  /** Up to 6 by 6 values that the type, a NumPy code or "ibm", holds exactly. */
  static double[][] randomTable(Random random, String type) {
    int bits = Math.min(8 * size(type), 52);
    return table(
        1 + random.nextInt(6),
        1 + random.nextInt(6),
        (i, j) ->
            switch (type.charAt(0)) {
              case 'b' -> random.nextInt(2);
              case 'u' -> (double) (random.nextLong() >>> (64 - bits));
              case 'i' -> (double) (random.nextLong() >> (64 - (type.equals("ibm") ? 24 : bits)));
              default -> Math.scalb(random.nextInt(-1000, 1000) + 0.5, random.nextInt(-10, 4));
            });
  }

  static double[][] transpose(double[][] values) {
    return table(values[0].length, values.length, (j, i) -> values[(int) i][(int) j]);
  }

  public static byte[] raw(double[][] rows, String type, boolean big) {
    int size = size(type);
    byte[] bytes = new byte[rows.length * rows[0].length * size];
    int at = 0;
    for (double[] row : rows) {
      for (double value : row) {
        long bits = bits(value, type);
        for (int k = 0; k < size; k++) {
          bytes[at++] = (byte) (bits >> (8 * (big ? size - 1 - k : k)));
        }
      }
    }
    return bytes;
  }

  public static byte[] npy(
      double[][] values, String type, boolean big, boolean fortran, int version) {
    return npy(
        (big ? ">" : "<") + type,
        fortran,
        values.length + ", " + values[0].length,
        version,
        raw(fortran ? transpose(values) : values, type, big));
  }

  public static byte[] npy(String descr, boolean fortran, String shape, int version, byte[] data) {
    byte[] header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }  \n"
            .formatted(descr, fortran ? "True" : "False", shape)
            .getBytes(StandardCharsets.US_ASCII);
    ByteBuffer file =
        ByteBuffer.allocate((version == 1 ? 10 : 12) + header.length + data.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    file.put("\223NUMPY".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) version)
        .putShort((short) header.length);
    return file.position(version == 1 ? 10 : 12).put(header).put(data).array();
  }

  public static ByteBuffer segy(
      double[][] traces, int code, String type, boolean big, int textHeaders) {
    short samples = (short) traces[0].length;
    int start = 3600 + 3200 * textHeaders;
    int stride = 240 + samples * size(type);
    ByteBuffer file =
        ByteBuffer.allocate(start + traces.length * stride)
            .order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    file.putShort(3220, samples)
        .putShort(3224, (short) code)
        .putShort(3500, (short) 0x0100)
        .putShort(3504, (short) textHeaders);
    for (int i = 0; i < traces.length; i++) {
      file.putShort(start + i * stride + 114, samples);
      file.put(start + i * stride + 240, raw(new double[][] {traces[i]}, type, big));
    }
    return file;
  }

  static void assertHolds(double[][] expected, SampledGrid grid) {
    assertEquals(expected.length, grid.x().count());
    assertEquals(expected[0].length, grid.y().count());
    double[] ys = IntStream.range(0, expected[0].length).asDoubleStream().toArray();
    for (int i = 0; i < expected.length; i++) {
      assertArrayEquals(expected[i], grid.onTensor(new double[] {i}, ys));
    }
    double[] flat = Arrays.stream(expected).flatMapToDouble(Arrays::stream).toArray();
    assertEquals(new ArrayGrid("other", grid.x(), grid.y(), flat).digest(), grid.digest());
  }

  public static void assertRefused(Executable action, String... parts) {
    String message = assertThrows(BadInputException.class, action).getMessage();
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }

  /** For damage that may leave a valid file: any exception but a refusal fails the test. */
  static void assertReadOrRefused(Runnable action) {
    try {
      action.run();
    } catch (BadInputException refusal) {
      assertTrue(refusal.getMessage().endsWith("."), refusal.getMessage());
    }
  }

  static String randomText(Random random) {
    String[] pieces = {
      "1", "25", "0", "x", "y", ",", ";", ".", " ", "\t", "\n", "\n", "\"", "#", "-", "e", "(", ")",
      ":", "sep=", "nan", "\r"
    };
    return random
        .ints(random.nextInt(30), 0, pieces.length)
        .mapToObj(k -> pieces[k])
        .collect(Collectors.joining());
  }

  private static int size(String type) {
    return type.equals("ibm") ? 4 : Integer.parseInt(type.substring(1));
  }

  private static long bits(double value, String type) {
    int single = Float.floatToIntBits((float) value);
    return switch (type) {
      case "f8" -> Double.doubleToLongBits(value);
      case "f4" -> single;
      case "f2" ->
          (value < 0 ? 0x8000 : 0)
              | (Math.getExponent(value) + 15) << 10
              | ((single >> 13) & 0x3ff);
      case "ibm" -> (value < 0 ? 0xc6000000L : 0x46000000L) | (long) Math.abs(value);
      default -> (long) value;
    };
  }
}
