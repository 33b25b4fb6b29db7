/** Polynomials on the reference interval and square. */
package hps.internal.discretization.spectral;
