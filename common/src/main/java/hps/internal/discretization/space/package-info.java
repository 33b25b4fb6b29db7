/**
 * Three dimensions: a lattice of boxes, on the leaves, the estimate and the merges of the plane.
 */
package hps.internal.discretization.space;
