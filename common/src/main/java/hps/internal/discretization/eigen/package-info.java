/** Eigenproblems on a mesh: the shifted operator, vectors on leaves, and where to refine. */
package hps.internal.discretization.eigen;
