package hps.internal.input.format;

import hps.internal.input.formula.SampledGrid;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/**
 * What one pass over a grid's samples finds, whatever their order.
 *
 * @param min of the finite samples, like max; NaN if there are none
 * @param unfit how many samples are not positive and finite
 * @param firstUnfit the least index of such a sample, with the last axis fastest
 * @param hashA with hashB, sums of hashes of each sample's index and value
 */
record GridStatistics(
    double min,
    double max,
    long unfit,
    long firstUnfit,
    double firstUnfitValue,
    long hashA,
    long hashB)
    implements Serializable {
  static GridStatistics of(SampledGrid grid) {
    return ((MultilinearGrid) grid).survey();
  }

  static GridStatistics of(Consumer<SampleVisitor> scan) {
    Accumulator statistics = new Accumulator();
    scan.accept(statistics);
    boolean any = statistics.min <= statistics.max;
    return new GridStatistics(
        any ? statistics.min : Double.NaN,
        any ? statistics.max : Double.NaN,
        statistics.unfit,
        statistics.firstUnfit,
        statistics.firstUnfitValue,
        statistics.hashA,
        statistics.hashB);
  }

  /** Of the samples of both. */
  GridStatistics plus(GridStatistics other) {
    GridStatistics first = firstUnfit <= other.firstUnfit ? this : other;
    return new GridStatistics(
        Double.isNaN(min) || other.min < min ? other.min : min,
        Double.isNaN(max) || other.max > max ? other.max : max,
        unfit + other.unfit,
        first.firstUnfit,
        first.firstUnfitValue,
        hashA + other.hashA,
        hashB + other.hashB);
  }

  /** In a form that any of Spark's serializers can ship. */
  long[] encoded() {
    return new long[] {
      bits(min), bits(max), unfit, firstUnfit, bits(firstUnfitValue), hashA, hashB
    };
  }

  static GridStatistics decoded(long[] words) {
    return new GridStatistics(
        Double.longBitsToDouble(words[0]),
        Double.longBitsToDouble(words[1]),
        words[2],
        words[3],
        Double.longBitsToDouble(words[4]),
        words[5],
        words[6]);
  }

  /** Stored operators are found by this digest, so its definition must never change. */
  String digest(List<SampledGrid.Axis> axes) {
    ByteBuffer bytes = ByteBuffer.allocate((3 * axes.size() + 2) * Long.BYTES);
    for (SampledGrid.Axis axis : axes) {
      bytes.putLong(bits(axis.origin())).putLong(bits(axis.spacing())).putLong(axis.count());
    }
    bytes.putLong(hashA).putLong(hashB);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.array()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** The same for both zeros, and for all NaNs. */
  private static long bits(double value) {
    return Double.doubleToLongBits(value + 0.0);
  }

  /** The finalizer of SplitMix64, a bijection in which each bit affects all others. */
  private static long mix(long input) {
    long z = (input ^ (input >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  private static final class Accumulator implements SampleVisitor {

    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    long unfit;
    long firstUnfit = Long.MAX_VALUE;
    double firstUnfitValue;
    long hashA;
    long hashB;

    @Override
    public void visit(long index, double value) {
      long key = mix((index + 1) * 0x9e3779b97f4a7c15L);
      long hash = mix(key ^ bits(value));
      hashA += hash;
      hashB += mix(hash + key);
      boolean finite = Double.isFinite(value);
      if (finite) {
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
      if (!finite || value <= 0) {
        unfit++;
        if (index < firstUnfit) {
          firstUnfit = index;
          firstUnfitValue = value;
        }
      }
    }
  }
}
