/** Dense real and complex matrices on the bundled OpenBLAS. */
package hps.internal.numerics.dense;
