package hps.internal.input.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The ways in which binary files store one real number. */
enum SampleType {
  BOOL(1),
  INT8(1),
  INT16(2),
  INT24(3),
  INT32(4),
  INT64(8),
  UINT8(1),
  UINT16(2),
  UINT24(3),
  UINT32(4),
  UINT64(8),
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8),
  /** The 80-bit long double of x86, padded. */
  EXTENDED(16),
  /** The hexadecimal float of IBM mainframes. */
  IBM32(4);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  int bytes() {
    return bytes;
  }

  /** The sample at a byte index, in the buffer's byte order. */
  double get(ByteBuffer from, int at) {
    return switch (this) {
      case BOOL -> from.get(at) == 0 ? 0 : 1;
      case INT8 -> from.get(at);
      case INT16 -> from.getShort(at);
      case INT24 -> (threeBytes(from, at) << 8) >> 8;
      case INT32 -> from.getInt(at);
      case INT64 -> (double) from.getLong(at);
      case UINT8 -> Byte.toUnsignedInt(from.get(at));
      case UINT16 -> from.getChar(at);
      case UINT24 -> threeBytes(from, at);
      case UINT32 -> (double) Integer.toUnsignedLong(from.getInt(at));
      case UINT64 -> unsigned(from.getLong(at));
      case FLOAT16 -> half(from.getChar(at));
      case FLOAT32 -> from.getFloat(at);
      case FLOAT64 -> from.getDouble(at);
      case EXTENDED -> extended(from, at);
      case IBM32 -> ibm(from.getInt(at));
    };
  }

  private static int threeBytes(ByteBuffer from, int at) {
    return from.order() == ByteOrder.BIG_ENDIAN
        ? from.getChar(at) << 8 | (from.get(at + 2) & 0xff)
        : from.getChar(at) | (from.get(at + 2) & 0xff) << 16;
  }

  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
  }

  private static double half(int bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (fraction | 0x400), exponent - 25);
        };
    return bits >= 0x8000 ? -size : size;
  }

  private static double extended(ByteBuffer from, int at) {
    boolean big = from.order() == ByteOrder.BIG_ENDIAN;
    long significand = from.getLong(big ? at + 8 : at);
    int head = from.getChar(big ? at + 6 : at + 8);
    int exponent = head & 0x7fff;
    if ((exponent != 0) != (significand < 0) || (exponent == 0x7fff && significand << 1 != 0)) {
      return Double.NaN;
    }
    double size = Math.scalb(unsigned(significand), exponent - 16383 - 63);
    return head >= 0x8000 ? -size : size;
  }

  private static double ibm(int bits) {
    double size = Math.scalb((double) (bits & 0xffffff), 4 * (((bits >> 24) & 0x7f) - 64) - 24);
    return bits < 0 ? -size : size;
  }
}
