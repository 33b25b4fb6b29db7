/** A merge too large for one task: a block LU factorization on a grid of tasks. */
package hps.internal.elimination.tile;
