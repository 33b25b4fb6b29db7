/** The block Krylov-Schur iteration, for vectors that are kept elsewhere. */
package hps.internal.numerics.krylov;
