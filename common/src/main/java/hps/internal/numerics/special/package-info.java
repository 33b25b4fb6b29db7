/** Bessel functions. */
package hps.internal.numerics.special;
