/** Bessel functions. */
package hps.internal.special;
