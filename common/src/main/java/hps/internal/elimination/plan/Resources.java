package hps.internal.elimination.plan;

/**
 * What a run may use, in bytes.
 *
 * @param slots how many tasks run at once
 * @param storage the memory of all executors for cached operators
 * @param disk the space of all executors for what spills
 * @param subtrees how many subtrees the user asked for, or 0 to choose
 * @param remote whether executors are processes of their own, which may be lost
 */
public record Resources(
    int slots, long taskMemory, long storage, long disk, int subtrees, boolean remote) {
  /** In the driver's process. */
  public Resources(int slots, long taskMemory, long storage, long disk, int subtrees) {
    this(slots, taskMemory, storage, disk, subtrees, false);
  }

  public Resources withSubtrees(int count) {
    return new Resources(slots, taskMemory, storage, disk, count, remote);
  }
}
