package hps.api;

/**
 * Whether a solution's fields stay on the executors. It changes the cost of a reading, never its
 * result.
 */
public enum FieldStorage {
  /** They stay if they fit in a fifth of the executors' memory for storage, or in one pass. */
  AUTO,
  /** They are solved at once and stay, on disk if need be. */
  KEEP,
  /** Each reading solves them again, a block of cases at a time. */
  RECOMPUTE
}
