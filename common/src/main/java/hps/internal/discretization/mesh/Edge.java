package hps.internal.discretization.mesh;

import hps.internal.elimination.contract.FaceId;

/**
 * The side of a cell that faces lower values along an axis. It carries q values, and exactly two
 * leaves share it: where leaves of two sizes meet, the edges are those of the smaller ones.
 */
public record Edge(Cell above, int axis) implements FaceId {}
