package hps.internal.elimination.subtree;

import hps.internal.elimination.contract.LeafId;
import java.io.Serializable;
import java.util.List;

/**
 * The operators of one task's share of the mesh.
 *
 * @param leaves in the tree's order
 * @param condition the most that any leaf or merge in it magnifies rounding errors
 * @param bytes the size of the operators, with shared ones counted once
 * @param reusable its boxes, children first, while the mesh is being refined; otherwise none
 */
public record Subtree(
    List<LeafId> leaves, TreeNode root, double condition, long bytes, List<ReusableBox> reusable)
    implements Serializable {}
