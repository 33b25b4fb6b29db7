package hps.internal.discretization.mesh;

/** A point as the leaf that holds it and its reference coordinates there. */
public record PointInLeaf(Cell cell, double xi, double eta) {}
