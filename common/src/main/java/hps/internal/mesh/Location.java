package hps.internal.mesh;

/** A point as the leaf that holds it and its reference coordinates there. */
public record Location(Cell cell, double xi, double eta) {}
