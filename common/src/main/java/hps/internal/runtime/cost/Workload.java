package hps.internal.runtime.cost;

/**
 * The solves on one build.
 *
 * @param checked how many solves on every leaf estimate their error
 * @param plain how many visit every leaf without that
 * @param pruned how many visit only the boxes that hold a source or a receiver
 */
public record Workload(int checked, int plain, int pruned, int receivers) {}
