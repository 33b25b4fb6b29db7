/** Eigenvalues and modes by shift and invert, with the vectors on the executors. */
package hps.internal.runtime.eigen;
