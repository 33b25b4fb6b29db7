package hps.internal.plan;

/** Every constant of the expected time. They hold for one idle core, and leaves of order 20. */
final class Speeds {
  static final double ORDER = 20;

  static final double GEMM_FLOPS_PER_SECOND = 42e9;
  static final double MERGE_FLOPS_PER_SECOND = 30e9;

  /** A tiled merge also copies its strips at every step. */
  static final double TILE_FLOPS_PER_SECOND = 25e9;

  /** For each leaf of a merged box. */
  static final double COPY_SECONDS = 0.06e-3;

  static final double SEPARABLE_LEAF_SECONDS = 1.05e-3;
  static final double DENSE_LEAF_SECONDS = 3e-3;

  /** To find that a leaf equals one already built. */
  static final double LOOK_SECONDS = 0.05e-3;

  /** How much longer a complex leaf takes to build. */
  static final double COMPLEX_LEAF = 3;

  /** For each leaf and case, with and without the error estimate. */
  static final double CHECKED_SOLVE_SECONDS = 0.6e-3;

  static final double PLAIN_SOLVE_SECONDS = 0.2e-3;

  /** Serialized, written and read again: by a shuffle, or as a spilled block. */
  static final double BYTES_PER_SECOND = 600e6;

  static final double STAGE_SECONDS = 0.05;
  static final double STARTUP_SECONDS = 4;

  private Speeds() {}
}
