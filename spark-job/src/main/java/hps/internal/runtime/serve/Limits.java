package hps.internal.runtime.serve;

import java.util.Locale;

/**
 * What clients may ask of the service. Sizes are in bytes.
 *
 * @param queue the solves that may wait or run at once
 * @param cases in one solve
 * @param result of one solve, at 16 bytes a value
 * @param memory for the operators of all solvers; 0 for Spark's storage memory
 */
public record Limits(long body, int queue, int cases, long result, int solvers, long memory) {

  /** Results pass through the driver's heap, so their limit follows its size. */
  public static Limits defaults() {
    return new Limits(
        16 << 20, 64, 1024, Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 16), 16, 0);
  }

  /** In the units of the command line's options. */
  static String size(double bytes) {
    return bytes < 1 << 20
        ? String.format(Locale.ROOT, "%.1f KiB", bytes / (1 << 10))
        : String.format(Locale.ROOT, "%,.1f MiB", bytes / (1 << 20));
  }
}
