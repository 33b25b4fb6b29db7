package hps.internal.elimination.plan;

/** The constants of the elimination's expected time. They hold for one idle core. */
public final class MachineSpeeds {

  public static final double GEMM_FLOPS_PER_SECOND = 42e9;
  static final double MERGE_FLOPS_PER_SECOND = 30e9;

  static final double TILE_FLOPS_PER_SECOND = 35e9;

  /** Of the tiles, which every step makes anew. */
  static final double COPIED_BYTES_PER_SECOND = 1.5e9;

  /** For each leaf of a merged box, over the square of a face's size. */
  static final double COPY_SECONDS = 0.15e-6;

  /** To find that a leaf equals one already built. */
  static final double LOOK_SECONDS = 0.05e-3;

  /** Serialized, written and read again: by a shuffle, or as a spilled block. */
  public static final double BYTES_PER_SECOND = 600e6;

  public static final double STAGE_SECONDS = 0.05;

  private MachineSpeeds() {}
}
