/** Subtrees: built depth first, and swept up and down, within one task. */
package hps.internal.elimination.subtree;
